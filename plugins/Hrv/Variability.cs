using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EcgPacs.Plugins.Hrv;

/// <summary>The indexes of one period.</summary>
/// <param name="SlopePerMinute">The slope of the line through the heart rate, in beats a minute per minute.</param>
/// <param name="BridgedShare">The share of the period that ectopic or unreadable beats took up.</param>
internal sealed record Variability(
    Period Period,
    double MeanBeatsPerMinute,
    double SlopePerMinute,
    double SdnnMs,
    double RmssdMs,
    double BridgedShare,
    ModulationSpectrum Spectrum)
{
    public static Variability Of(Period period, IReadOnlyList<Interval> intervals)
    {
        var minutes = intervals.Select(interval => (interval.MiddleSeconds - period.StartSeconds) / 60).ToArray();
        var (intercept, slope) = Fit.Line(minutes, [.. intervals.Select(interval => 60 / interval.Seconds)]);

        // What is left of each interval once the one that the line predicts is taken away.
        var detrendedMs = intervals
            .Select((interval, index) => 1000 * (interval.Seconds - 60 / (intercept + slope * minutes[index])))
            .ToArray();
        var successiveMs = Enumerable.Range(1, intervals.Count - 1)
            .Where(index => intervals[index].Follows(intervals[index - 1]))
            .Select(index => detrendedMs[index] - detrendedMs[index - 1]);

        var meanSeconds = intervals.Average(interval => interval.Seconds);
        return new(
            period,
            60 / meanSeconds,
            slope,
            detrendedMs.StandardDeviation(),
            successiveMs.RootMeanSquare(),
            Period.BridgedShare(intervals),
            ModulationSpectrum.Of(HeartTiming.Of(intervals, meanSeconds)));
    }
}
