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
    private const int Rounds = 3;

    /// <summary>Beats quieter than about 5 µV weigh the same.</summary>
    private const float FloorSquareMicrovolts = 25;

    /// <summary>The centres of an outline's 16 bins. They skip the QRS complex, which varies with breathing.</summary>
    private static readonly float[] Centres =
        [-0.14f, -0.12f, -0.10f, -0.08f, -0.06f, 0.06f, 0.08f, 0.10f, 0.12f, 0.14f, 0.16f, 0.18f, 0.20f, 0.22f, 0.24f, 0.26f];

    public static Vector512<float> BinSeconds => Vector512.Create(Centres);

    public static Vector512<float> Outline(ReadOnlySpan<float> samples, double beatSeconds, double rateHz)
    {
        Span<float> means = stackalloc float[Vector512<float>.Count];
        var width = Math.Max(1, (int)Math.Round(BinWidthSeconds * rateHz));
        for (var bin = 0; bin < means.Length; bin++)
        {
            var first = (int)((beatSeconds + Centres[bin]) * rateHz - width / 2.0 + 1);
            means[bin] = Vectors.Mean(samples.Slice(Math.Clamp(first, 0, samples.Length - width), width));
        }

        return Vector512.Create<float>(means);
    }

    /// <summary>Sets each weight to 1 / noise variance. Each round's weights give the next a cleaner mean.</summary>
    public static void Weigh(Vector512<float>[] outlines, Span<float> weights)
    {
        weights.Fill(1);
        var blocks = new (Vector512<float> Sum, float Weight)[(outlines.Length + BeatsInBlock - 1) / BeatsInBlock];
        for (var round = 0; round < Rounds; round++)
        {
            Array.Clear(blocks);
            for (var beat = 0; beat < outlines.Length; beat++)
            {
                blocks[beat / BeatsInBlock].Sum += weights[beat] * outlines[beat];
                blocks[beat / BeatsInBlock].Weight += weights[beat];
            }

            for (var block = 0; block < blocks.Length; block++)
            {
                var (sum, weight) = (Vector512<float>.Zero, 0f);
                foreach (var near in blocks.AsSpan(
                    Math.Max(0, block - BlocksOnEachSide)..Math.Min(blocks.Length, block + BlocksOnEachSide + 1)))
                {
                    (sum, weight) = (sum + near.Sum, weight + near.Weight);
                }

                for (var beat = block * BeatsInBlock; beat < Math.Min(outlines.Length, (block + 1) * BeatsInBlock); beat++)
                {
                    var residue = outlines[beat] - sum / weight;
                    weights[beat] = 1 / (Vector512.Dot(residue, residue) / Vector512<float>.Count + FloorSquareMicrovolts);
                }
            }
        }
    }
}
