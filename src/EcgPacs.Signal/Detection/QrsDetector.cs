using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>
/// Finds the QRS complexes of a segment across all leads. A first pass on the envelope alone teaches it the size and
/// shape of the beats and the noise between them; later passes use that.
/// </summary>
internal static class QrsDetector
{
    private const int Refinements = 1;

    /// <summary>The positions of the beats on the <see cref="Grid"/>. It leaves the channels' levels measured at them.</summary>
    public static double[] Detect(FilteredSegment segment)
    {
        var envelope = new ChannelMix(segment).Envelope();
        var beats = Choose(EnvelopePeaks(envelope, Troughs(envelope, segment.BlockCount), 0.3f));
        for (var pass = 0; pass < Refinements; pass++)
        {
            var gaps = Measure(segment, beats);
            var mix = new ChannelMix(segment);
            envelope = mix.Envelope();
            var matched = new MatchedFilter(segment, mix).Apply(beats);
            var candidates = EnvelopePeaks(envelope, Noise(gaps, envelope, 2.2f, segment), 0.25f);
            candidates.AddRange(MatchedPeaks(matched, envelope, Noise(gaps, Crests(matched), 1.5f, segment)));
            beats = Choose(candidates);
        }

        Measure(segment, beats);
        return beats;
    }

    private static double[] Choose(List<Candidate> candidates)
    {
        candidates.Sort((left, right) => left.Position.CompareTo(right.Position));
        return [.. BeatPath.Choose(candidates).Select(beat => beat.Position)];
    }

    private static Gaps Measure(FilteredSegment segment, double[] beats)
    {
        var gaps = new Gaps(beats, segment.FrameCount);
        foreach (var channel in segment.Channels)
        {
            channel.Measure(beats, gaps);
        }

        return gaps;
    }

    /// <summary>By block, the height that noise reaches: a multiple of its RMS between the beats.</summary>
    private static float[] Noise(Gaps gaps, float[] frames, float multiple, FilteredSegment segment)
    {
        var levels = new float[segment.BlockCount];
        gaps.RootMeanSquare(frames, levels, 0);
        Vectors.Mix(levels, multiple, levels, 0);
        return levels;
    }

    /// <summary>The same before any beat is known, from the lowest frames.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Troughs(float[] envelope, int blockCount)
    {
        var (levels, multiple) = (new float[blockCount], 2f);
        for (var block = 0; block < blockCount; block++)
        {
            var centre = block * Grid.BlockFrames + Grid.BlockFrames / 2;
            levels[block] = multiple * Statistics.Quantile(Statistics.Around(envelope, centre, Grid.BlockFrames), 0.2);
        }

        return levels;
    }

    /// <summary>The largest magnitude in each frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Crests(float[] samples)
    {
        var crests = new float[(samples.Length + Grid.FrameSamples - 1) / Grid.FrameSamples];
        for (var index = 0; index < samples.Length; index++)
        {
            ref var crest = ref crests[index / Grid.FrameSamples];
            crest = float.MaxNative(crest, Math.Abs(samples[index]));
        }

        return crests;
    }

    /// <summary>Candidates of any shape. They must stand above the noise, and above a share of the usual beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Candidate> EnvelopePeaks(float[] envelope, float[] noise, float leastHeight)
    {
        var candidates = new List<Candidate>();
        var (gain, most, top) = (5f, 6f, 1.3f);
        for (var frame = 1; frame < envelope.Length - 1; frame++)
        {
            var (before, height, after) = (envelope[frame - 1], envelope[frame], envelope[frame + 1]);
            if (height > before && height >= after)
            {
                var threshold = float.Hypot(leastHeight, noise[frame / Grid.BlockFrames]);
                var evidence = Math.Min(most, gain * MathF.Log(Math.Min(height, top) / threshold));
                if (evidence > -3)
                {
                    var position = (frame + Statistics.PeakOffset(before, height, after)) * Grid.FrameSamples - 0.5;
                    candidates.Add(new Candidate(position, height, evidence, IsUsual: false));
                }
            }
        }

        return candidates;
    }

    /// <summary>Candidates with the usual shape, which can be told from much larger noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Candidate> MatchedPeaks(float[] matched, float[] envelope, float[] noise)
    {
        var candidates = new List<Candidate>();
        var (gain, least, highest) = (5f, 0.2f, 0.6f);
        var (shape, top, usual) = (4f, 1f, 0.7f);
        for (var index = 1; index < matched.Length - 1; index++)
        {
            var (before, peak, after) = (matched[index - 1], matched[index], matched[index + 1]);
            if (peak > 0.08f && peak > before && peak >= after)
            {
                var offset = Statistics.PeakOffset(before, peak, after);
                peak += (float)offset * (after - before) / 4;
                var height = envelope[Math.Min((index + 2) / Grid.FrameSamples, envelope.Length - 1)] + 1e-6f;
                var threshold = Math.Min(highest, float.Hypot(least, noise[index / Grid.BlockSamples]));
                var likeness = Math.Min(1, peak / height);
                var evidence = gain * MathF.Log(Math.Min(peak, top) / threshold) + shape * (likeness - 0.8f);
                if (evidence > -3)
                {
                    candidates.Add(new Candidate(index + offset, height, evidence, likeness > usual));
                }
            }
        }

        return candidates;
    }
}
