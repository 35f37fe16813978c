using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>The steps that are still to be done, as a Modality Worklist (DICOM PS3.4 annex K).</summary>
internal sealed class Worklist(ServiceSettings settings, Database database, TimeProvider clock)
{
    /// <summary>A resting ECG or a held study under an order leaves its exercise test still to be done.</summary>
    public static IQueryable<StoredOrder> AwaitingTest(Records records) => records.Orders
        .Where(order => order.State == OrderState.Open
            || order.State == OrderState.InProgress
            || order.State == OrderState.Completed)
        .Where(order => !records.Studies.Any(study =>
            study.OrderId == order.Id && study.State != StudyState.NotApplicable && study.State != StudyState.Held));

    public static bool IgnoresKey(DicomDataset query) => DicomQuery.IgnoresKey(query, WorklistItem.WithEveryKey);

    public async Task<List<DicomDataset>> FindAsync(DicomDataset query, string caller)
    {
        var orders = await database.ReadAsync(records => AwaitingTest(records)
            .Where(order => order.State != OrderState.Completed)
            .OrderBy(order => order.ScheduledAt ?? order.ChangedAt).ThenBy(order => order.Id).ToListAsync());
        var codes = settings.Orders.WorklistServiceCodes;
        var station = AskingStation(query);
        var now = clock.GetLocalNow().DateTime;
        var answers = orders.Where(order => codes.Count == 0 || codes.Contains(order.Content.Service?.Value ?? ""))
            .SelectMany(WorklistItem.AllOf).Where(item => item.Step.Status != StepStatus.Completed)
            .Select(item => DicomQuery.Answer(query, item.ToDataset(station, now))).OfType<DicomDataset>().ToList();
        await database.AuditAsync(caller, AuditAction.WorklistQueried, null, Invariant($"{answers.Count} orders"));
        return answers;
    }

    private string AskingStation(DicomDataset query) =>
        query.GetItem(Tags.ScheduledProcedureStepSequence)?.GetStrings(Tags.ScheduledStationAETitle) is [var title, ..]
        && !title.AsSpan().ContainsAny('*', '?')
            ? title
            : settings.Dicom.AeTitle;
}
