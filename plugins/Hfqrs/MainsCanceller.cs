using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>
/// Subtracts the mains harmonics in the band from the window around one beat. They are fitted before and after the
/// QRS complex only, so that, unlike a notch filter, it takes nothing from the complex itself.
/// </summary>
internal sealed class MainsCanceller
{
    private readonly List<(float[] Wave, float[] Probe)> terms = [];

    /// <summary>The probes are zero but for this many vectors at each end.</summary>
    private readonly int flankVectors;

    /// <param name="length">The samples in a window; an odd number.</param>
    /// <param name="flankLength">The samples at each of its ends that are free of the QRS complex.</param>
    public MainsCanceller(double mainsHz, int length, int flankLength, double rateHz)
    {
        var weights = new double[BeatWindow.Padded(length)];
        flankVectors = Math.Min(flankLength / Vector<float>.Count + 2, weights.Length / Vector<float>.Count / 2);
        for (var index = 0; index < flankLength; index++)
        {
            weights[index] = weights[length - 1 - index] = Math.Pow(Math.Sin(Math.PI * (index + 0.5) / flankLength), 2);
        }

        for (var hz = Math.Ceiling(Spectrum.FromHz / mainsHz) * mainsHz; hz <= Spectrum.ToHz; hz += mainsHz)
        {
            // About the middle of the window cosine and sine are orthogonal, so each is fitted alone.
            foreach (var phase in (double[])[0, Math.PI / 2])
            {
                float[] wave =
                    [.. weights.Select((_, at) => (float)Math.Cos(Math.Tau * hz * (at - length / 2) / rateHz - phase))];
                var energy = wave.Zip(weights, (value, weight) => value * value * weight).Sum();

                // At the Nyquist limit the sine is zero in every sample.
                if (energy > 0.1 * flankLength)
                {
                    terms.Add((wave, [.. wave.Zip(weights, (value, weight) => (float)(value * weight / energy))]));
                }
            }
        }
    }

    /// <summary>Cleans a window in place, and gives the mean square of the amplitudes that it subtracted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Apply(float[] window)
    {
        var samples = Vectors(window);
        var squares = 0f;
        foreach (var (wave, probe) in terms)
        {
            var probes = Vectors(probe);
            var waves = Vectors(wave);
            Vector<float> before = default, after = default;
            for (var index = 0; index < flankVectors; index++)
            {
                before += samples[index] * probes[index];
                after += samples[^(index + 1)] * probes[^(index + 1)];
            }

            var amplitude = Vector.Sum(before + after);
            for (var index = 0; index < samples.Length; index++)
            {
                samples[index] -= amplitude * waves[index];
            }

            squares += amplitude * amplitude;
        }

        return squares / terms.Count;
    }

    private static Span<Vector<float>> Vectors(float[] values) =>
        MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan());
}
