using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Review;

/// <summary>
/// Chooses the filler number of a study's result. A peer lets a message replace whatever has its number, so a result
/// keeps its number, and no other result ever gets it.
/// </summary>
internal static class ResultNumbers
{
    /// <param name="study">Loaded whole, with its order.</param>
    public static async Task<OrderNumber> OfAsync(Records records, StoredStudy study)
    {
        var standing = study.StandingVersion();
        var isNewOnOrder = !study.Versions.Exists(one => one.Stands() && one.OrderId == study.Addressee.OrderId);
        if (isNewOnOrder && study.Addressee.Order?.FillerNumber is { } ofOrder && !await IsTakenAsync(records, study))
        {
            return ofOrder;
        }

        return standing?.ResultNumber ?? Enumerable.Range(0, int.MaxValue)
            .Select(count => count == 0 ? study.StudyInstanceUid : Invariant($"{study.StudyInstanceUid} {count}"))
            .Select(Hl7Results.NumberFor)
            .First(number => !HasUsed(study, number));
    }

    /// <summary>The number of a version that release 1 made.</summary>
    public static OrderNumber OfReleaseOne(ReportVersion version) =>
        version.Addressee.Order?.FillerNumber ?? Hl7Results.NumberFor(version.Ids.StudyInstanceUid);

    private static bool HasUsed(StoredStudy study, OrderNumber number) => study.Versions.Exists(version =>
        version.ResultNumber == number && version.Deliveries.Exists(delivery => delivery.MayHaveArrived()));

    /// <summary>Whether a peer has, or had, another result under the filler number of the study's order.</summary>
    private static async Task<bool> IsTakenAsync(Records records, StoredStudy study)
    {
        var order = study.Order!;
        var number = order.Content.FillerNumber!;
        if (order.WasAnswered || HasUsed(study, number))
        {
            return true;
        }

        // The procedures of one order can share its number.
        var ofOthers = await records.Versions
            .Where(version => version.StudyId != study.Id && version.IsIssued)
            .Where(version => records.Orders.Any(one => one.Id == version.OrderId && one.FillerNumber == number.Value))
            .Where(version => version.Retraction == null || version.Deliveries.Any(delivery => delivery.Attempts > 0))
            .Select(version => version.ResultNumber).ToListAsync();
        return ofOthers.Contains(number);
    }
}
