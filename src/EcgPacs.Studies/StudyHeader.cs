namespace EcgPacs.Studies;

/// <summary>Which study this is, and what it was read from. Null means that the files did not say.</summary>
public sealed record StudyHeader
{
    public Patient Patient { get; init; } = new();

    public string? StudyInstanceUid { get; init; }

    public string? AccessionNumber { get; init; }

    /// <summary>The time of the first sample, on the device's clock.</summary>
    public DateTime? StartedAt { get; init; }

    /// <summary>The offset of the device's clock from UTC.</summary>
    public TimeSpan? UtcOffset { get; init; }

    /// <summary>The maker and model of the recording device.</summary>
    public string? Device { get; init; }

    public IReadOnlyList<StudySource> Sources { get; init; } = [];
}

/// <summary>One input of a study. The UIDs are null for a file that is not DICOM.</summary>
/// <param name="FileName">The file's name, without its folder.</param>
/// <param name="Format">Such as "DICOM" or "WFDB".</param>
public sealed record StudySource(string FileName, string Format)
{
    /// <summary>It differs from the header's if a test was continued as another study.</summary>
    public string? StudyInstanceUid { get; init; }

    public string? SeriesInstanceUid { get; init; }

    public string? SopClassUid { get; init; }

    public string? SopInstanceUid { get; init; }
}
