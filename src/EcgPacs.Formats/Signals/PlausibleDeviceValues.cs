using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>Leaves out what a device writes for "no value", such as a rate of 0 or a level of −32.77 mV.</summary>
internal static class PlausibleDeviceValues
{
    private static readonly Bounds BeatsPerMinute = new(10, 400);
    private static readonly Bounds StMicrovolts = new(-10_000, 10_000);
    private static readonly Bounds StPointMilliseconds = new(0, 200);

    /// <summary>Null if no rate and no level is left.</summary>
    public static DeviceValues? Keep(DeviceValues? values)
    {
        var trend = values?.Trend.Select(Keep).OfType<DeviceReading>() ?? [];
        var kept = new DeviceValues
        {
            Rest = Keep(values?.Rest),
            Peak = Keep(values?.Peak),
            MaxBeatsPerMinute = BeatsPerMinute.Keep(values?.MaxBeatsPerMinute),
            StPointMilliseconds = StPointMilliseconds.Keep(values?.StPointMilliseconds),
            Trend = [.. trend.Where(reading => RecordingLimits.IsNear(reading.TimeSeconds ?? double.NaN))],
        };
        return kept is { Rest: null, Peak: null, MaxBeatsPerMinute: null, Trend: [] } ? null : kept;
    }

    private static DeviceReading? Keep(DeviceReading? reading)
    {
        var levels = reading?.StLevels.Where(level => level is not null && StMicrovolts.Contains(level.Microvolts));
        var kept = new DeviceReading
        {
            TimeSeconds = reading?.TimeSeconds,
            BeatsPerMinute = BeatsPerMinute.Keep(reading?.BeatsPerMinute),
            StLevels = [.. (levels ?? []).DistinctBy(level => level.Lead).Take(RecordingLimits.MaxLeads)],
        };
        return kept is { BeatsPerMinute: null, StLevels: [] } ? null : kept;
    }
}
