using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Interpolation;

namespace EcgPacs.Plugins.Hrv;

/// <summary>A frequency band of heart-rate variability.</summary>
internal sealed record Band(string Name, double FromHz, double ToHz)
{
    /// <summary>The bands of Mateo 2001, section 2.2.2.</summary>
    public static IReadOnlyList<Band> All { get; } =
        [new("VLF", 0, 0.04), new("LF", 0.04, 0.15), new("HF", 0.15, 0.4), new("VHF", 0.4, 1)];
}

/// <summary>The one-sided power spectral density of the modulation m(t), which has no unit.</summary>
/// <param name="DensityPerHz">The density at 0 Hz and at each step from there.</param>
/// <param name="LimitHz">Where it ends: 1 Hz, or half the mean heart rate, since the beats are the samples.</param>
internal sealed record ModulationSpectrum(double[] DensityPerHz, double StepHz, double LimitHz)
{
    /// <summary>About 4 Hz over 2 minutes.</summary>
    private const int SampleCount = 512;

    private const int TransformLength = 2 * SampleCount;
    private const int InterpolationOrder = 2;

    public static ModulationSpectrum Of(HeartTiming timing)
    {
        var stepSeconds = (timing.TimesSeconds[^1] - timing.TimesSeconds[0]) / SampleCount;
        var taper = Window.Hann(SampleCount);
        var modulation = Detrended(Derivative(timing, stepSeconds), taper);

        var transform = new Complex[TransformLength];
        for (var index = 0; index < SampleCount; index++)
        {
            transform[index] = modulation[index] * taper[index];
        }

        Fourier.Forward(transform, FourierOptions.NoScaling);

        var stepHz = 1 / (TransformLength * stepSeconds);
        var limitHz = Math.Min(Band.All[^1].ToHz, 0.5 / timing.MeanIntervalSeconds);
        var scale = 2 * stepSeconds / taper.Sum(weight => weight * weight);

        // A difference over one step falls short of the derivative by sinc(f·step).
        double Density(int bin) =>
            scale * Math.Pow(transform[bin].Magnitude / Trig.Sinc(bin * stepHz * stepSeconds), 2);
        return new([.. Enumerable.Range(0, (int)Math.Round(limitHz / stepHz) + 1).Select(Density)], stepHz, limitHz);
    }

    /// <summary>The power in a band, up to the limit; a tone of depth a gives a²/2. Null if it is all beyond.</summary>
    public double? Power(Band band)
    {
        var toHz = Math.Min(band.ToHz, LimitHz);
        double OverlapHz(int bin) =>
            Math.Max(0, Math.Min(toHz, (bin + 0.5) * StepHz) - Math.Max(band.FromHz, (bin - 0.5) * StepHz));
        return toHz > band.FromHz ? DensityPerHz.Select((density, bin) => density * OverlapHz(bin)).Sum() : null;
    }

    private static double[] Derivative(HeartTiming timing, double stepSeconds)
    {
        // A cubic spline would lose a fifth of the power at 0.9 Hz and 150 beats a minute; this curve loses none.
        var curve = Barycentric.InterpolateRationalFloaterHormannSorted(
            timing.TimesSeconds, timing.ValuesSeconds, InterpolationOrder);
        var even = Generate.LinearSpacedMap(
            SampleCount + 1, timing.TimesSeconds[0], timing.TimesSeconds[^1], curve.Interpolate);
        return [.. even.Zip(even.Skip(1), (earlier, later) => (later - earlier) / stepSeconds)];
    }

    /// <summary>
    /// The line is fitted with the weights of the window. An even fit would leave the middle of a bent course, such as
    /// the recovery, off zero, which would count as VLF power.
    /// </summary>
    private static double[] Detrended(double[] values, double[] taper)
    {
        static double FromMiddle(int index) => index - (SampleCount - 1) / 2.0;
        double Weighted(Func<int, double> term) => taper.Select((weight, index) => weight * term(index)).Sum();

        var mean = Weighted(index => values[index]) / Weighted(_ => 1);
        var slope = Weighted(index => FromMiddle(index) * values[index])
            / Weighted(index => FromMiddle(index) * FromMiddle(index));
        return [.. values.Select((value, index) => value - mean - slope * FromMiddle(index))];
    }
}
