using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Finds the supraventricular beats among those of normal shape, and tells an irregular rhythm.</summary>
internal static class TimingLabeller
{
    /// <summary>A beat is premature if it comes this share of an interval early, and more in a variable rhythm.</summary>
    private const float LeastPrematurity = 0.12f;

    /// <summary>A tachycardia starts and stops with a jump of the interval by this factor. A sinus rhythm cannot.</summary>
    private const float Jump = 1.22f;

    private const double LongestTachycardiaSeconds = 600;

    /// <summary>In atrial fibrillation even the lower quartile of the changes of interval is above this share.</summary>
    private const float IrregularChange = 0.045f;

    /// <summary>Labels the premature beats, and returns whether the rhythm is irregular throughout.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Label(List<FoundBeat> beats)
    {
        var intervals = new Intervals(beats, beat => beat.Label == BeatLabel.Normal);
        var (variability, isIrregular) = Variability(beats, intervals);
        var (least, multiple) = (LeastPrematurity, 6f);
        for (var index = 1; index < beats.Count; index++)
        {
            var limit = 1 - Math.Max(least, multiple * variability[index]);

            // Sinus arrhythmia shortens the interval step by step; an ectopic beat does it at once.
            var isSudden = beats[index - 1].Label != BeatLabel.Normal
                || !(intervals.Before(index) > (1 - least) * intervals.Before(index - 1));
            if (beats[index].Label == BeatLabel.Normal && intervals.Timing(index) < limit && isSudden
                && beats[index - 1].Label is not (BeatLabel.Ventricular or BeatLabel.Other))
            {
                beats[index].Label = BeatLabel.Supraventricular;
            }
        }

        if (!isIrregular)
        {
            LabelTachycardias(beats, intervals, variability);
        }

        return isIrregular;
    }

    /// <summary>
    /// By beat, the lower quartile of how far an interval lies from the nearer of the two before it. That is small in
    /// bigeminy and among ectopic beats, and large only if no interval foretells the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (float[] ByBeat, bool IsIrregular) Variability(List<FoundBeat> beats, Intervals intervals)
    {
        const int Reach = 15, FewestIntervals = 6;
        var (changes, places, count) = (new float[beats.Count], new int[beats.Count], 0);
        for (var index = 2; index < beats.Count; index++)
        {
            var (here, last, earlier) = (intervals.Before(index), intervals.Before(index - 1), intervals.Before(index - 2));
            places[index] = count;
            if (beats[index].Label == BeatLabel.Normal && beats[index - 1].Label == BeatLabel.Normal
                && beats[index - 2].Label == BeatLabel.Normal && !float.IsNaN(here + last + earlier))
            {
                changes[count++] = Math.Min(Math.Abs(here - last), Math.Abs(here - earlier)) / here;
            }
        }

        var running = Statistics.RunningQuantile(changes.AsSpan(0, count), Reach, 0.4);
        var byBeat = Array.ConvertAll(places, place => count == 0 ? 0 : running[Math.Min(place, count - 1)]);
        return (byBeat, count >= FewestIntervals && Statistics.Quantile(running, 0.3) > IrregularChange);
    }

    /// <summary>Labels the fast runs that both start and stop with a jump of the intervals between normal shapes.</summary>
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
            if (seconds[start - 1] < 1.1f * seconds[start] || variability[places[start]] > IrregularChange)
            {
                continue;
            }

            var limit = Statistics.Quantile(seconds.AsSpan(start - Side, Side), 0.5) / Jump;
            if (Vectors.Range(seconds.AsSpan(start, ShortestRun)).Max > limit || !IsUnbroken(start - Side, start + ShortestRun))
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
