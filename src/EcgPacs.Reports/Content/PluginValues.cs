using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>A measurement with the plugin that made it.</summary>
public sealed record Measured(PluginDescription Plugin, Measurement Measurement)
{
    public Code Code => Measurement.Code ?? ReportCodes.Of(Plugin, Measurement.Id, Measurement.Name);
}

/// <summary>A finding with the plugin that made it.</summary>
public sealed record Found(PluginDescription Plugin, Finding Finding)
{
    /// <summary>
    /// An investigational verdict loses the code of the conclusion, so no receiver takes it for that.
    /// </summary>
    public Code Code => Finding.Code is { } code && !(Plugin.IsInvestigational && code == Codes.EcgFinding)
        ? code
        : ReportCodes.Of(Plugin, Finding.Id, Finding.Name);

    public Code ValueCode => Finding.ValueCode ?? ReportCodes.OfValue(Finding.Value);

    /// <summary>What it counts as in the assessment.</summary>
    internal Severity Severity => Finding switch
    {
        _ when Plugin.IsInvestigational => Severity.None,
        { Severity: Severity.Critical } => Severity.Critical,
        { Value: Verdicts.Positive } when Finding.Code == Codes.EcgFinding => Severity.Abnormal,
        { Severity: { } stated } => stated,

        // Too little effort is a fault of the test, not of the patient.
        _ when Finding.Code == Codes.TestAdequacy => Severity.None,

        // Plugins and stored results of release 1 state no severity, and what they flag must not be lost.
        { IsAbnormal: true } => Severity.Abnormal,
        _ => Severity.None,
    };
}

/// <summary>Picks values out of all analyses. An established plugin is one that is not investigational.</summary>
public static class PluginValues
{
    internal static IEnumerable<Measured> Measurements(this Analysis analysis) =>
        analysis.Result?.Measurements.Select(measurement => new Measured(analysis.Plugin, measurement)) ?? [];

    internal static IEnumerable<Found> Findings(this Analysis analysis) =>
        analysis.Result?.Findings.Select(finding => new Found(analysis.Plugin, finding)) ?? [];

    internal static IEnumerable<Analysis> EstablishedFirst(this StudyResult result) =>
        result.Analyses.OrderBy(analysis => analysis.Plugin.IsInvestigational);

    public static IEnumerable<Measured> KeyMeasurements(this StudyResult result) =>
        result.EstablishedFirst().SelectMany(Measurements).Where(one => one.Measurement.Prominence == Prominence.Key);

    public static IEnumerable<Found> EstablishedFindings(this StudyResult result, Code code) =>
        result.Analyses.SelectMany(Findings).Where(one => !one.Plugin.IsInvestigational && one.Finding.Code == code);

    /// <summary>The warnings, with the doubt about calibration first if none of them states it.</summary>
    public static IReadOnlyList<string> AllWarnings(this StudyResult result) =>
        HandChanges.Sentence(result) is { } changes ? [changes, .. WarningsOnInput(result)] : WarningsOnInput(result);

    private static IReadOnlyList<string> WarningsOnInput(StudyResult result) =>
        result.Recording.CalibrationProblem is { } problem
        && !result.Warnings.Any(warning => warning.Contains(problem.TrimEnd('.'), StringComparison.OrdinalIgnoreCase))
            ? [problem, .. result.Warnings]
            : result.Warnings;

    /// <summary>Writes the study's times for a physician, as its plugins do.</summary>
    public static TestClock Clock(this StudyResult result) => new(
        result.Rhythm,
        result.Clinical,
        [.. result.Recording.Segments.Select(one => (one.StartSeconds, one.EndSeconds))]);

    /// <summary>The time on the device's clock; null if the recording's start is unknown.</summary>
    internal static DateTime? ClockAt(this StudyHeader header, double seconds) =>
        header.StartedAt is { } start
        && seconds > (DateTime.MinValue - start).TotalSeconds + 1
        && seconds < (DateTime.MaxValue - start).TotalSeconds - 1
            ? start.AddSeconds(Math.Round(seconds))
            : null;
}
