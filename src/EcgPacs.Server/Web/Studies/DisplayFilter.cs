using EcgPacs.Signal;
using EcgPacs.Workflow;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Studies;

/// <summary>Filters for the eye alone. They delay nothing, and no analysis or report sees them.</summary>
/// <param name="Muscle">Whether to take out what lies above 40 Hz.</param>
/// <param name="MainsHz">The frequency of the hum to take out, 50 or 60; null to leave it.</param>
internal sealed record DisplayFilter(bool Muscle = false, int? MainsHz = null)
{
    private const double MuscleEdgeHz = 40;
    private const double NotchReachHz = 1.5;

    /// <summary>The notch has rung out within this time, so as much is filtered on either side.</summary>
    private const double SettlingSeconds = 2;

    /// <summary>The filters that act at a sampling rate, in words. One that lies beyond half the rate cannot.</summary>
    public List<string> Names(double rateHz)
    {
        BadInputException.ThrowIf(MainsHz is not (null or 50 or 60), "The mains frequency must be 50 or 60 Hz.");
        string?[] names =
        [
            HasLowPass(rateHz) ? Invariant($"muscle {MuscleEdgeHz} Hz") : null,
            HasNotch(rateHz) ? Invariant($"mains {MainsHz} Hz") : null,
        ];
        return [.. names.OfType<string>()];
    }

    /// <summary>The samples from one index up to another, filtered.</summary>
    public float[] Apply(ReadOnlySpan<float> samples, int first, int end, double rateHz)
    {
        var reach = (int)(SettlingSeconds * rateHz);
        var from = Math.Max(0, first - reach);
        var filtered = samples[from..Math.Min(samples.Length, end + reach)].ToArray();
        if (HasNotch(rateHz))
        {
            var band = FilterBand.BandPass(MainsHz!.Value - NotchReachHz, MainsHz.Value + NotchReachHz);
            var hum = IirFilter.Butterworth(1, band, rateHz).Apply(filtered);
            filtered = [.. filtered.Zip(hum, (sample, unwanted) => sample - unwanted)];
        }

        if (HasLowPass(rateHz))
        {
            filtered = IirFilter.Butterworth(4, FilterBand.LowPass(MuscleEdgeHz), rateHz).Apply(filtered);
        }

        return filtered[(first - from)..(end - from)];
    }

    private bool HasLowPass(double rateHz) => Muscle && MuscleEdgeHz < rateHz / 2;

    private bool HasNotch(double rateHz) => MainsHz + NotchReachHz < rateHz / 2;
}
