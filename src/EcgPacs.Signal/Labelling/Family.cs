using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Beats of one shape. Its template follows slow changes, such as those of exercise.</summary>
internal sealed class Family
{
    /// <summary>Shapes are compared at 16 shifts, from 8 samples early.</summary>
    public const int Lags = 16, Slack = 8;

    public const int PaddedLength = Length + Lags - 1;

    private const int Length = FoundBeat.ShapeLength;

    /// <summary>The template is a mean of about this many recent beats.</summary>
    private const float Memory = 16;

    private readonly float[] template;
    private readonly float[] templateWeights;
    private readonly float[] totalWeights;

    public Family(int leadCount)
    {
        (template, Mean) = (new float[leadCount * Length], new float[leadCount * Length]);
        (templateWeights, totalWeights) = (new float[leadCount], new float[leadCount]);
    }

    public List<FoundBeat> Beats { get; } = [];

    /// <summary>The weighted mean shape of all its beats.</summary>
    public float[] Mean { get; }

    public bool IsNormal { get; set; }

    /// <summary>Compares a beat, read with <see cref="Slack"/> to spare, with the recent beats.</summary>
    public ShapeMatch Match(ReadOnlySpan<float> padded, float[] weights) => Match(padded, template, weights);

    /// <summary>The same with the mean of all beats.</summary>
    public ShapeMatch MatchMean(ReadOnlySpan<float> padded, float[] weights) => Match(padded, Mean, weights);

    /// <summary>Aligns a beat to the template, to a fraction of a sample, and takes it in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(FoundBeat beat, double shift, Span<float> shape)
    {
        beat.Position = Math.Clamp(beat.Position + shift, 0, beat.Segment.SampleCount - 1);
        beat.Family = this;
        beat.Read(shape, FoundBeat.ShapeCentre);
        Beats.Add(beat);
        for (var lead = 0; lead < totalWeights.Length; lead++)
        {
            var weight = beat.LeadWeights[lead];
            if (weight > 0)
            {
                templateWeights[lead] = templateWeights[lead] * (1 - 1 / Memory) + weight;
                totalWeights[lead] += weight;
                var (recent, overall) = (weight / templateWeights[lead], weight / totalWeights[lead]);
                Vectors.Mix(template.AsSpan(lead * Length, Length), 1 - recent, shape[(lead * Length)..], recent);
                Vectors.Mix(Mean.AsSpan(lead * Length, Length), 1 - overall, shape[(lead * Length)..], overall);
            }
        }
    }

    /// <summary>The mean shape, padded with zeros so that it can be matched like a beat.</summary>
    public float[] PaddedMean()
    {
        var padded = new float[totalWeights.Length * PaddedLength];
        for (var lead = 0; lead < totalWeights.Length; lead++)
        {
            Mean.AsSpan(lead * Length, Length).CopyTo(padded.AsSpan(lead * PaddedLength + Slack));
        }

        return padded;
    }

    /// <summary>The mean weight of each lead in its beats.</summary>
    public float[] MeanWeights() => Array.ConvertAll(totalWeights, total => total / Beats.Count);

    /// <summary>A measure of QRS width that needs no boundaries: the mean shape's RMS over that of its slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Breadth(float[] weights)
    {
        var (energy, slopeEnergy) = (1e-20, 1e-20);
        for (var lead = 0; lead < weights.Length; lead++)
        {
            var shape = Mean.AsSpan(lead * Length, Length);
            var squares = Vectors.Dot(shape, shape);
            energy += weights[lead] * squares;
            slopeEnergy += weights[lead] * 2 * (squares - Vectors.Dot(shape[1..], shape));
        }

        return Math.Sqrt(energy / slopeEnergy);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ShapeMatch Match(ReadOnlySpan<float> padded, float[] shapes, float[] weights)
    {
        Span<float> sums = stackalloc float[Lags];
        Span<float> products = stackalloc float[Lags];
        for (var lead = 0; lead < weights.Length; lead++)
        {
            Vectors.Correlate(padded[(lead * PaddedLength)..], shapes.AsSpan(lead * Length, Length), products);
            Vectors.Mix(sums, 1, products, weights[lead]);
        }

        var lag = 1 + Math.Max(0, sums[1..^1].IndexOf(Vectors.Range(sums[1..^1]).Max));
        var offset = Statistics.PeakOffset(sums[lag - 1], sums[lag], sums[lag + 1]);
        var product = sums[lag] + (float)offset * (sums[lag + 1] - sums[lag - 1]) / 4;
        var (own, other) = (1e-12f, 1e-12f);
        for (var lead = 0; lead < weights.Length; lead++)
        {
            // A lead that was off in all beats of the family so far says nothing.
            var weight = totalWeights[lead] > 0 ? weights[lead] : 0;
            var shape = shapes.AsSpan(lead * Length, Length);
            var samples = padded.Slice(lead * PaddedLength + lag, Length);
            own += weight * Vectors.Dot(shape, shape);
            other += weight * Vectors.Dot(samples, samples);
        }

        return new ShapeMatch(lag + offset - Slack, product, own, other);
    }
}

/// <summary>A shape against a template at their best alignment.</summary>
/// <param name="Shift">How many samples later the shape lies.</param>
/// <param name="Product">Their weighted inner product.</param>
/// <param name="TemplateEnergy">The template's weighted energy.</param>
/// <param name="ShapeEnergy">The shape's.</param>
internal readonly record struct ShapeMatch(double Shift, float Product, float TemplateEnergy, float ShapeEnergy)
{
    /// <summary>The energy of their difference over that of both: 0 if they are alike, 1 if unrelated.</summary>
    public float Distance => 1 - 2 * Product / (TemplateEnergy + ShapeEnergy);

    /// <summary>The part of the distance that noise of this energy explains.</summary>
    public float NoiseDistance(float noiseEnergy) => noiseEnergy / (TemplateEnergy + ShapeEnergy);
}
