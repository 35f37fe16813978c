using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Hrv;

/// <summary>Turns the indexes of the periods into measurements, a table and the spectra.</summary>
internal static class HrvReport
{
    /// <summary>Under this rate the error in a beat's time nears the variability at the peak.</summary>
    private const double PreciseSamplingRateHz = 500;

    /// <summary>The chart's floor, −80 dB: less than a timing error of 0.1 ms gives.</summary>
    private const double LeastChartedDensityPerHz = 1e-8;

    public static AnalysisResult Of(
        IReadOnlyList<Variability> periods, IEnumerable<string> omitted, AnalysisContext context)
    {
        var sdnns = periods.Select(one => Invariant($"{one.SdnnMs:0.0} ms ({one.Period.Meaning})"));
        return new()
        {
            Summary = $"SDNN {string.Join(", ", sdnns)}. It has no normal limits in exercise.",
            Measurements = [.. periods.SelectMany(Measurements)],
            Tables = [IndexTable(periods, new TestClock(context))],
            Charts = [Spectra(periods)],
            Notes = [.. omitted, .. Notes(periods, context.Recording.SamplingRateHz)],
        };
    }

    private static IEnumerable<Measurement> Measurements(Variability one)
    {
        List<Measurement> all =
        [
            new("mean-heart-rate", "Mean heart rate", one.MeanBeatsPerMinute, "/min"),
            new("heart-rate-slope", "Slope of the heart rate", one.SlopePerMinute, "/min2"),
            new("sdnn", "SDNN", one.SdnnMs, "ms"),
            new("rmssd", "RMSSD", one.RmssdMs, "ms"),
            new("bridged-time", "Time bridged for ectopic or unreadable beats", 100 * one.BridgedShare, "%"),
        ];
        foreach (var band in Band.All)
        {
            if (one.Spectrum.Power(band) is { } power)
            {
                all.Add(new($"power-{band.Name.ToLowerInvariant()}", $"{band.Name} power", power, "1"));
            }
        }

        return all.Select(item => item with { Phase = one.Period.Phase, Prominence = Prominence.Tabulated });
    }

    private static Table IndexTable(IReadOnlyList<Variability> periods, TestClock clock)
    {
        string[] Row(string name, Func<Variability, FormattableString> cell) =>
            [name, .. periods.Select(one => Invariant(cell(one)))];

        return new(
            "Variability by period",
            ["Index", .. periods.Select(Title)],
            [
                Row("From", one => $"{clock.Describe(one.Period.StartSeconds)}"),
                Row("Mean heart rate (/min)", one => $"{one.MeanBeatsPerMinute:0}"),
                Row("Its slope (/min per min)", one => $"{one.SlopePerMinute:+0.0;-0.0;0.0}"),
                Row("SDNN (ms)", one => $"{one.SdnnMs:0.0}"),
                Row("RMSSD (ms)", one => $"{one.RmssdMs:0.0}"),
                .. Band.All.Select(band => Row(
                    Invariant($"{band.Name} power, {band.FromHz} to {band.ToHz} Hz (ppm)"),
                    one => $"{1e6 * one.Spectrum.Power(band):0.00}")),
                Row("Bridged time (%)", one => $"{100 * one.BridgedShare:0.0}"),
            ])
        {
            Note = "Each period lasts 2 minutes, and its linear trend is removed. Powers are those of the relative "
                + "change in heart rate, in millionths: a swing of ±1 % gives 50.",
        };
    }

    private static Chart Spectra(IReadOnlyList<Variability> periods) => new(
        "Spectra of the heart-rate modulation",
        new("Frequency", "Hz")
        {
            Minimum = 0,
            Maximum = Band.All[^1].ToHz,
            Marks = [.. Band.All.Select(band => new AxisMark(band.FromHz, band.Name) { To = band.ToHz })],
        },
        new("Power density", "dB"),
        [.. periods.Select(SpectrumPanel)])
    {
        Note = "0 dB is a density of 1/Hz. A spectrum ends at half the mean heart rate. "
            + "Breathing, stepping and pedalling all show in the HF and VHF bands.",
    };

    private static Panel SpectrumPanel(Variability one)
    {
        var spectrum = one.Spectrum;
        var charted = spectrum.DensityPerHz.Take((int)(spectrum.LimitHz / spectrum.StepHz) + 1).ToList();
        Series line = new(
            "",
            [.. charted.Select((_, bin) => bin * spectrum.StepHz)],
            [.. charted.Select(density => 10 * Math.Log10(Math.Max(density, LeastChartedDensityPerHz)))]);
        return new(Title(one), [line]) { Note = Invariant($"{one.MeanBeatsPerMinute:0}/min") };
    }

    private static IEnumerable<string> Notes(IReadOnlyList<Variability> periods, double rateHz)
    {
        var cutShort = periods.Where(one => Math.Round(one.Spectrum.LimitHz, 2) < Band.All[^1].ToHz)
            .Select(one => Invariant($"{one.Spectrum.LimitHz:0.00} Hz in {one.Period.Name}"))
            .ToList();
        if (cutShort.Count > 0)
        {
            yield return $"VHF is whole only above 120/min; here it ends at {string.Join(" and ", cutShort)}.";
        }

        if (periods is [{ Period: { Phase: "p1" } first }, { Period: { Phase: "p2" } second }, ..]
            && second.StartSeconds < first.EndSeconds)
        {
            yield return "P1 and P2 overlap, since exercise reached its peak in under 4 minutes.";
        }

        if (rateHz < PreciseSamplingRateHz)
        {
            yield return Invariant($"At {rateHz:0.#} Hz, errors in the beat times may add to RMSSD and VHF power.");
        }
    }

    private static string Title(Variability one) => $"{one.Period.Name}, {one.Period.Meaning}";
}
