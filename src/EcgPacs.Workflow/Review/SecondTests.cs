using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Review;

/// <summary>Keeps a test from taking the place of another on the same order, unless a person says so.</summary>
internal static class SecondTests
{
    /// <summary>Null if no other report answers the study's order, or its own has been issued too.</summary>
    public static async Task<SecondTest?> OfAsync(Records records, StoredStudy study)
    {
        if (study.Addressee.OrderId is not { } orderId || Answers(study, orderId))
        {
            return null;
        }

        var first = await records.Versions
            .Where(version => version.OrderId == orderId && version.StudyId != study.Id)
            .Where(version => version.IsIssued && version.Retraction == null)
            .OrderByDescending(version => version.StudyId).ThenByDescending(version => version.Number)
            .Select(version => new SecondTest(orderId, version.StudyId, version.Signature != null))
            .FirstOrDefaultAsync();
        first ??= study.Order!.WasAnswered ? new(orderId, null, IsFirstSigned: false) : null;
        var isAsBefore = study.SecondTest?.OrderId == orderId && study.SecondTest.FirstStudyId == first?.FirstStudyId;
        return first is not null && isAsBefore ? first with { Role = study.SecondTest!.Role } : first;
    }

    /// <summary>Once a replacing test is issued, takes the first back.</summary>
    public static async Task RetractReplacedAsync(Records records, StoredStudy study)
    {
        if (study.SecondTest is { Role: SecondTestRole.Replaces } second && Answers(study, second.OrderId)
            && await FirstOfAsync(records, second) is { } first)
        {
            var reason = Invariant($"Study {study.Id}, a second test on its order, replaces it.");
            foreach (var version in first.Versions.FindAll(version => version.Stands()))
            {
                Retractions.Retract(records, version, RetractionCause.Replaced, reason);
            }
        }
    }

    /// <summary>The first test's study, whole; null if it has been removed.</summary>
    public static Task<StoredStudy?> FirstOfAsync(Records records, SecondTest second) =>
        records.WholeStudies.SingleOrDefaultAsync(study => study.Id == second.FirstStudyId);

    private static bool Answers(StoredStudy study, long orderId) =>
        study.Versions.Exists(version => version.Stands() && version.OrderId == orderId);
}
