using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>A peak that may be a beat.</summary>
/// <param name="Position">Where it is on the <see cref="Grid"/>.</param>
/// <param name="Height">The envelope there, in which a usual beat is 1.</param>
/// <param name="Evidence">Like a log likelihood ratio: above 0 if it looks more like a beat than not.</param>
/// <param name="IsUsual">Whether it has the shape of the usual beat.</param>
internal sealed record Candidate(double Position, float Height, float Evidence, bool IsUsual);

/// <summary>
/// Turns peaks into candidates. The evidence for each grows with the logarithm of its height over a threshold.
/// </summary>
/// <param name="heights">The mixed envelope by frame, with no limit on any channel.</param>
internal sealed class Candidates(float[] heights)
{
    /// <summary>The evidence for a peak that is e times its threshold.</summary>
    public const float EvidencePerLog = 5;

    /// <summary>The height of a complex is the greatest within this many frames.</summary>
    private const int ComplexFrames = 3;

    /// <summary>No rhythm makes up for less evidence than this.</summary>
    private const float LeastEvidence = -3;

    /// <summary>A peak is no likelier a beat for being taller than this many usual beats.</summary>
    private const float TallestCounted = 1.3f;

    /// <summary>A peak must be this many times taller than the P or T wave that is due at its place.</summary>
    private const float EchoMultiple = 1.6f;

    /// <summary>
    /// The threshold for the usual shape stays between these shares of a usual beat, whatever the noise.
    /// </summary>
    private const float LeastMatch = 0.2f;

    private const float MostMatch = 0.65f;

    /// <summary>The share of a peak that the template explains: from this on it has the usual shape.</summary>
    private const float UsualLikeness = 0.8f;

    private const float EvidencePerLikeness = 3;

    /// <summary>A true template gives no more than this times the envelope; one that does is too small.</summary>
    private const float LargestGain = 1.5f;

    /// <summary>A peak that is taller than this in the low band does not have the usual shape.</summary>
    private const float TallestUsual = 1.6f;

    /// <summary>
    /// Candidates of any shape. They must stand above a least height, the noise, and the P and T waves.
    /// </summary>
    /// <param name="envelope">By frame.</param>
    /// <param name="noise">By block, the height that noise reaches.</param>
    /// <param name="leastHeight">The threshold without noise, as a share of a usual beat.</param>
    /// <param name="echoes">Where P and T waves are due.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Candidate> OfAnyShape(float[] envelope, float[] noise, float leastHeight, Echoes echoes)
    {
        var candidates = new List<Candidate>();
        for (var frame = 1; frame < envelope.Length - 1; frame++)
        {
            var (before, height, after) = (envelope[frame - 1], envelope[frame], envelope[frame + 1]);
            if (height > before && height >= after && height > leastHeight / 2)
            {
                var position = (frame + Statistics.PeakOffset(before, height, after)) * Grid.FrameSamples - 0.5;
                var echo = EchoMultiple * echoes.HeightAt(envelope, position);
                var threshold = Math.Max(echo, float.Hypot(leastHeight, noise[frame / Grid.BlockFrames]));
                var evidence = EvidencePerLog * MathF.Log(Math.Min(height, TallestCounted) / threshold);
                if (evidence > LeastEvidence)
                {
                    candidates.Add(new Candidate(position, HeightAt(frame), evidence, IsUsual: false));
                }
            }
        }

        return candidates;
    }

    /// <summary>Candidates with the usual shape, which can be told from much larger noise.</summary>
    /// <param name="matched">The output of the matched filter, by sample.</param>
    /// <param name="lowBand">The envelope of the low band by frame, which gives away a broad look-alike.</param>
    /// <param name="noise">By block, the height that noise reaches in the matched filter.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<Candidate> OfUsualShape(float[] matched, float[] lowBand, float[] noise)
    {
        var candidates = new List<Candidate>();
        for (var index = 1; index < matched.Length - 1; index++)
        {
            var (before, peak, after) = (matched[index - 1], matched[index], matched[index + 1]);
            if (peak > LeastMatch / 2 && peak > before && peak >= after)
            {
                var offset = Statistics.PeakOffset(before, peak, after);
                peak += (float)offset * (after - before) / 4;
                var frame = Math.Min((index + Grid.FrameSamples / 2) / Grid.FrameSamples, heights.Length - 1);
                var threshold = Math.Min(MostMatch, float.Hypot(LeastMatch, noise[index / Grid.BlockSamples]));
                var likeness =
                    Math.Min(1, Math.Min(peak / (heights[frame] + 1e-6f), LargestGain * heights[frame] / peak));
                var evidence = EvidencePerLog * MathF.Log(Math.Min(peak, 1) / threshold)
                    + EvidencePerLikeness * (likeness - UsualLikeness);
                if (evidence > LeastEvidence)
                {
                    var isUsual = likeness > UsualLikeness && lowBand[frame] < TallestUsual;
                    candidates.Add(new Candidate(index + offset, HeightAt(frame), evidence, isUsual));
                }
            }
        }

        return candidates;
    }

    /// <summary>
    /// Of candidates in time order, those that are not part of a clear usual beat. It shortens the search.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Candidate> WithoutFlanks(Candidate[] candidates)
    {
        const float ClearEvidence = 6, ComplexSamples = 0.12f * Grid.RateHz;
        var (kept, clear) = (new List<Candidate>(), default(Candidate));
        foreach (var candidate in candidates)
        {
            var isClear = candidate.IsUsual && candidate.Evidence >= ClearEvidence;
            if (candidate.Position - clear?.Position < ComplexSamples
                && !(isClear && candidate.Evidence > clear!.Evidence))
            {
                continue;
            }

            while (isClear && kept.Count > 0 && candidate.Position - kept[^1].Position < ComplexSamples)
            {
                kept.RemoveAt(kept.Count - 1);
            }

            kept.Add(candidate);
            clear = isClear ? candidate : clear;
        }

        return kept;
    }

    private float HeightAt(int frame) => Vectors.Range(heights.Around(frame, ComplexFrames)).Max;
}
