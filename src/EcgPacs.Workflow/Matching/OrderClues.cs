using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Matching;

/// <summary>How an imported file finds its order. No worklist gave it a study UID or an accession number.</summary>
/// <param name="Number">An accession, placer or filler number.</param>
/// <param name="Day">That of the test. It counts only without a number, whose order may still be on its way.</param>
internal sealed record OrderClues(string? Number, DateOnly? Day)
{
    public static DateOnly? DayOf(DateTime? time) => time is { } known ? DateOnly.FromDateTime(known) : null;

    /// <summary>Null for a study that was not imported.</summary>
    public static Task<OrderClues?> OfAsync(Records records, StoredStudy study) => records.Imports
        .Where(import => import.StudyId == study.Id && import.State == ImportState.Taken)
        .OrderBy(import => import.OrderNumber == null).ThenBy(import => import.Id)
        .Select(import => new OrderClues(import.OrderNumber, import.Day)).FirstOrDefaultAsync();

    /// <summary>The imported studies that an order may be that of.</summary>
    public static Task<List<long>> StudiesForAsync(Records records, StoredOrder order)
    {
        var numbers = new[] { order.AccessionNumber, order.PlacerNumber, order.FillerNumber }.OfType<string>().ToList();
        var byNumber = records.Imports.Where(import => import.StudyId != null && numbers.Contains(import.OrderNumber!));
        var byPatient = records.Imports.Where(import => import.Study!.PatientId == order.PatientId);
        return byNumber.Select(import => import.StudyId!.Value)
            .Union(byPatient.Select(import => import.StudyId!.Value)).ToListAsync();
    }

    /// <summary>A study keeps the order that it has found, although a later one would fit too.</summary>
    public async Task<List<StoredOrder>> FindForAsync(
        Records records, StoredStudy study, Patient patient, OrderSettings settings)
    {
        var orders = await FindAsync(records, patient, settings);
        var found = study.OrderId is null ? null : await records.Orders.FindAsync(study.OrderId);
        var holds = found is not null && (Number is null
            ? (found.State != OrderState.Cancelled || orders.Count == 0)
                && await Identification.IsForAsync(records, found, patient)
            : orders.Contains(found));
        return holds ? [found!] : orders;
    }

    /// <summary>The orders that fit best. Another patient's count only if the number names no other.</summary>
    /// <param name="patient">After merges.</param>
    public async Task<List<StoredOrder>> FindAsync(Records records, Patient patient, OrderSettings settings)
    {
        if (Number is null)
        {
            var ofPatient = await records.Orders
                .Where(order => order.PatientId == patient.Id && order.State != OrderState.Cancelled)
                .OrderBy(order => order.Id).ToListAsync();
            return ofPatient.FindAll(order => IsOnDay(order) && IsForTest(order, settings)
                && PatientKey.Of(patient)?.Matches(PatientKey.Of(order.Content.Patient)) == true);
        }

        var orders = await records.Orders
            .Where(order =>
                order.AccessionNumber == Number || order.PlacerNumber == Number || order.FillerNumber == Number)
            .OrderBy(order => order.Id).ToListAsync();
        var own = new List<StoredOrder>();
        foreach (var order in orders)
        {
            if (await Identification.IsForAsync(records, order, patient))
            {
                own.Add(order);
            }
        }

        orders = Prefer(orders, own.Contains);
        orders = Prefer(orders, order => order.State != OrderState.Cancelled);
        orders = Prefer(orders, order => order.AccessionNumber == Number);
        orders = Prefer(orders, order => IsForTest(order, settings));
        return Prefer(orders, IsOnDay);
    }

    private static List<StoredOrder> Prefer(List<StoredOrder> orders, Predicate<StoredOrder> isBetter) =>
        orders.Exists(isBetter) ? orders.FindAll(isBetter) : orders;

    private static bool IsForTest(StoredOrder order, OrderSettings settings) =>
        order.Steps().Any(step => Modalities.Of(order, step) == Modalities.Ecg)
        && (settings.WorklistServiceCodes.Count == 0
            || settings.WorklistServiceCodes.Contains(order.Content.Service?.Value ?? ""));

    /// <summary>An order that gives no time is for the day on which it came.</summary>
    private bool IsOnDay(StoredOrder order) =>
        Day is not null && order.Steps().Any(step => DayOf(step.Start ?? order.ChangedAt.ToLocalTime()) == Day);
}
