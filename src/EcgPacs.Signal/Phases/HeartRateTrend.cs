using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>The rate of the normal beats after a 5-beat median and a 10-beat mean (Mateo et al. 2001).</summary>
internal static class HeartRateTrend
{
    private const int MedianReach = 2;
    private const int MeanReach = 5;

    /// <summary>The smoothing does not reach across a longer gap, such as that between two strips.</summary>
    private const double LongestGapSeconds = 10;

    /// <summary>With no two normal beats in a row for this long, as in bigeminy, pairs of intervals stand in.</summary>
    private const double LongestWaitSeconds = 5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<HeartRatePoint> Of(Beat[] beats)
    {
        var (trend, times, intervals) = (new List<HeartRatePoint>(), new List<double>(), new List<float>());
        var lastPlain = double.NegativeInfinity;
        for (var index = 1; index < beats.Length; index++)
        {
            var (beat, previous) = (beats[index], beats[index - 1]);
            var isPlain = IsOnTime(beats, index) && IsOnTime(beats, index - 1);
            var spansOneEctopic = index > 1 && IsOnTime(beats, index) && IsOnTime(beats, index - 2)
                && beat.TimeSeconds - lastPlain > LongestWaitSeconds;
            var interval = isPlain ? beat.RrSeconds
                : spansOneEctopic ? (beat.RrSeconds + previous.RrSeconds) / 2
                : null;
            if (interval is not { } seconds)
            {
                continue;
            }

            if (times.Count > 0 && beat.TimeSeconds - times[^1] > LongestGapSeconds)
            {
                Flush(times, intervals, trend);
            }

            lastPlain = isPlain ? beat.TimeSeconds : lastPlain;
            times.Add(beat.TimeSeconds);
            intervals.Add((float)seconds);
        }

        Flush(times, intervals, trend);
        return trend;
    }

    /// <summary>
    /// A beat that is too noisy to average, or conducted with a block, tells the rate if it keeps time.
    /// </summary>
    private static bool IsOnTime(Beat[] beats, int index) =>
        beats[index].Label == BeatLabel.Normal
        || (beats[index].Label == BeatLabel.Other && index + 1 < beats.Length
            && beats[index].RrSeconds / beats[index + 1].RrSeconds is > 0.9 and < 1.1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Flush(List<double> times, List<float> intervals, List<HeartRatePoint> trend)
    {
        var medians = Statistics.RunningQuantile(intervals.ToArray(), MedianReach, 0.5);
        for (var index = 0; index < medians.Length; index++)
        {
            var start = Math.Max(0, Math.Min(index - MeanReach + 1, medians.Length - 2 * MeanReach));
            var window = medians.AsSpan(start, Math.Min(2 * MeanReach, medians.Length));
            trend.Add(new HeartRatePoint(times[index], 60 / Vectors.Mean(window)));
        }

        times.Clear();
        intervals.Clear();
    }
}
