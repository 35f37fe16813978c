namespace EcgPacs.Sdk;

/// <summary>
/// Marking a stretch as artefact takes away what it held, so it must not earn a negative verdict. The host sees to
/// that for every plugin, also for one that knows nothing of edits.
/// </summary>
internal static class ArtefactRule
{
    /// <summary>A level is read from the beats within this time, so a shorter artefact leaves none unread.</summary>
    private const double ReachSeconds = 10;

    public static bool MayHideIschemia(Rhythm rhythm)
    {
        var phases = rhythm.Phases;
        var fromSeconds = (phases?.ExerciseStartSeconds ?? 0) - ReachSeconds;
        var artefacts = rhythm.Artefacts().Where(artefact => artefact.EndSeconds > fromSeconds).ToList();
        return artefacts.Sum(artefact => artefact.EndSeconds - artefact.StartSeconds) >= ReachSeconds
            || artefacts.Exists(one => IsNear(one, phases?.PeakSeconds) || IsNear(one, phases?.RecoveryStartSeconds));
    }

    /// <summary>The result, with any negative verdict that an artefact may have caused made non-diagnostic.</summary>
    public static AnalysisResult Apply(AnalysisResult result, Rhythm rhythm)
    {
        if (!result.Findings.Any(IsNegative) || !MayHideIschemia(rhythm))
        {
            return result;
        }

        const string Reason = "Nothing was found in what was read, but a stretch marked as artefact may hide ischemia.";
        return result with
        {
            Summary = $"Non-diagnostic. {Reason}",
            Findings = [.. result.Findings.Select(finding => IsNegative(finding) ? Undecided(finding) : finding)],
        };

        static Finding Undecided(Finding finding) =>
            finding with { Value = Verdicts.NonDiagnostic, Text = Reason, ValueCode = null, IsAbnormal = null };
    }

    private static bool IsNegative(Finding finding) => finding.Value == Verdicts.Negative;

    private static bool IsNear(Artefact artefact, double? seconds) =>
        seconds > artefact.StartSeconds - ReachSeconds && seconds < artefact.EndSeconds + ReachSeconds;
}
