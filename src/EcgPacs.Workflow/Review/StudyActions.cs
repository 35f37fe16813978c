using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Review;

/// <summary>A study as a person saw it when they acted.</summary>
/// <param name="Revision">The <see cref="StoredStudy.Revision"/> that they saw.</param>
/// <param name="Actor">Who they are, for the audit trail.</param>
internal sealed record SeenStudy(long Id, int Revision, string Actor);

/// <summary>Runs a person's action on a study as one step, if the study is still as they saw it.</summary>
internal sealed class StudyActions(Database database, StudyReview review)
{
    public Task ChangeAsync(SeenStudy seen, Func<Records, StoredStudy, Task> change) =>
        database.StepAsync(async records =>
    {
        var study = await FindAsync(records, seen);
        await change(records, study);
        study.MarkChanged(records.Now);
        await review.ReviewAsync(records, study);
    });

    /// <summary>The study to act on. One that continues another has no life of its own.</summary>
    public static async Task<StoredStudy> FindAsync(Records records, SeenStudy seen)
    {
        var study = await FindAsSeenAsync(records, seen);
        RefusedException.ThrowIf(study.IsContinuation(), $"{study.Reason} Make the change there.");
        return study;
    }

    public static async Task<StoredStudy> FindAsSeenAsync(Records records, SeenStudy seen)
    {
        var study = await records.WholeStudies.SingleOrDefaultAsync(study => study.Id == seen.Id)
            ?? throw new NotFoundException("study");
        RefusedException.ThrowIf(study.Revision != seen.Revision, "The study has changed meanwhile. Look at it again.");
        return study;
    }
}
