using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Review;

namespace EcgPacs.Workflow.Analysis;

/// <summary>What a person does to get a new analysis.</summary>
internal sealed class AnalysisActions(Database database, DataFolder folder, StudyActions studies)
{
    /// <summary>Replaces the entered course of the test, and keeps every correction of its measurement.</summary>
    public async Task EnterCourseAsync(SeenStudy seen, Sdk.ClinicalData course)
    {
        var study = await database.ReadSnapshotAsync(records => StudyActions.FindAsync(records, seen));
        var kept = study.Corrections.Clinical;

        // These two set the target rate and the limits of normal, so they are a physician's to correct.
        BadInputException.ThrowIf(
            (course.AgeYears ?? kept.AgeYears) != kept.AgeYears || (course.Sex ?? kept.Sex) != kept.Sex,
            "The age and the sex are no part of the course of a test. A physician corrects them.");
        await CorrectAsync(
            seen, study.Corrections with { Clinical = course with { AgeYears = kept.AgeYears, Sex = kept.Sex } });
    }

    /// <summary>Checks the corrections against the latest analysis, and analyses again with them.</summary>
    public async Task CorrectAsync(SeenStudy seen, Corrections corrections)
    {
        var study = await database.ReadSnapshotAsync(records => StudyActions.FindAsync(records, seen));
        var result = study.LatestVersion() is { } latest ? ReportFiles.ReadAnalysis(folder, latest) : null;
        BadInputException.ThrowIf(
            corrections.Edits.Count > 0 && !corrections.Edits.SequenceEqual(study.Corrections.Edits),
            "Edits are made and undone one by one, by their own routes.");
        await AnalyseAgainAsync(seen, CorrectionRules.Checked(corrections, result, study.Corrections));
    }

    /// <summary>Queues the study for analysis, also after a failure.</summary>
    /// <param name="corrections">They take the place of all earlier ones but the edits; null keeps those.</param>
    public Task AnalyseAgainAsync(SeenStudy seen, Corrections? corrections = null) =>
        studies.ChangeAsync(seen, (records, study) =>
    {
        RequireAnalysable(study);
        study.Corrections = (corrections ?? study.Corrections) with { Edits = study.Corrections.Edits };
        study.MarkDataChanged();
        records.Audit(
            seen.Actor, AuditAction.AnalysisRequested, study.Id, corrections is null ? null : "With corrections");
        return Task.CompletedTask;
    });

    public static void RequireAnalysable(StoredStudy study)
    {
        RefusedException.ThrowIf(study.State == StudyState.Held, $"The study is held. {study.Reason}");
        RefusedException.ThrowIf(!study.ObjectsInUse().Any(item => item.IsWaveform), "The study has no waveform.");
    }
}
