using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>The frames between the QRS complexes, in which noise is measured.</summary>
internal sealed class Gaps
{
    /// <summary>A complex spreads this many samples in an envelope, or this share of a short interval.</summary>
    private const double ComplexReach = 17;

    private const double ComplexShare = 0.38;

    /// <summary>1 in a gap and next to 0 in a complex, so that a block without any gap still gets a level.</summary>
    private readonly float[] weights;

    private readonly float[] totals;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Gaps(double[] beats, int frameCount)
    {
        weights = new float[frameCount];
        Array.Fill(weights, 1);
        var (reach, share) = (ComplexReach, ComplexShare);
        for (var beat = 0; beat < beats.Length; beat++)
        {
            var before = beat > 0 ? Math.Min(reach, share * (beats[beat] - beats[beat - 1])) : reach;
            var after = beat + 1 < beats.Length ? Math.Min(reach, share * (beats[beat + 1] - beats[beat])) : reach;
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

        var far = 0.3f;
        for (var block = 0; block < sums.Length; block++)
        {
            levels[block] = floor + MathF.Sqrt(Near(sums, block, far) / Near(totals, block, far));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Near(float[] values, int block, float far)
    {
        var last = values.Length - 1;
        return 1.3f * values[block] + values[Math.Max(block - 1, 0)] + values[Math.Min(block + 1, last)]
            + far * (values[Math.Max(block - 2, 0)] + values[Math.Min(block + 2, last)]);
    }
}
