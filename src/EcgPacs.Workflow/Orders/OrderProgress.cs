using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>Moves the steps of orders along with what a device says that it does.</summary>
internal static class OrderProgress
{
    /// <returns>What became of each item of the worklist that it names, for the audit trail.</returns>
    public static async Task<List<string>> FollowAsync(Records records, PerformedStep performed)
    {
        var patient = await KnownPatients.AfterMergesAsync(records, performed.Work.Patient);
        var outcomes = new List<string>();
        foreach (var reference in performed.Work.Scheduled)
        {
            if (await FindAsync(records, reference, performed.Work.Modality) is not { } item)
            {
                outcomes.Add("It names no single step of an order.");
            }
            else if (!await Identification.IsForAsync(records, item.Order, patient))
            {
                outcomes.Add(Invariant($"Order {item.Order.Id} is another patient's, and was left alone."));
            }
            else
            {
                var steps = item.Order.Steps().ToList();
                steps[item.Index] = item.Step with { Status = StatusAfter(performed.State, item.Step.Status) };
                item.Order.SetSteps(steps);
                outcomes.Add(Invariant($"Order {item.Order.Id} is now {item.Order.State}."));
            }
        }

        return outcomes;
    }

    /// <summary>A step that was given up is still to be done, and one that was done stays so.</summary>
    private static StepStatus StatusAfter(PerformedState state, StepStatus before) => state switch
    {
        _ when before == StepStatus.Completed => StepStatus.Completed,
        PerformedState.InProgress => StepStatus.Started,
        PerformedState.Completed => StepStatus.Completed,
        _ => StepStatus.Scheduled,
    };

    private static async Task<WorklistItem?> FindAsync(Records records, ScheduledReference reference, string? modality)
    {
        var uid = reference.StudyInstanceUid;
        var accession = reference.AccessionNumber;
        var orders = await records.Orders.Where(order => order.State != OrderState.Cancelled)
            .Where(order => (uid != null && order.StudyInstanceUid == uid)
                || (accession != null && order.AccessionNumber == accession))
            .ToListAsync();
        var items = orders.SelectMany(WorklistItem.AllOf).ToList();
        Prefer(item => item.Order.StudyInstanceUid == uid);
        Prefer(item => item.Order.AccessionNumber == accession);
        Prefer(item => item.ProcedureId == reference.RequestedProcedureId);
        Prefer(item => item.StepId == reference.StepId);
        Prefer(item => item.Modality == modality);

        // The echo that is done beside a test must not take the test off the worklist.
        return items is [var only] && (only.StepId == reference.StepId || IsItsOwn(only)) ? only : null;

        bool IsItsOwn(WorklistItem item) => modality is null || modality == item.Modality;

        void Prefer(Predicate<WorklistItem> fits) => items = items.Exists(fits) ? items.FindAll(fits) : items;
    }
}
