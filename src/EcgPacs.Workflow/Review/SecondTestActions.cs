using EcgPacs.Formats;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using static System.FormattableString;

namespace EcgPacs.Workflow.Review;

/// <summary>What a person says of a second test on an answered order.</summary>
internal sealed class SecondTestActions(Database database, StudyReview review)
{
    /// <summary>It can be said anew until the second test's own report is issued.</summary>
    public Task SettleAsync(SeenStudy seen, SecondTestRole role) => database.StepAsync(async records =>
    {
        var study = await StudyActions.FindAsSeenAsync(records, seen);
        var second = study.SecondTest ?? throw new RefusedException("No other report answers this study's order.");
        var first = await SecondTests.FirstOfAsync(records, second);
        RefusedException.ThrowIf(
            first is null && role != SecondTestRole.Beside,
            "The first test is no longer stored here, so this one can only stand beside it.");
        if (role == SecondTestRole.Continues)
        {
            RefuseFarApart(first!, study);
            study.Versions.ForEach(version => Retractions.Retract(
                records, version, RetractionCause.Refiled, "The report of its first part covers it.", seen.Actor));
            study.Crashes = 0;
            foreach (var copy in Continuations.Joined(first!, study).Where(copy => copy.IsSetAside))
            {
                copy.IsSetAside = false;
                first!.MarkDataChanged();
            }
        }
        else if (study.IsContinuation() && first is not null)
        {
            var joined = Continuations.Joined(first, study);
            SetAside.Apply(records, first, item => item.IsSetAside || joined.Contains(item), seen.Actor);
        }

        study.SecondTest = second with { Role = role };
        study.MarkChanged(records.Now);
        records.Audit(
            seen.Actor, AuditAction.SecondTestSettled, study.Id, Invariant($"{role}: study {second.FirstStudyId}"));
        await review.ReviewAsync(records, one => one.Id == study.Id || one.Id == second.FirstStudyId);
    });

    private static void RefuseFarApart(StoredStudy first, StoredStudy second) => RefusedException.ThrowIf(
        (second.StartedAt - first.StartedAt)?.Duration() is not { TotalHours: > 0 and <= RecordingLimits.MaxGapHours },
        Invariant($"To be one test, both must state different starts, within {RecordingLimits.MaxGapHours} hours."));
}
