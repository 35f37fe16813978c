using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Review;
using static System.FormattableString;

namespace EcgPacs.Workflow.Analysis;

/// <summary>What a physician does to the machine's reading. Each action leads to a new analysis.</summary>
internal sealed class EditActions(Database database, DataFolder folder, StudyActions studies)
{
    public static string Describe(StoredEdit edit, StudyResult result) => edit.Strip is { } strip
        ? $"Strip \"{strip.Title}\" at {result.Clock().Describe(strip.TimeSeconds)} added to the report"
        : Wording.Capitalised(HandChanges.Describe(edit.Change!, result));

    public async Task EditAsync(SeenStudy seen, HandEdit change)
    {
        var result = await LatestResultAsync(seen);
        EditRules.Check(change, result);
        await AddAsync(seen, result, blank => blank with { Change = change });
    }

    /// <summary>Puts 10 s around a time in seconds into the report.</summary>
    public async Task ChooseStripAsync(SeenStudy seen, double timeSeconds, string? title)
    {
        var result = await LatestResultAsync(seen);
        var strip = EditRules.CheckedStrip(timeSeconds, title, result);
        await AddAsync(seen, result, blank => blank with { Strip = strip });
    }

    /// <summary>Takes back any one edit. The later ones stay.</summary>
    public async Task UndoAsync(SeenStudy seen, int number)
    {
        var result = await LatestResultAsync(seen);
        await studies.ChangeAsync(seen, (records, study) =>
        {
            var edits = study.Corrections.Edits;
            var undone = edits.FirstOrDefault(edit => edit.Number == number) ?? throw new NotFoundException("edit");
            Replace(study, [.. edits.Where(edit => edit != undone)]);
            records.Audit(seen.Actor, AuditAction.EditUndone, study.Id, Describe(undone, result));
            return Task.CompletedTask;
        });
    }

    private Task AddAsync(SeenStudy seen, StudyResult result, Func<StoredEdit, StoredEdit> fill) =>
        studies.ChangeAsync(seen, (records, study) =>
    {
        var edits = study.Corrections.Edits;
        var added = fill(new(edits.Select(edit => edit.Number).DefaultIfEmpty().Max() + 1, seen.Actor, records.Now));
        RefusedException.ThrowIf(
            edits.Count >= EditRules.MaxEdits,
            Invariant($"A study may have {EditRules.MaxEdits} edits. Undo some, and relabel their family."));
        RefusedException.ThrowIf(
            added.Strip is not null && edits.Count(edit => edit.Strip is not null) >= EditRules.MaxStrips,
            Invariant($"A report has room for {EditRules.MaxStrips} strips of your choice. Undo one first."));
        Replace(study, [.. edits, added]);
        records.Audit(seen.Actor, AuditAction.EditMade, study.Id, Describe(added, result));
        return Task.CompletedTask;
    });

    private static void Replace(StoredStudy study, IReadOnlyList<StoredEdit> edits)
    {
        AnalysisActions.RequireAnalysable(study);
        study.Corrections = study.Corrections with { Edits = edits };
        study.MarkDataChanged();
    }

    private async Task<StudyResult> LatestResultAsync(SeenStudy seen)
    {
        var study = await database.ReadSnapshotAsync(records => StudyActions.FindAsync(records, seen));
        return ReportFiles.ReadAnalysis(
            folder, study.LatestVersion() ?? throw new RefusedException("The study has not been analysed yet."));
    }
}
