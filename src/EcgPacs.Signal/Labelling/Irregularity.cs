using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Tells a rhythm in which no interval foretells the next, as in atrial fibrillation.</summary>
internal static class Irregularity
{
    /// <summary>Fibrillation has more variability than the first; sinus arrhythmia stays below the second.</summary>
    public const float LeastVariability = 0.045f, CertainVariability = 0.14f;

    /// <summary>Averaging leaves less than this of fibrillatory waves.</summary>
    private const double LeastPMicrovolts = 50;

    private const int Reach = 15, FewestIntervals = 4, AveragedBeats = 30;

    /// <summary>
    /// By beat, a low quantile of how far an interval lies from the nearer of the two before it, as a share of it.
    /// That stays small in bigeminy and among ectopic beats.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Variability(List<FoundBeat> beats, Intervals intervals)
    {
        var (changes, places, count) = (new float[beats.Count], new int[beats.Count], 0);
        for (var index = 2; index < beats.Count; index++)
        {
            var (here, last) = (intervals.Before(index), intervals.Before(index - 1));
            var earlier = intervals.Before(index - 2);
            places[index] = count;
            if (beats[index].Label == BeatLabel.Normal && beats[index - 1].Label == BeatLabel.Normal
                && beats[index - 2].Label == BeatLabel.Normal && !float.IsNaN(here + last + earlier))
            {
                changes[count++] = Math.Min(Math.Abs(here - last), Math.Abs(here - earlier)) / here;
            }
        }

        var running = Statistics.RunningQuantile(changes.AsSpan(0, count), Reach, 0.4);
        return Array.ConvertAll(places, place => count < FewestIntervals ? 0 : running[Math.Min(place, count - 1)]);
    }

    /// <summary>Where the variability alone leaves it open, a P wave before the beats shows a sinus rhythm.</summary>
    public static bool IsFibrillation(float variability, Recording recording, Rhythm rhythm) =>
        variability > CertainVariability || (variability > LeastVariability && !HasPWave(recording, rhythm));

    private static bool HasPWave(Recording recording, Rhythm rhythm)
    {
        var averager = new BeatAverager(recording, rhythm);
        return averager.Average(averager.NormalBeatsNearest(0, AveragedBeats), 350, 500) is { } beat
            && Delineator.Delineate(beat) is { P: { } wave }
            && Enumerable.Range(0, beat.LeadCount).Any(lead =>
                Math.Abs(At(lead, wave.PeakMs) - (At(lead, wave.OnsetMs) + At(lead, wave.EndMs)) / 2)
                    > Math.Max(LeastPMicrovolts, 4 * beat.NoiseMicrovolts(lead)));

        double At(int lead, double ms) => beat.MeanMicrovolts(lead, ms, ms);
    }
}
