namespace EcgPacs.Signal;

/// <summary>Kaiser's window and his formulas for its shape and length (Oppenheim and Schafer).</summary>
internal static class KaiserWindow
{
    /// <summary>Taps on each side of the centre for a transition this wide, in cycles a sample.</summary>
    public static int Reach(double attenuationDb, double transition) =>
        (int)Math.Ceiling((attenuationDb - 7.95) / (2.285 * 2 * Math.PI * transition) / 2);

    /// <summary>The ideal low-pass response at an offset in samples, for a cut-off in cycles a sample.</summary>
    public static double IdealLowPass(double offset, double cutoff) =>
        offset == 0 ? 2 * cutoff : Math.Sin(2 * Math.PI * cutoff * offset) / (Math.PI * offset);

    /// <summary>The window, not normalised, at a position from −1 to 1; 0 outside.</summary>
    public static double At(double position, double attenuationDb)
    {
        var beta = attenuationDb > 50 ? 0.1102 * (attenuationDb - 8.7)
            : attenuationDb > 21 ? 0.5842 * Math.Pow(attenuationDb - 21, 0.4) + 0.07886 * (attenuationDb - 21)
            : 0;
        return Math.Abs(position) > 1 ? 0 : BesselI0(beta * Math.Sqrt(1 - position * position));
    }

    private static double BesselI0(double x)
    {
        var (sum, term) = (1.0, 1.0);
        for (var k = 1; term > 1e-10 * sum; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}
