using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>The intervals around each beat, against those of the underlying rhythm.</summary>
internal sealed class Intervals
{
    private const int Reach = 6;

    private readonly float[] before;
    private readonly float[] usual;

    /// <summary>
    /// Takes the underlying rhythm from neighbours that both pass a test, or from all if there are few.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Intervals(List<FoundBeat> beats, Predicate<FoundBeat> isOfRhythm)
    {
        (before, usual) = (new float[beats.Count + 1], new float[beats.Count]);
        Array.Fill(before, float.NaN);
        for (var index = 1; index < beats.Count; index++)
        {
            before[index] = beats[index].StartsRun
                ? float.NaN
                : (float)(beats[index].TimeSeconds - beats[index - 1].TimeSeconds);
        }

        Span<float> near = stackalloc float[2 * Reach + 1];
        for (int start = 0, end = 1; start < beats.Count; start = end++)
        {
            while (end < beats.Count && !beats[end].StartsRun)
            {
                end++;
            }

            for (var index = start; index < end; index++)
            {
                var (first, last, count) = (Math.Max(start + 1, index - Reach), Math.Min(end - 1, index + Reach), 0);
                for (var other = first; other <= last; other++)
                {
                    near[count] = before[other];
                    count += isOfRhythm(beats[other]) && isOfRhythm(beats[other - 1]) ? 1 : 0;
                }

                usual[index] = count >= 3 ? Statistics.Quantile(near[..count], 0.5)
                    : last >= first ? Vectors.Mean(before.AsSpan(first..(last + 1)))
                    : float.NaN;
            }
        }
    }

    /// <summary>The seconds since the beat before; NaN if unknown.</summary>
    public float Before(int beat) => before[beat];

    /// <summary>The interval of the underlying rhythm in seconds; NaN if unknown.</summary>
    public float Usual(int beat) => usual[beat];

    /// <summary>The interval before a beat over the usual one: below 1 if it is early, and 1 if unknown.</summary>
    public float Timing(int beat) => OrOne(before[beat] / usual[beat]);

    /// <summary>The same for the interval after it: above 1 if a pause follows.</summary>
    public float Pause(int beat) => OrOne(before[beat + 1] / usual[beat]);

    private static float OrOne(float ratio) => float.IsNaN(ratio) ? 1 : ratio;
}
