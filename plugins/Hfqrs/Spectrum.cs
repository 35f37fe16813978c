using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>
/// A short signal between 150 and 250 Hz, as its Fourier transform at 16 frequencies. In this form the band has sharp
/// edges at any sampling rate, a shift by a fraction of a sample is exact, and a sum is four vector instructions.
/// </summary>
internal readonly struct Spectrum(
    Vector256<float> lowReal, Vector256<float> highReal, Vector256<float> lowImaginary, Vector256<float> highImaginary)
{
    public const double FromHz = 150, ToHz = 250;
    public const double StepHz = (ToHz - FromHz) / Frequencies;

    private const int Frequencies = 16, Half = Frequencies / 2;

    private readonly Vector256<float> lowReal = lowReal, highReal = highReal;
    private readonly Vector256<float> lowImaginary = lowImaginary, highImaginary = highImaginary;

    /// <summary>
    /// The sum of squares, which <see cref="BandPass"/> scales to the mean square over the QRS, in µV².
    /// </summary>
    public float Power => Dot(this);

    /// <summary>The signal reversed in time.</summary>
    public Spectrum Conjugate => new(lowReal, highReal, -lowImaginary, -highImaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Spectrum operator +(in Spectrum a, in Spectrum b) => new(
        a.lowReal + b.lowReal,
        a.highReal + b.highReal,
        a.lowImaginary + b.lowImaginary,
        a.highImaginary + b.highImaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Spectrum operator *(float factor, in Spectrum a) =>
        new(factor * a.lowReal, factor * a.highReal, factor * a.lowImaginary, factor * a.highImaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Spectrum operator *(in Spectrum a, in Spectrum b) => new(
        a.lowReal * b.lowReal - a.lowImaginary * b.lowImaginary,
        a.highReal * b.highReal - a.highImaginary * b.highImaginary,
        a.lowReal * b.lowImaginary + a.lowImaginary * b.lowReal,
        a.highReal * b.highImaginary + a.highImaginary * b.highReal);

    /// <summary>The spectrum with a given value at each frequency in radians a second.</summary>
    public static Spectrum Of(Func<double, Complex> valueAt)
    {
        Span<float> real = stackalloc float[Frequencies], imaginary = stackalloc float[Frequencies];
        for (var bin = 0; bin < Frequencies; bin++)
        {
            var value = valueAt(Math.Tau * (FromHz + (bin + 0.5) * StepHz));
            (real[bin], imaginary[bin]) = ((float)value.Real, (float)value.Imaginary);
        }

        return new(
            Vector256.Create<float>(real), Vector256.Create<float>(real[Half..]),
            Vector256.Create<float>(imaginary), Vector256.Create<float>(imaginary[Half..]));
    }

    /// <summary>A product with this moves a signal earlier by a time.</summary>
    public static Spectrum Advance(double seconds) => Of(radians => Complex.FromPolarCoordinates(1, radians * seconds));

    /// <summary>The correlation of two signals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Dot(in Spectrum other) => Vector256.Sum(
        lowReal * other.lowReal + highReal * other.highReal
        + (lowImaginary * other.lowImaginary + highImaginary * other.highImaginary));
}
