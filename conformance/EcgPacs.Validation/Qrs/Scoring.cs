using EcgPacs.Sdk;

namespace EcgPacs.Validation.Qrs;

/// <summary>A missing value becomes NaN and stays NaN, so that it fails its limit.</summary>
internal static class Scoring
{
    public static double ValueOrNaN(this AnalysisResult result, string id, string? lead = null, string? phase = null) =>
        result.FindMeasurement(id, lead, phase)?.Value ?? double.NaN;

    /// <summary>The largest size among errors.</summary>
    public static double Worst(this IEnumerable<double> errors) => errors.Select(Math.Abs).Aggregate(Math.Max);
}
