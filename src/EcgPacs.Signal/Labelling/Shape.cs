using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>
/// A shape is about 250 ms of each lead around a beat, on the <see cref="Grid"/>, one lead after the other. A padded
/// shape has samples to spare on both sides, so that it can be shifted.
/// </summary>
internal static class Shape
{
    public const int Length = 32, Centre = 14;
    public const int Slack = 8, PaddedLength = Length + Lags - 1;

    private const int Lags = 2 * Slack;

    /// <summary>Compares a padded shape with a template at their best alignment, with a weight for each lead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ShapeMatch Match(ReadOnlySpan<float> padded, ReadOnlySpan<float> template, float[] weights)
    {
        Span<float> sums = stackalloc float[Lags];
        Span<float> products = stackalloc float[Lags];
        for (var lead = 0; lead < weights.Length; lead++)
        {
            Vectors.Correlate(padded[(lead * PaddedLength)..], template.Slice(lead * Length, Length), products);
            Vectors.Mix(sums, 1, products, weights[lead]);
        }

        var lag = 1 + Math.Max(0, sums[1..^1].IndexOf(Vectors.Range(sums[1..^1]).Max));
        var offset = Statistics.PeakOffset(sums[lag - 1], sums[lag], sums[lag + 1]);
        var product = sums[lag] + (float)offset * (sums[lag + 1] - sums[lag - 1]) / 4;
        var energy = 1e-12f;
        for (var lead = 0; lead < weights.Length; lead++)
        {
            var expected = template.Slice(lead * Length, Length);
            var samples = padded.Slice(lead * PaddedLength + lag, Length);

            // A lead that the template has never seen says nothing.
            var known = Vectors.Dot(expected, expected);
            energy += known > 0 ? weights[lead] * (known + Vectors.Dot(samples, samples)) : 0;
        }

        return new ShapeMatch(lag + offset - Slack, 1 - 2 * product / energy, energy);
    }

    /// <summary>A shape with zeros around each lead.</summary>
    public static float[] Pad(float[] shape)
    {
        var padded = new float[shape.Length / Length * PaddedLength];
        for (var lead = 0; lead < shape.Length / Length; lead++)
        {
            shape.AsSpan(lead * Length, Length).CopyTo(padded.AsSpan(lead * PaddedLength + Slack));
        }

        return padded;
    }

    /// <summary>A measure of QRS width that needs no boundaries: the shape's RMS over that of its slope.</summary>
    public static double Breadth(float[] shape, float[] weights)
    {
        var (energy, slopeEnergy) = (1e-20, 1e-20);
        for (var lead = 0; lead < weights.Length; lead++)
        {
            var samples = shape.AsSpan(lead * Length, Length);
            var squares = Vectors.Dot(samples, samples);
            energy += weights[lead] * squares;
            slopeEnergy += weights[lead] * 2 * (squares - Vectors.Dot(samples[1..], samples));
        }

        return Math.Sqrt(energy / slopeEnergy);
    }
}

/// <summary>A shape against a template at their best alignment.</summary>
/// <param name="Shift">How many samples later the shape lies.</param>
/// <param name="Distance">
/// The energy of their difference over that of both: 0 if they are alike, 1 if unrelated.
/// </param>
/// <param name="Energy">The weighted energy of both.</param>
internal readonly record struct ShapeMatch(double Shift, float Distance, float Energy)
{
    /// <summary>The part of the distance that the noise around a beat explains.</summary>
    public float NoiseDistance(FoundBeat beat) => beat.NoiseEnergy / Energy;
}
