using System.Numerics.Tensors;
using EcgPacs.Sdk;

namespace EcgPacs.Validation.St;

/// <summary>The noise records of nstdb: muscle (ma), electrode motion (em) and baseline wander (bw).</summary>
internal sealed class RealNoise
{
    private readonly Dictionary<string, Recording> records = ((string[])["ma", "em", "bw"])
        .ToDictionary(name => name, name => PublicData.Read(PublicData.PathOf("nstdb", $"{name}.hea")));

    /// <summary>Records joined by "+" are mixed at equal power. Wander alone would be too easy.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["ma", "em", "ma+em+bw"];

    public double RateHz => records["ma"].SamplingRateHz;

    /// <summary>The kinds in turn.</summary>
    public static string Kind(int turn) => Kinds[turn % Kinds.Count];

    /// <summary>Adds its own random stretch of noise to each lead of a recording of one segment at this rate.</summary>
    public Recording AddTo(Recording clean, string kind, double rmsMicrovolts, int seed)
    {
        var (random, signal) = (new Random(seed), clean.Segments.Single());
        var leads = clean.Leads.Select((_, lead) =>
        {
            var (sum, part) = (new float[signal.SampleCount], new float[signal.SampleCount]);
            foreach (var noise in kind.Split('+').Select(name => records[name].Segments[0]))
            {
                noise.Microvolts(random.Next(2)).Slice(random.Next(noise.SampleCount - sum.Length), sum.Length)
                    .CopyTo(part);
                AddAt(1, part, sum);
            }

            signal.Microvolts(lead).CopyTo(part);
            AddAt(rmsMicrovolts, sum, part);
            return new ReadOnlyMemory<float>(part);
        });
        return new Recording(RateHz, clean.Leads, [new Segment(0, leads)]);
    }

    /// <summary>The mean is taken out first, since an offset is no noise.</summary>
    private static void AddAt(double rms, float[] noise, float[] target)
    {
        TensorPrimitives.Subtract(noise, TensorPrimitives.Sum(noise) / noise.Length, noise);
        var gain = rms * Math.Sqrt(noise.Length) / TensorPrimitives.Norm(noise);
        TensorPrimitives.MultiplyAdd(noise, (float)gain, target, target);
    }
}
