using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>The frames between the QRS complexes, in which noise is measured.</summary>
internal sealed class Gaps
{
    /// <summary>A complex spreads this many samples in an envelope, or this share of a short interval.</summary>
    private const double ComplexReach = 17, ComplexShare = 0.38;

    /// <summary>The median is over this many frames to either side, enough to outlast a run of missed beats.</summary>
    private const int MedianReach = 60;

    /// <summary>Neighbouring frames are much alike, so the median takes only one in this many.</summary>
    private const int MedianStride = 4;

    /// <summary>The weight of the median in its geometric mean with the RMS.</summary>
    private const float MedianShare = 0.7f;

    /// <summary>1 in a gap and next to 0 in a complex, so that a block without any gap still gets a level.</summary>
    private readonly float[] weights;

    private readonly float[] totals;

    /// <summary>The frames that the median takes.</summary>
    private readonly List<int> sampled = [];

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

        for (int frame = 0, count = 0; frame < frameCount; frame++)
        {
            if (weights[frame] == 1 && count++ % MedianStride == 0)
            {
                sampled.Add(frame);
            }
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
        var sums = new float[totals.Length];
        for (var block = 0; block < sums.Length; block++)
        {
            var values = Grid.Block(frames, block, Grid.BlockFrames);
            var shares = Grid.Block(weights, block, Grid.BlockFrames)[..values.Length];
            var (squares, frame) = (Vector<float>.Zero, 0);
            for (; frame <= values.Length - Vector<float>.Count; frame += Vector<float>.Count)
            {
                squares += Vectors.Load(values, frame) * Vectors.Load(values, frame) * Vectors.Load(shares, frame);
            }

            for (sums[block] = Vector.Sum(squares); frame < values.Length; frame++)
            {
                sums[block] += values[frame] * values[frame] * shares[frame];
            }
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
        var inGaps = new float[sampled.Count];
        for (var index = 0; index < inGaps.Length; index++)
        {
            inGaps[index] = frames[sampled[index]];
        }

        var medians = Statistics.RunningQuantile(inGaps, MedianReach / MedianStride, 0.5);
        var levels = new float[totals.Length];
        RootMeanSquare(frames, levels, 0);
        for (int block = 0, next = 0; block < levels.Length && medians.Length > 0; block++)
        {
            while (next < medians.Length - 1 && sampled[next] < (block + 0.5) * Grid.BlockFrames)
            {
                next++;
            }

            levels[block] = MathF.Pow(medians[next], MedianShare) * MathF.Pow(levels[block], 1 - MedianShare);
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
