namespace EcgPacs.Formats;

/// <summary>What the user knows better than the files.</summary>
public sealed record ReadOptions
{
    /// <summary>"uV", "mV" or "V": the unit of the files' values, whatever they state.</summary>
    public string? Unit { get; init; }

    /// <summary>
    /// The sampling rate of a text file, which then needs no time column. Other formats state theirs.
    /// </summary>
    public double? SamplingRateHz { get; init; }

    /// <summary>The only channels to read. If there are none, their labels and units decide.</summary>
    public IReadOnlyList<ChannelChoice> Channels { get; init; } = [];

    /// <summary>
    /// True when the caller has established that DICOM objects which name different patients are of one, as after a
    /// merge. Otherwise they are refused.
    /// </summary>
    public bool IsOnePatient { get; init; }
}
