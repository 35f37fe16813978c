using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgPacs.Signal;

/// <summary>
/// The noise variance of each beat: the power of what is left of its outline once the mean outline of the beats
/// around it is taken away. Bailón takes the power above 15 Hz, but electrode motion, which harms the ST level most,
/// lies below that.
/// </summary>
internal static class BeatNoise
{
    public const double StartSeconds = -0.15, EndSeconds = 0.27;

    private const double BinWidthSeconds = 0.02;
    private const int BeatsInBlock = 10, BlocksOnEachSide = 2;
    private const int Rounds = 2;

    /// <summary>Beats quieter than about 5 µV weigh the same.</summary>
    private const float FloorSquareMicrovolts = 25;

    /// <summary>The centres of an outline's 16 bins in ms. They skip the QRS, which varies with breathing.</summary>
    private static readonly Vector512<float> BinsMs =
        Vector512.Create(-140f, -120, -100, -80, -60, 60, 80, 100, 120, 140, 160, 180, 200, 220, 240, 260);

    /// <summary>Sets the weight of each beat of an unbroken stretch to 1 / its noise variance.</summary>
    public static void Weigh(NormalBeats normal, int leadIndex, ReadOnlySpan<BeatBaseline> beats, Span<float> weights)
    {
        var rented = ArrayPool<Vector512<float>>.Shared.Rent(beats.Length);
        var outlines = rented.AsSpan(0, beats.Length);
        Outline(normal, leadIndex, beats, outlines);

        // Each round's weights give the next a cleaner mean outline.
        weights.Fill(1);
        for (var round = 0; round < Rounds; round++)
        {
            Reweigh(outlines, weights);
        }

        ArrayPool<Vector512<float>>.Shared.Return(rented);
        CapAtTheUsual(weights);
    }

    /// <summary>For the few samples of a window, which wider vectors would leave to a slow tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(ReadOnlySpan<float> values)
    {
        var sums = Vector128<float>.Zero;
        for (; values.Length >= Vector128<float>.Count; values = values[Vector128<float>.Count..])
        {
            sums += Vector128.Create(values);
        }

        var sum = Vector128.Sum(sums);
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Outline(
        NormalBeats normal, int leadIndex, ReadOnlySpan<BeatBaseline> beats, Span<Vector512<float>> outlines)
    {
        var rateHz = normal.Context.Recording.SamplingRateHz;
        var width = Math.Max(1, (int)Math.Round(BinWidthSeconds * rateHz));
        var sinceKnot = BinsMs / 1000 - Vector512.Create((float)normal.KnotSeconds);
        Span<float> sums = stackalloc float[Vector512<float>.Count];
        Span<int> offsets = stackalloc int[sums.Length];
        for (var bin = 0; bin < offsets.Length; bin++)
        {
            offsets[bin] = (int)Math.Round(BinsMs[bin] / 1000 * rateHz - (width - 1) / 2.0);
        }

        for (var index = 0; index < beats.Length; index++)
        {
            var segment = normal.Segments[beats[index].Index];
            var samples = segment.Microvolts(leadIndex);
            var mark = (int)((normal.Beats[beats[index].Index].TimeSeconds - segment.StartSeconds) * rateHz + 0.5);
            for (var bin = 0; bin < sums.Length; bin++)
            {
                sums[bin] = Sum(samples.Slice(Math.Clamp(mark + offsets[bin], 0, samples.Length - width), width));
            }

            outlines[index] = Vector512.Create<float>(sums) * (1f / width) - beats[index].At(sinceKnot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Reweigh(ReadOnlySpan<Vector512<float>> outlines, Span<float> weights)
    {
        var blocks = new (Vector512<float> Sum, float Weight)[(outlines.Length + BeatsInBlock - 1) / BeatsInBlock];
        for (var beat = 0; beat < outlines.Length; beat++)
        {
            blocks[beat / BeatsInBlock].Sum += weights[beat] * outlines[beat];
            blocks[beat / BeatsInBlock].Weight += weights[beat];
        }

        for (var block = 0; block < blocks.Length; block++)
        {
            var (sum, weight) = (Vector512<float>.Zero, 0f);
            var last = Math.Min(blocks.Length - 1, block + BlocksOnEachSide);
            for (var near = Math.Max(0, block - BlocksOnEachSide); near <= last; near++)
            {
                (sum, weight) = (sum + blocks[near].Sum, weight + blocks[near].Weight);
            }

            var (mean, end) = (sum / weight, Math.Min(outlines.Length, (block + 1) * BeatsInBlock));
            for (var beat = block * BeatsInBlock; beat < end; beat++)
            {
                var residue = outlines[beat] - mean;
                weights[beat] = 1 / (Vector512.Dot(residue, residue) / Vector512<float>.Count + FloorSquareMicrovolts);
            }
        }
    }

    /// <summary>
    /// No beat weighs more than the median of its block. Under steady noise a quiet beat is quiet by chance, and
    /// even weights let rhythmic motion cancel.
    /// </summary>
    private static void CapAtTheUsual(Span<float> weights)
    {
        for (var start = 0; start < weights.Length; start += BeatsInBlock)
        {
            var block = weights[start..Math.Min(weights.Length, start + BeatsInBlock)];
            var median = Statistics.Quantile(block, 0.5);
            foreach (ref var weight in block)
            {
                weight = float.MinNative(weight, median);
            }
        }
    }
}
