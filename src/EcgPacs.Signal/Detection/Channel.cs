using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>One frequency band of one lead on the <see cref="Grid"/>, with its signal and noise over time.</summary>
internal sealed class Channel
{
    /// <summary>Keeps ratios finite on a lead with no signal at all.</summary>
    private const float LeastAmplitude = 1e-4f;

    /// <summary>
    /// The size of a usual beat is a low quantile, since ectopic beats and artefacts tend to be larger.
    /// </summary>
    private const double UsualQuantile = 0.3;

    /// <summary>It is taken over this many blocks or beats to either side, anew after this many.</summary>
    private const int LevelReach = 14, LevelStride = 8;

    /// <summary>The blocks above this quantile of clarity show the true size of the beats.</summary>
    private const double ClearQuantile = 0.8;

    private readonly bool[] isOff;

    /// <summary>
    /// By block, the most that a beat nearby can measure. A lead that falls silent is quiet, but not clear.
    /// </summary>
    private readonly float[] ceiling;

    public Channel(float[] samples, bool[] isOff)
        : this(samples, Envelopes.RootMeanSquare(samples), isOff)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Channel(float[] samples, float[] envelope, bool[] isOff)
    {
        (Samples, Envelope, this.isOff) = (samples, envelope, isOff);
        (Signal, Noise, ceiling) = (new float[isOff.Length], new float[isOff.Length], new float[isOff.Length]);
        var (lowest, tallest) = (new float[isOff.Length], new float[isOff.Length]);
        for (var block = 0; block < isOff.Length; block++)
        {
            (lowest[block], tallest[block]) = Vectors.Range(Grid.Block(Envelope, block, Grid.BlockFrames));
        }

        // Before any beat is known, the tallest frame of 2.5 s stands for a beat, and twice the lowest for the noise.
        for (var block = 0; block < isOff.Length; block++)
        {
            Signal[block] = Vectors.Range(tallest.Around(block, 2)).Max;
            Noise[block] = 2 * Vectors.Mean(lowest.Around(block, 2)) + LeastAmplitude;
            ceiling[block] = 1.5f * Vectors.Range(tallest.Around(block, 1)).Max + LeastAmplitude;
        }

        Signal = RunningLevel(Signal, block => block);
        DiscountArtefacts();
    }

    /// <summary>The band-passed samples in microvolts; empty if only the envelope is kept.</summary>
    public float[] Samples { get; }

    /// <summary>Its size in microvolts, by frame.</summary>
    public float[] Envelope { get; }

    /// <summary>The envelope of a usual beat, by block; above 0.</summary>
    public float[] Signal { get; private set; }

    /// <summary>The envelope between the beats, by block; above 0.</summary>
    public float[] Noise { get; }

    /// <summary>The ratio of signal to noise amplitude in a block; 0 while the lead is off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Clarity(int block) => isOff[block] ? 0 : float.MinNative(Signal[block], ceiling[block]) / Noise[block];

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

        Signal = RunningLevel(heights, beat => Grid.BlockAt(beats[beat]));
        gaps.RootMeanSquare(Envelope, Noise, LeastAmplitude);
        DiscountArtefacts();
    }

    /// <summary>
    /// Where the beats seem to grow while the channel gets much less clear, artefacts were taken for beats. The size
    /// from its clearest stretches stands in there, and the excess counts as noise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DiscountArtefacts()
    {
        var (clarity, sizes, count) = (new float[Signal.Length], new float[Signal.Length], 0);
        for (var block = 0; block < clarity.Length; block++)
        {
            clarity[block] = Clarity(block);
        }

        var clear = Statistics.Quantile(clarity, ClearQuantile);
        for (var block = 0; block < clarity.Length; block++)
        {
            sizes[count] = Signal[block];
            count += clarity[block] >= clear ? 1 : 0;
        }

        var trueSize = Statistics.Quantile(sizes.AsSpan(0, count), 0.5);
        for (var block = 0; block < clarity.Length; block++)
        {
            if (clarity[block] < clear / 2 && Signal[block] > trueSize)
            {
                Noise[block] = float.Hypot(Noise[block], Signal[block] - trueSize);
                Signal[block] = trueSize;
            }
        }
    }

    /// <summary>By block, a running quantile of those heights that were measured while the lead was on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] RunningLevel(float[] heights, Func<int, int> blockOf)
    {
        var (kept, blocks, count) = (new float[heights.Length], new int[heights.Length], 0);
        for (var index = 0; index < heights.Length; index++)
        {
            (kept[count], blocks[count]) = (heights[index], blockOf(index));
            count += isOff[blocks[count]] ? 0 : 1;
        }

        // The level changes slowly, so it is taken at every few heights only.
        var running = new float[(count + LevelStride - 1) / LevelStride];
        for (var index = 0; index < running.Length; index++)
        {
            var near = Statistics.Around(kept.AsSpan(0, count), index * LevelStride + LevelStride / 2, LevelReach);
            running[index] = Statistics.Quantile(near, UsualQuantile);
        }

        var levels = new float[isOff.Length];
        for (int block = 0, next = 0; block < levels.Length; block++)
        {
            while (next < count - 1 && blocks[next] < block)
            {
                next++;
            }

            levels[block] = LeastAmplitude + (count > 0 ? running[next / LevelStride] : 0);
        }

        return levels;
    }
}
