using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>What a test is as a whole, from the least to the most urgent.</summary>
public enum AssessmentValue
{
    Normal,

    /// <summary>Nothing raised an alert, but not enough is known to reassure.</summary>
    Inconclusive,

    Abnormal,
    Critical,
}

/// <summary>What a report says of the whole test. The <see cref="Conclusion"/> answers for ischemia alone.</summary>
/// <param name="Alerts">The critical ones first. Those that a physician overruled are left out.</param>
/// <param name="Reservations">Sentences on what was not ruled out, beyond what the conclusion says.</param>
public sealed record Assessment(AssessmentValue Value, IReadOnlyList<Alert> Alerts, IReadOnlyList<string> Reservations)
{
    public string Headline => $"{Value} result";

    /// <summary>The automatic assessment, from the plugins that are not investigational.</summary>
    public static Assessment Of(StudyResult result)
    {
        var alerts = Alert.AllOf(result);
        var isNegative = Conclusion.Of(result).Verdict == Verdicts.Negative;
        List<string> reservations = [.. Unfinished(result), .. isNegative ? Unchecked(result) : []];
        var otherwise = isNegative && reservations.Count == 0 ? AssessmentValue.Normal : AssessmentValue.Inconclusive;
        return new(WorstOf(alerts) ?? otherwise, alerts, reservations);
    }

    /// <summary>The physician's assessment once it is signed, and the automatic one before.</summary>
    public static Assessment Of(StudyResult result, Signature? signature)
    {
        var automatic = Of(result);
        if (signature is null)
        {
            return automatic;
        }

        List<Alert> standing = [.. automatic.Alerts.Where(alert => !signature.Overrules(alert.Found))];
        return signature.Assessment is { } stated
            ? new(stated, standing, [])
            : Unstated(automatic with { Alerts = standing }, signature);
    }

    /// <summary>A conclusion alone says nothing of the rest of the test, so it cannot clear it.</summary>
    private static Assessment Unstated(Assessment automatic, Signature signature)
    {
        if (WorstOf(automatic.Alerts) is { } worst)
        {
            return automatic with { Value = worst };
        }

        if (signature.Verdict == Verdicts.Positive)
        {
            return automatic with { Value = AssessmentValue.Abnormal };
        }

        // The physician's words may name what the analysis missed, and no program here can read them.
        var isPlainAgreement = signature.Verdict == Verdicts.Negative
            && string.IsNullOrWhiteSpace(signature.Interpretation);
        if (isPlainAgreement && automatic.Value == AssessmentValue.Normal)
        {
            return automatic;
        }

        const string Reservation = "The signature gives no assessment of the whole test.";
        return new(AssessmentValue.Inconclusive, [], [Reservation, .. automatic.Reservations]);
    }

    private static AssessmentValue? WorstOf(IReadOnlyList<Alert> alerts) => alerts switch
    {
        [] => null,
        [{ Severity: Severity.Critical }, ..] => AssessmentValue.Critical,
        _ => AssessmentValue.Abnormal,
    };

    private static IEnumerable<string> Unfinished(StudyResult result)
    {
        if (result.Recording.MissingEndSeconds > Recording.NegligibleLossSeconds)
        {
            yield return "The end of the recording is lost, so nothing is ruled out for that time.";
        }

        const double LatestStartSeconds = 30;
        if (result.Clinical.Stages.FirstOrDefault(stage => stage.Kind == StageKind.Exercise)?.StartSeconds
            < -LatestStartSeconds)
        {
            yield return "The recording starts after exercise did, so the ECG at rest is unknown.";
        }

        foreach (var analysis in result.Analyses.Where(analysis => !analysis.Plugin.IsInvestigational))
        {
            if (analysis.Status == AnalysisStatus.Failed)
            {
                yield return $"The analysis \"{analysis.Plugin.Name}\" failed.";
            }
            else if (analysis.Result?.Limitation is { } limitation)
            {
                yield return Wording.Sentence(limitation);
            }
        }
    }

    /// <summary>
    /// Silence is not enough: a plugin may be turned off, or the result may be older than the plugin.
    /// </summary>
    private static IEnumerable<string> Unchecked(StudyResult result)
    {
        var adequacy = result.EstablishedFindings(Codes.TestAdequacy).ToList();
        if (adequacy.Count == 0 || adequacy.Exists(found => found.Finding.Value != "adequate"))
        {
            yield return Wording.IsDrugTest(result)
                ? "The drug is not known to have stressed the heart enough."
                : "The effort is not known to be adequate.";
        }

        if (result.Rhythm.Artefacts().Any())
        {
            yield return "What was marked as artefact was not read.";
        }

        if (!result.Analyses.Any(analysis => analysis is
            { Status: AnalysisStatus.Completed, Plugin: { IsInvestigational: false, LooksForArrhythmia: true } }))
        {
            yield return "No analysis looked for arrhythmia.";
        }
    }
}
