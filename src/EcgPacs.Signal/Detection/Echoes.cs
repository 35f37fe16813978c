using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>
/// Tells P and T waves from beats: they recur at the same distance from each usual beat, and an ectopic beat does not.
/// </summary>
/// <param name="beats">The positions of the beats that clearly have the usual shape, rising.</param>
/// <param name="sampleCount">The length of the segment.</param>
internal sealed class Echoes(double[] beats, int sampleCount)
{
    private const int Neighbours = 3;

    /// <summary>
    /// A T wave peaks within this many samples after its beat, and a P wave within this many before it.
    /// </summary>
    private const double TReach = 0.42 * Grid.RateHz, PReach = 0.25 * Grid.RateHz;

    private readonly double[] usualBeats = WithNeighboursOutside(beats, sampleCount);

    /// <summary>
    /// The height that an envelope has at this place around the neighbouring beats; 0 far from any beat.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float HeightAt(float[] envelope, double position)
    {
        const double OwnComplex = 0.12 * Grid.RateHz;
        var next = usualBeats.FirstFrom(position);
        var after = next > 0 ? position - usualBeats[next - 1] : double.MaxValue;
        var before = next < usualBeats.Length ? usualBeats[next] - position : double.MaxValue;
        return Math.Min(after, before) < OwnComplex ? 0
            : after < TReach ? Around(envelope, next - 1, after)
            : before < PReach ? Around(envelope, next, -before)
            : 0;
    }

    /// <summary>Adds the beats that were due just outside the segment, whose waves may reach into it.</summary>
    private static double[] WithNeighboursOutside(double[] beats, int sampleCount)
    {
        const double Margin = 0.05 * Grid.RateHz;
        return beats.Length < 2 ? beats :
        [
            Math.Min(2 * beats[0] - beats[1], Math.Min(Margin, beats[0])),
            .. beats,
            Math.Max(2 * beats[^1] - beats[^2], Math.Max(sampleCount - Margin, beats[^1])),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Around(float[] envelope, int beat, double distance)
    {
        Span<float> heights = stackalloc float[2 * Neighbours];
        var count = 0;
        var last = Math.Min(beat + Neighbours, usualBeats.Length - 1);
        for (var other = Math.Max(0, beat - Neighbours); other <= last; other++)
        {
            var position = usualBeats[other] + distance;
            var frame = (int)Math.Round(position / Grid.FrameSamples);
            var isOnNextBeat = other + 1 < usualBeats.Length && usualBeats[other + 1] - position < 0.1 * Grid.RateHz;
            if (other != beat && frame >= 0 && frame < envelope.Length && !isOnNextBeat)
            {
                heights[count++] = envelope[frame];
            }
        }

        return Statistics.Quantile(heights[..count], 0.4);
    }
}
