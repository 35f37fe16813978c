using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>A value as the device gave it, and as it was measured here. Null means that there is none.</summary>
internal sealed record Compared(double? Device, double? Ours);

/// <summary>The values of both at one moment of the test.</summary>
/// <param name="Phase">As in a measurement, such as "rest" or "stage-2".</param>
internal sealed record ComparedMoment(
    string Phase, double? TimeSeconds, Compared BeatsPerMinute, IReadOnlyList<(string Lead, Compared Microvolts)> St);

/// <summary>Pairs the device's own heart rates and ST levels with ours, so that each checks the other.</summary>
internal sealed class DeviceComparison(StudyResult result, DeviceValues device)
{
    private const string Rest = "rest";
    private const string Peak = "peak";

    /// <summary>A device writes its trend every 15 s or more often.</summary>
    private const double MaxTrendDistanceSeconds = 10;

    /// <summary>A rate from further away lies across a gap.</summary>
    private const double MaxRateDistanceSeconds = 3;

    public DeviceValues Device => device;

    public Compared HighestRate => new(device.MaxBeatsPerMinute, result.Rhythm.Phases?.PeakBeatsPerMinute);

    /// <summary>Null if the files hold no values of the device.</summary>
    public static DeviceComparison? Of(StudyResult result) =>
        result.DeviceValues is { } values ? new(result, values) : null;

    public double? OurRateAt(double? seconds) =>
        seconds is { } time && result.Rhythm.HeartRateNear(time) is { } point
        && Math.Abs(point.TimeSeconds - time) <= MaxRateDistanceSeconds
            ? point.BeatsPerMinute
            : null;

    /// <summary>Rest, peak and the other moments of our ST levels, where the device has values.</summary>
    public List<ComparedMoment> Moments()
    {
        var levels = result.Analyses.Where(analysis => !analysis.Plugin.IsInvestigational)
            .SelectMany(analysis => analysis.Result?.Measurements ?? [])
            .Where(one => one.Code == Codes.StLevel && one is { Unit: "uV", Lead: not null, Phase: not null })
            .ToLookup(one => one.Phase!);
        var phases = levels.Select(phase => phase.Key).Prepend(Rest).Append(Peak).Distinct();
        return [.. phases.Select(phase => MomentOf(phase, [.. levels[phase]])).OfType<ComparedMoment>()];
    }

    private ComparedMoment? MomentOf(string phase, List<Measurement> ours)
    {
        var phases = result.Rhythm.Phases;
        var seconds = ours.FirstOrDefault()?.TimeSeconds;
        var (summary, ourRate) = phase switch
        {
            Rest => (device.Rest, phases?.RestBeatsPerMinute),
            Peak => (device.Peak, phases?.PeakBeatsPerMinute),
            _ => (null, OurRateAt(seconds)),
        };
        if ((summary ?? TrendNear(seconds)) is not { } theirs)
        {
            return null;
        }

        var levels = theirs.StLevels.Select(level =>
            (level.Lead, new Compared(level.Microvolts, ours.Find(one => one.Lead == level.Lead)?.Value)));
        return new ComparedMoment(phase, seconds, new Compared(theirs.BeatsPerMinute, ourRate), [.. levels]);
    }

    private DeviceReading? TrendNear(double? seconds) => device.Trend
        .Where(reading => Math.Abs(reading.TimeSeconds - seconds ?? double.NaN) <= MaxTrendDistanceSeconds)
        .MinBy(reading => Math.Abs(reading.TimeSeconds - seconds ?? 0));
}
