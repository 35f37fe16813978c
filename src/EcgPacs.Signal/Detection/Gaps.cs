using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>The frames between the QRS complexes, in which noise is measured.</summary>
internal sealed class Gaps
{
    /// <summary>A complex spreads this many samples in an envelope, or this share of a short interval.</summary>
    private const double ComplexReach = 17, ComplexShare = 0.38;

    /// <summary>The median is over this many frames to either side, enough to outlast a run of missed beats.</summary>
    private const int MedianReach = 60;

    /// <summary>The weight of the median in its geometric mean with the RMS.</summary>
    private const float MedianShare = 0.7f;

    /// <summary>1 in a gap and next to 0 in a complex, so that a block without any gap still gets a level.</summary>
    private readonly float[] weights;

    private readonly float[] totals;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Gaps(double[] beats, int frameCount)
    {
        weights = new float[frameCount];
        Array.Fill(weights, 1);
        for (var beat = 0; beat < beats.Length; beat++)
        {
            var before = beat > 0
                ? Math.Min(ComplexReach, ComplexShare * (beats[beat] - beats[beat - 1]))
                : ComplexReach;
            var after = beat + 1 < beats.Length
                ? Math.Min(ComplexReach, ComplexShare * (beats[beat + 1] - beats[beat]))
                : ComplexReach;
            var first = Math.Max(0, (int)Math.Ceiling((beats[beat] - before) / Grid.FrameSamples));
            var last = Math.Min(frameCount - 1, (int)((beats[beat] + after) / Grid.FrameSamples));
            weights.AsSpan(first..(last + 1)).Fill(1e-6f);
        }

        totals = new float[(frameCount + Grid.BlockFrames - 1) / Grid.BlockFrames];
        for (var block = 0; block < totals.Length; block++)
        {
            var frames = Grid.Block(weights, block, Grid.BlockFrames);
            totals[block] = Vectors.Mean(frames) * frames.Length;
        }
    }

    /// <summary>Sets each block's level to a floor plus the RMS of the frames in the gaps in and next to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RootMeanSquare(float[] frames, float[] levels, float floor)
    {
        Span<float> squares = stackalloc float[Grid.BlockFrames];
        var sums = new float[totals.Length];
        for (var block = 0; block < sums.Length; block++)
        {
            var values = Grid.Block(frames, block, Grid.BlockFrames);
            squares.Clear();
            Vectors.AddSquares(squares[..values.Length], values, 1);
            sums[block] = Vectors.Dot(Grid.Block(weights, block, Grid.BlockFrames), squares);
        }

        for (var block = 0; block < sums.Length; block++)
        {
            levels[block] = floor + MathF.Sqrt(Near(sums, block) / Near(totals, block));
        }
    }

    /// <summary>
    /// By block, the level of noise in a detection function: between its RMS, which sees bursts, and its median, which
    /// a missed beat does not raise.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Level(float[] frames)
    {
        var (inGaps, middles, count) = (new float[frames.Length], new int[totals.Length], 0);
        for (var frame = 0; frame < frames.Length; frame++)
        {
            middles[frame / Grid.BlockFrames] += frame % Grid.BlockFrames == Grid.BlockFrames / 2 ? count : 0;
            inGaps[count] = frames[frame];
            count += weights[frame] == 1 ? 1 : 0;
        }

        var medians = Statistics.RunningQuantile(inGaps.AsSpan(0, count), MedianReach, 0.5);
        var levels = new float[totals.Length];
        RootMeanSquare(frames, levels, 0);
        for (var block = 0; block < levels.Length && count > 0; block++)
        {
            var median = medians[block == levels.Length - 1 ? count - 1 : Math.Min(middles[block], count - 1)];
            levels[block] = MathF.Pow(median, MedianShare) * MathF.Pow(levels[block], 1 - MedianShare);
        }

        return levels;
    }

    /// <summary>A sum over five blocks under a bell-shaped window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Near(float[] values, int block)
    {
        var last = values.Length - 1;
        return 1.3f * values[block] + values[Math.Max(block - 1, 0)] + values[Math.Min(block + 1, last)]
            + 0.3f * (values[Math.Max(block - 2, 0)] + values[Math.Min(block + 2, last)]);
    }
}
