using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>
/// Chooses the beats among the candidates by dynamic programming: the sequence with the most evidence, less a cost
/// for each interval that the rhythm does not foretell. Clear beats outweigh any cost; in noise the rhythm decides.
/// </summary>
internal sealed class BeatPath
{
    private const double RefractorySamples = 0.2 * Grid.RateHz;

    /// <summary>After a longer pause the rhythm starts afresh.</summary>
    private const double LongestIntervalSamples = 2.4 * Grid.RateHz;

    /// <summary>The cost of an interval that is off by its own length, were it not capped by the next two.</summary>
    private const float DeviationCost = 5;

    /// <summary>An early beat is common. A long interval after no early beat more often hides a missed one.</summary>
    private const float EarlyCost = 1.6f, LateCost = 3;

    /// <summary>
    /// Two intervals that add up to a usual one are more often split by noise than by an interpolated beat.
    /// </summary>
    private const float SplitCost = 3.5f;

    /// <summary>Intervals that differ by less than this share count as equal.</summary>
    private const float Tolerance = 0.12f;

    /// <summary>The cost of an interval that repeats the last, or completes a compensatory pause.</summary>
    private const float PatternCost = 0.4f;

    /// <summary>A peak this near to a beat may be its T or P wave, unless it has the usual shape.</summary>
    private const float TWaveSamples = 0.42f * Grid.RateHz, PWaveSamples = 0.33f * Grid.RateHz;

    /// <summary>The threshold for such a peak, as a share of the beat's height.</summary>
    private const float WaveShare = 0.45f;

    /// <summary>Few beats follow each other faster than 220 a minute.</summary>
    private const float FastSamples = 0.27f * Grid.RateHz, FastCost = 8;

    private readonly List<Candidate> candidates;
    private readonly List<Step> steps = [];

    /// <summary>For each candidate, where the steps that end in it start.</summary>
    private readonly int[] firstStep;

    private BeatPath(List<Candidate> candidates) =>
        (this.candidates, firstStep) = (candidates, new int[candidates.Count + 1]);

    /// <summary>The beats among candidates that are in time order.</summary>
    public static List<Candidate> Choose(List<Candidate> candidates) => new BeatPath(candidates).Search();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Candidate> Search()
    {
        var (oldest, bestOld) = (0, -1);
        var arrivals = new List<Step>();
        for (var index = 0; index < candidates.Count; index++)
        {
            var candidate = candidates[index];
            for (; candidate.Position - candidates[oldest].Position > LongestIntervalSamples; oldest++)
            {
                bestOld = Best(bestOld, firstStep[oldest], firstStep[oldest + 1]);
            }

            var top = candidate.Evidence + (bestOld < 0 ? 0 : steps[bestOld].Score - LateCost);
            arrivals.Clear();
            arrivals.Add(new Step(index, bestOld, float.NaN, float.NaN, top));
            for (var from = oldest; candidate.Position - candidates[from].Position >= RefractorySamples; from++)
            {
                arrivals.Add(Arrive(from, index));
                top = Math.Max(top, arrivals[^1].Score);
            }

            // A path that trails by more than it could soon regain is dropped.
            foreach (var arrival in arrivals)
            {
                if (arrival.Score >= top - LateCost)
                {
                    steps.Add(arrival);
                }
            }

            firstStep[index + 1] = steps.Count;
        }

        var beats = new List<Candidate>();
        for (var step = Best(-1, 0, steps.Count); step >= 0; step = steps[step].Previous)
        {
            beats.Add(candidates[steps[step].Candidate]);
        }

        beats.Reverse();
        return beats;
    }

    /// <summary>The best path whose last two beats are these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Step Arrive(int from, int to)
    {
        var interval = (float)(candidates[to].Position - candidates[from].Position);
        var (best, score) = (-1, double.NegativeInfinity);
        for (var index = firstStep[from]; index < firstStep[from + 1]; index++)
        {
            var total = steps[index].Score - RhythmCost(steps[index], interval);
            (best, score) = total > score ? (index, total) : (best, score);
        }

        // The usual interval follows each new one a quarter of the way, but an odd one moves it little.
        var usual = steps[best].Usual;
        usual = float.IsNaN(usual) ? interval : usual + float.ClampNative(interval - usual, -usual / 4, usual / 4) / 4;
        score += candidates[to].Evidence - NeighbourCost(candidates[from], candidates[to], interval);
        return new Step(to, best, interval, usual, score);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float RhythmCost(Step last, float interval)
    {
        if (float.IsNaN(last.Usual))
        {
            return PatternCost;
        }

        var slope = DeviationCost / last.Usual;
        var pattern =
            float.MinNative(Math.Abs(interval - last.Interval), Math.Abs(interval + last.Interval - 2 * last.Usual));
        var unforetold = Math.Abs(interval + last.Interval - last.Usual) < Tolerance * last.Usual ? SplitCost
            : interval < last.Usual || last.Interval < (1 - Tolerance) * last.Usual ? EarlyCost
            : LateCost;
        return float.MinNative(
            unforetold, float.MinNative(slope * Math.Abs(interval - last.Usual), PatternCost + slope * pattern));
    }

    /// <summary>
    /// What speaks against two neighbours. The T wave of a usual beat is left to <see cref="Echoes"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float NeighbourCost(Candidate first, Candidate second, float interval)
    {
        var asT = interval < TWaveSamples && !first.IsUsual && !second.IsUsual ? EvidenceLost(second, first) : 0;
        var asP = interval < PWaveSamples && !first.IsUsual ? EvidenceLost(first, second) : 0;
        return float.MaxNative(asT, asP) + FastCost * float.MaxNative(0, 1 - interval / FastSamples);
    }

    /// <summary>How much less evidence a peak has when its threshold is set by a beat next to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float EvidenceLost(Candidate wave, Candidate beat)
    {
        if (wave.Height > beat.Height)
        {
            return 0;
        }

        var left = Candidates.EvidencePerLog * MathF.Log((wave.Height + 1e-6f) / (WaveShare * beat.Height + 1e-6f));
        return float.MaxNative(0, wave.Evidence - left);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Best(int best, int start, int end)
    {
        for (var step = start; step < end; step++)
        {
            best = steps[step].Score > (best < 0 ? 0 : steps[best].Score) ? step : best;
        }

        return best;
    }

    /// <summary>
    /// The end of a path: its last candidate, the step before, its last and its usual interval, its score.
    /// </summary>
    private readonly record struct Step(int Candidate, int Previous, float Interval, float Usual, double Score);
}
