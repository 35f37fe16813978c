using static System.FormattableString;

namespace EcgPacs.Signal;

/// <summary>The frequencies that a filter passes.</summary>
public sealed record FilterBand
{
    private FilterBand(double? lowHz, double? highHz) => (LowHz, HighHz) = (lowHz, highHz);

    /// <summary>The lower edge in Hz; null for a low-pass.</summary>
    public double? LowHz { get; }

    /// <summary>The upper edge in Hz; null for a high-pass.</summary>
    public double? HighHz { get; }

    /// <summary>All below an edge in Hz.</summary>
    public static FilterBand LowPass(double highHz) => new(null, highHz);

    /// <summary>All above an edge in Hz.</summary>
    public static FilterBand HighPass(double lowHz) => new(lowHz, null);

    /// <summary>All between two edges in Hz.</summary>
    public static FilterBand BandPass(double lowHz, double highHz) => new(lowHz, highHz);

    internal void CheckAgainst(double samplingRateHz)
    {
        var nyquistHz = samplingRateHz / 2;
        if (!(IsInside(LowHz) && IsInside(HighHz)) || LowHz >= HighHz)
        {
            throw new ArgumentException(
                Invariant($"A filter's edges must rise and lie between 0 and {nyquistHz} Hz, half the sampling rate."));
        }

        bool IsInside(double? edgeHz) => edgeHz is null || (edgeHz > 0 && edgeHz < nyquistHz);
    }
}
