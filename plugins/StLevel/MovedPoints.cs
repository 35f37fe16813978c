using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>
/// A point that suits the resting beat may lie on the T wave at the peak, and so hide a depression. The physician's
/// points give the verdict, but a positive test that they take away is stated, and is not called normal.
/// </summary>
internal static class MovedPoints
{
    public static AnalysisResult Checked(
        AnalysisResult result, AnalysisContext context, Func<AnalysisContext, AnalysisResult> analyze)
    {
        if (context.Rhythm.PointsSetByHand() == new HandPoints() || IsPositive(result))
        {
            return result;
        }

        var unmoved = analyze(context with { Rhythm = WithMachinesPoints(context) });
        if (!IsPositive(unmoved))
        {
            return result;
        }

        var limitation = $"The verdict rests on the points set by hand. At the machine's own: {unmoved.Summary}";
        return result with { Limitation = $"{limitation} {result.Limitation}".TrimEnd() };
    }

    private static bool IsPositive(AnalysisResult result) =>
        result.Findings.Any(finding => finding.Code == Codes.EcgFinding && finding.Value == Verdicts.Positive);

    private static Rhythm WithMachinesPoints(AnalysisContext context)
    {
        var rhythm = context.Rhythm with { Edits = [.. context.Rhythm.Edits.Where(edit => edit.Points is null)] };
        if (context.Rhythm.PointsSetByHand().JMs is null)
        {
            return rhythm;
        }

        // A J point by hand has replaced the end of every beat, so the beats are marked again.
        var machine = RhythmAnalyzer.AnalyzeWithEdits(context.Recording, context.Clinical, rhythm.Edits);
        return rhythm with { Beats = machine.Beats, QrsDurationMs = machine.QrsDurationMs };
    }
}
