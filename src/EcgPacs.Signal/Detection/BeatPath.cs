using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>A peak that may be a beat.</summary>
/// <param name="Position">Where it is on the <see cref="Grid"/>.</param>
/// <param name="Height">The mixed envelope there, in which a usual beat is 1.</param>
/// <param name="Evidence">Like a log likelihood ratio: above 0 if it looks more like a beat than not.</param>
/// <param name="IsUsual">Whether it was found by its likeness to the usual beat.</param>
internal sealed record Candidate(double Position, float Height, float Evidence, bool IsUsual);

/// <summary>
/// Chooses the beats among the candidates by dynamic programming: the sequence with the most evidence, less a cost
/// for each change of interval. Clear beats outweigh any irregularity; in noise the rhythm decides.
/// </summary>
internal sealed class BeatPath
{
    private const double RefractorySamples = 0.2 * Grid.RateHz;

    /// <summary>After a longer pause the rhythm starts afresh.</summary>
    private const double LongestIntervalSamples = 2.4 * Grid.RateHz;

    /// <summary>Paths that trail the best one into a candidate by more than they could regain are dropped.</summary>
    private readonly float largestChangeCost = 1.6f;

    private readonly float changeCost = 4f;
    private readonly float pauseCost = 2.5f;
    private readonly float waveCost = 6f;
    private readonly float tWaveSamples = 0.45f * Grid.RateHz;
    private readonly float pWaveSamples = 0.33f * Grid.RateHz;
    private readonly float waveShare = 0.7f;
    private readonly float fastSamples = 0.30f * Grid.RateHz;
    private readonly float fastCost = 8f;

    private readonly List<Candidate> candidates;
    private readonly List<Step> steps = [];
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

            var fresh = bestOld >= 0 && steps[bestOld].Score > pauseCost
                ? new Step(index, bestOld, float.NaN, steps[bestOld].Score - pauseCost + candidate.Evidence)
                : new Step(index, -1, float.NaN, candidate.Evidence);
            arrivals.Clear();
            arrivals.Add(fresh);
            var top = fresh.Score;
            for (var from = oldest; candidate.Position - candidates[from].Position >= RefractorySamples; from++)
            {
                arrivals.Add(Arrive(from, index));
                top = Math.Max(top, arrivals[^1].Score);
            }

            foreach (var arrival in arrivals)
            {
                if (arrival.Score >= top - largestChangeCost)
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
            var step = steps[index];
            var change = 2 * Math.Abs(interval - step.Interval) / (interval + step.Interval);
            var total = step.Score
                - (float.IsNaN(change) ? largestChangeCost / 2 : float.MinNative(changeCost * change, largestChangeCost));
            (best, score) = total > score ? (index, total) : (best, score);
        }

        return new Step(to, best, interval, score + candidates[to].Evidence - Cost(candidates[from], candidates[to], interval));
    }

    /// <summary>What speaks against two neighbours: one may be the other's T or P wave, and few beats come so fast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Cost(Candidate first, Candidate second, float interval)
    {
        var asT = interval < tWaveSamples && !second.IsUsual ? 1 - second.Height / (waveShare * first.Height) : 0;
        var asP = interval < pWaveSamples && !first.IsUsual ? 1 - first.Height / (waveShare * second.Height) : 0;
        return waveCost * float.MaxNative(0, float.MaxNative(asT, asP))
            + fastCost * float.MaxNative(0, 1 - interval / fastSamples);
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

    /// <summary>The end of a path: its last candidate, the step before, the interval between them, and its score.</summary>
    private readonly record struct Step(int Candidate, int Previous, float Interval, double Score);
}
