using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>One frequency band of one lead on the <see cref="Grid"/>, with its signal and noise over time.</summary>
internal sealed class Channel
{
    /// <summary>Keeps ratios finite on a lead with no signal at all.</summary>
    private const float LeastAmplitude = 1e-4f;

    private readonly bool[] isOff;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Channel(float[] samples, bool[] isOff)
    {
        (Samples, this.isOff) = (samples, isOff);
        Envelope = EnvelopeOf(samples);
        (Signal, Noise) = (new float[isOff.Length], new float[isOff.Length]);

        // Before any beat is known, the tallest frames stand for the beats and the lowest for the noise.
        for (var block = 0; block < isOff.Length; block++)
        {
            (Noise[block], Signal[block]) = Vectors.Range(Grid.Block(Envelope, block, Grid.BlockFrames));
        }

        var (tallest, lowest) = ((float[])Signal.Clone(), (float[])Noise.Clone());
        var (reach, gain) = (2, 2f);
        for (var block = 0; block < isOff.Length; block++)
        {
            Signal[block] = Vectors.Range(Statistics.Around(tallest, block, reach)).Max;
            Noise[block] = gain * Vectors.Mean(Statistics.Around(lowest, block, 2)) + LeastAmplitude;
        }

        Signal = RunningLevel(Signal, block => block, 12, 0.35f);
    }

    /// <summary>The band-passed samples in microvolts.</summary>
    public float[] Samples { get; }

    /// <summary>Their RMS over about 100 ms, by frame.</summary>
    public float[] Envelope { get; }

    /// <summary>The envelope of a usual beat, by block; above 0.</summary>
    public float[] Signal { get; private set; }

    /// <summary>The envelope between the beats, by block; above 0.</summary>
    public float[] Noise { get; }

    /// <summary>The ratio of signal to noise amplitude in a block; 0 while the lead is off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Clarity(int block) => isOff[block] ? 0 : Signal[block] / Noise[block];

    /// <summary>Measures the levels anew, at and between known beats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(double[] beats, Gaps gaps)
    {
        var heights = new float[beats.Length];
        for (var beat = 0; beat < beats.Length; beat++)
        {
            var frame = Math.Min((int)(beats[beat] / Grid.FrameSamples), Envelope.Length - 1);
            heights[beat] = Math.Max(Envelope[frame], Envelope[Math.Min(frame + 1, Envelope.Length - 1)]);
        }

        Signal = RunningLevel(heights, beat => Grid.BlockAt(beats[beat]), 10, 0.4f);
        gaps.RootMeanSquare(Envelope, Noise, LeastAmplitude);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] EnvelopeOf(ReadOnlySpan<float> samples)
    {
        var envelope = new float[(samples.Length + Grid.FrameSamples - 1) / Grid.FrameSamples];
        var (earlier, before, here) = (0f, 0f, 0f);
        for (var frame = -1; frame < envelope.Length; frame++)
        {
            var (start, after) = ((frame + 1) * Grid.FrameSamples, 0f);
            if (start + Grid.FrameSamples <= samples.Length)
            {
                var quad = System.Numerics.Vector4.Create(samples.Slice(start, Grid.FrameSamples));
                after = quad.LengthSquared();
            }

            if (frame >= 0)
            {
                envelope[frame] = MathF.Sqrt((earlier + 2 * (before + here) + after) / (6 * Grid.FrameSamples));
            }

            (earlier, before, here) = (before, here, after);
        }

        return envelope;
    }

    /// <summary>By block, a running quantile of those heights that were measured while the lead was on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] RunningLevel(float[] heights, Func<int, int> blockOf, int reach, double share)
    {
        var (kept, blocks, count) = (new float[heights.Length], new int[heights.Length], 0);
        for (var index = 0; index < heights.Length; index++)
        {
            (kept[count], blocks[count]) = (heights[index], blockOf(index));
            count += isOff[blocks[count]] ? 0 : 1;
        }

        var running = Statistics.RunningQuantile(kept.AsSpan(0, count), reach, share);
        var levels = new float[isOff.Length];
        for (int block = 0, next = 0; block < levels.Length; block++)
        {
            while (next < count - 1 && blocks[next] < block)
            {
                next++;
            }

            levels[block] = LeastAmplitude + (count > 0 ? running[next] : 0);
        }

        return levels;
    }
}
