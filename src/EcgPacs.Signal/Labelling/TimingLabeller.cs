using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Finds the supraventricular beats among those of normal shape.</summary>
internal static class TimingLabeller
{
    /// <summary>
    /// A beat is premature if it comes this share of an interval early, and more in a variable rhythm.
    /// </summary>
    private const float LeastPrematurity = 0.12f;

    private const float VariabilityMultiple = 6;

    /// <summary>
    /// A tachycardia starts and stops with a jump of the interval by this factor. A sinus rhythm cannot.
    /// </summary>
    private const float Jump = 1.22f;

    private const double LongestTachycardiaSeconds = 600;

    /// <summary>Labels the premature beats, and returns the variability that most of the recording exceeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Label(List<FoundBeat> beats)
    {
        var intervals = new Intervals(beats, beat => beat.Label == BeatLabel.Normal);
        var variability = Irregularity.Variability(beats, intervals);
        for (var index = 1; index < beats.Count; index++)
        {
            var limit = 1 - Math.Max(LeastPrematurity, VariabilityMultiple * variability[index]);

            // Sinus arrhythmia shortens the interval step by step; an ectopic beat does it at once.
            var isSudden = beats[index - 1].Label != BeatLabel.Normal
                || !(intervals.Before(index) > (1 - LeastPrematurity) * intervals.Before(index - 1));
            if (beats[index].Label == BeatLabel.Normal && intervals.Timing(index) < limit && isSudden
                && !beats[index].IsCut && !beats[index - 1].IsCut
                && beats[index - 1].Label is not (BeatLabel.Ventricular or BeatLabel.Other))
            {
                beats[index].Label = BeatLabel.Supraventricular;
            }
        }

        LabelTachycardias(beats, intervals, variability);
        return Statistics.Quantile(variability, 0.3);
    }

    /// <summary>
    /// Labels the fast runs that both start and stop with a jump of the intervals between normal shapes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LabelTachycardias(List<FoundBeat> beats, Intervals intervals, float[] variability)
    {
        const int Side = 5, ShortestRun = 3;
        var places = new List<int>();
        for (var index = 1; index < beats.Count; index++)
        {
            if (HasNormalShape(beats[index]) && HasNormalShape(beats[index - 1]) && !beats[index].StartsRun)
            {
                places.Add(index);
            }
        }

        var seconds = places.ConvertAll(intervals.Before).ToArray();
        for (var start = Side; start + ShortestRun < seconds.Length; start++)
        {
            if (seconds[start - 1] < 1.1f * seconds[start]
                || variability[places[start]] > Irregularity.LeastVariability)
            {
                continue;
            }

            var limit = Statistics.Quantile(seconds.AsSpan(start - Side, Side), 0.5) / Jump;
            if (Vectors.Range(seconds.AsSpan(start, ShortestRun)).Max > limit
                || !IsUnbroken(start - Side, start + ShortestRun))
            {
                continue;
            }

            var end = start + ShortestRun;
            while (end < seconds.Length && Median(end, end + ShortestRun) < limit * MathF.Sqrt(Jump)
                && beats[places[end]].TimeSeconds - beats[places[start]].TimeSeconds < LongestTachycardiaSeconds)
            {
                end++;
            }

            if (end < seconds.Length && IsUnbroken(end - ShortestRun, end)
                && Median(end, end + Side) > Jump * Median(Math.Max(start, end - Side), end))
            {
                for (; start < end; start++)
                {
                    beats[places[start]].Label = BeatLabel.Supraventricular;
                }
            }
        }

        float Median(int from, int to) => Statistics.Quantile(seconds.AsSpan(from..Math.Min(to, seconds.Length)), 0.5);

        // A gap, or a long row of ectopic beats, can hide a gradual change.
        bool IsUnbroken(int from, int to) =>
            beats[places[to]].TimeSeconds - beats[places[from]].TimeSeconds
                < 2 * (to - from) * Vectors.Mean(seconds.AsSpan(from..to));
    }

    private static bool HasNormalShape(FoundBeat beat) => beat.Label is BeatLabel.Normal or BeatLabel.Supraventricular;
}
