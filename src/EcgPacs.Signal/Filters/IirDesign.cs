using System.Numerics;

namespace EcgPacs.Signal;

/// <summary>A second-order section: (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public Complex ResponseAt(Complex z) => (B0 * z * z + B1 * z + B2) / (z * z + A1 * z + A2);
}

/// <summary>Turns an analogue low-pass prototype into digital sections by the bilinear transform.</summary>
internal static class IirDesign
{
    public static Biquad[] Butterworth(int order, FilterBand band, double samplingRateHz) =>
        Design(order, band, samplingRateHz, angle => (new Complex(-Math.Cos(angle), Math.Sin(angle)), null));

    public static Biquad[] ChebyshevII(int order, double attenuationDb, FilterBand band, double samplingRateHz)
    {
        var spread = Math.Asinh(Math.Sqrt(Math.Pow(10, attenuationDb / 10) - 1)) / order;
        return Design(order, band, samplingRateHz, angle => (
            1 / new Complex(-Math.Sinh(spread) * Math.Cos(angle), -Math.Cosh(spread) * Math.Sin(angle)),
            angle == 0 ? null : new Complex(0, 1 / Math.Sin(angle))));
    }

    /// <summary>The prototype gives a pole and its zero (null at infinity) for each angle from the real axis.</summary>
    private static Biquad[] Design(
        int order, FilterBand band, double samplingRateHz, Func<double, (Complex Pole, Complex? Zero)> prototype)
    {
        band.CheckAgainst(samplingRateHz);
        var (low, high) = (Warp(band.LowHz), Warp(band.HighHz));
        var sections = new List<Biquad>();
        for (var step = (order + 1) % 2; step < order; step += 2)
        {
            var (pole, zero) = prototype(Math.PI * step / (2 * order));
            var (poles, zeros) = (DigitalRoots(pole, low, high), DigitalRoots(zero, low, high));
            if (step == 0)
            {
                sections.Add(Section(zeros[0], zeros.ElementAtOrDefault(1), poles[0], poles.ElementAtOrDefault(1)));
            }
            else
            {
                sections.AddRange(
                    zeros.Zip(poles, (z, p) => Section(z, Complex.Conjugate(z), p, Complex.Conjugate(p))));
            }
        }

        var passed = low is null ? 1 : high is null ? -1 : Bilinear(new Complex(0, Math.Sqrt(low.Value * high.Value)));
        return [.. sections.Select(section => WithUnitGain(section, passed))];

        double? Warp(double? edgeHz) => edgeHz is { } hz ? Math.Tan(Math.PI * hz / samplingRateHz) : null;
    }

    /// <summary>
    /// Where a root of the prototype lands; a band-pass makes two of each, the higher frequency first.
    /// </summary>
    private static Complex[] DigitalRoots(Complex? prototypeRoot, double? low, double? high)
    {
        if (prototypeRoot is not { } root)
        {
            return low is null ? [-1] : high is null ? [1] : [-1, 1];
        }

        if (low is null || high is null)
        {
            return [Bilinear(low is null ? root * high!.Value : low.Value / root)];
        }

        var centre = root * (high.Value - low.Value) / 2;
        var split = Complex.Sqrt(centre * centre - low.Value * high.Value);
        split = (centre + split).Magnitude >= (centre - split).Magnitude ? split : -split;
        return [Bilinear(centre + split), Bilinear(centre - split)];
    }

    private static Complex Bilinear(Complex s) => (1 + s) / (1 - s);

    private static Biquad Section(Complex zero1, Complex zero2, Complex pole1, Complex pole2) =>
        new(1, -(zero1 + zero2).Real, (zero1 * zero2).Real, -(pole1 + pole2).Real, (pole1 * pole2).Real);

    private static Biquad WithUnitGain(Biquad section, Complex z)
    {
        var gain = 1 / section.ResponseAt(z).Magnitude;
        return section with { B0 = section.B0 * gain, B1 = section.B1 * gain, B2 = section.B2 * gain };
    }
}
