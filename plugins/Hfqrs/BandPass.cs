using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>
/// Takes a window of the ECG to its <see cref="Spectrum"/>. Times count from the middle of the window.
/// </summary>
internal sealed class BandPass
{
    /// <summary>The window fades over this long at each end, which keeps the slow waves out of the band.</summary>
    public const double TaperSeconds = 0.02;

    private readonly Spectrum[] bySample;

    /// <param name="length">The samples in a window.</param>
    /// <param name="qrsSeconds">The time over which the energy is averaged.</param>
    public BandPass(int length, double rateHz, double qrsSeconds)
    {
        var scale = Math.Sqrt(2 * Spectrum.StepHz / qrsSeconds) / rateHz;
        var undoDifference = Spectrum.Of(radians => scale / (1 - Complex.FromPolarCoordinates(1, -radians / rateHz)));
        bySample = new Spectrum[length];
        for (var sample = 0; sample < length; sample++)
        {
            var fromEndSeconds = (Math.Min(sample, length - 1 - sample) + 0.5) / rateHz;
            var taper = (float)Math.Pow(Math.Sin(Math.PI / 2 * Math.Min(1, fromEndSeconds / TaperSeconds)), 2);
            bySample[sample] = taper * undoDifference * Spectrum.Advance((length / 2 - sample) / rateHz);
            NoiseGain += taper * taper;
        }
    }

    /// <summary>Steady noise gives a power in proportion to this.</summary>
    public float NoiseGain { get; }

    /// <summary>The way back: the band-passed signal in µV at a time.</summary>
    public static double Microvolts(Spectrum spectrum, double seconds, double qrsSeconds) =>
        spectrum.Dot(Spectrum.Advance(-seconds)) * Math.Sqrt(2 * Spectrum.StepHz * qrsSeconds);

    /// <param name="differences">Each sample of the window minus the one before, so that no offset leaks in.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Spectrum Apply(ReadOnlySpan<float> differences)
    {
        var terms = bySample.AsSpan(0, differences.Length);
        Spectrum sum = default;
        for (var sample = 0; sample < differences.Length; sample++)
        {
            sum += differences[sample] * terms[sample];
        }

        return sum;
    }
}
