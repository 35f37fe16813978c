namespace EcgPacs.Studies;

/// <summary>What the recording device measured itself. It is shown for comparison, and no result rests on it.</summary>
public sealed record DeviceValues
{
    public DeviceReading? Rest { get; init; }

    /// <summary>At the end of exercise.</summary>
    public DeviceReading? Peak { get; init; }

    /// <summary>The highest rate of the test.</summary>
    public double? MaxBeatsPerMinute { get; init; }

    /// <summary>How long after the J point the ST level was read; null if it is unknown or varied.</summary>
    public double? StPointMilliseconds { get; init; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<DeviceReading> Trend { get; init; } = [];

    /// <summary>The same values, so many seconds later.</summary>
    public DeviceValues Shifted(double seconds) => this with
    {
        Trend = [.. Trend.Select(one => one with { TimeSeconds = Math.Round(one.TimeSeconds!.Value + seconds, 6) })],
    };

    /// <summary>The values of some leads only, under their new names.</summary>
    public DeviceValues WithLeads(IReadOnlyDictionary<string, string> newNames)
    {
        DeviceReading Renamed(DeviceReading reading) => reading with
        {
            StLevels =
            [
                .. reading.StLevels.Where(level => newNames.ContainsKey(level.Lead))
                    .Select(level => level with { Lead = newNames[level.Lead] }),
            ],
        };
        return this with
        {
            Rest = Rest is null ? null : Renamed(Rest),
            Peak = Peak is null ? null : Renamed(Peak),
            Trend = [.. Trend.Select(Renamed)],
        };
    }
}

/// <summary>The device's values at one moment.</summary>
public sealed record DeviceReading
{
    /// <summary>On the recording's time axis; null outside the trend.</summary>
    public double? TimeSeconds { get; init; }

    public double? BeatsPerMinute { get; init; }

    public IReadOnlyList<DeviceStLevel> StLevels { get; init; } = [];
}

/// <param name="Microvolts">Against the PQ level; below 0 for depression.</param>
public sealed record DeviceStLevel(string Lead, double Microvolts);
