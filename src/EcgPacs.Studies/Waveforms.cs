namespace EcgPacs.Studies;

/// <summary>Up to 10 s of unfiltered ECG, with the recording's leads and sampling rate.</summary>
public sealed record Strip(string Title, double StartSeconds, IReadOnlyList<float[]> MicrovoltsByLead)
{
    /// <summary>Whether the physician asked for it. Every layout of the report shows such a strip.</summary>
    public bool IsChosen { get; init; }
}

/// <summary>
/// The averaged normal beat at one time, with the recording's leads and sampling rate and the PQ level at zero.
/// A lead that could not be averaged has no samples.
/// </summary>
/// <param name="Title">Such as "Rest".</param>
/// <param name="FiducialSeconds">Seconds from the first sample to the QRS fiducial point.</param>
public sealed record RepresentativeBeat(
    string Title,
    double TimeSeconds,
    double BeatsPerMinute,
    double FiducialSeconds,
    IReadOnlyList<float[]> MicrovoltsByLead)
{
    /// <summary>The measuring points, the same in all leads.</summary>
    public IReadOnlyList<MeasuringPoint> Points { get; init; } = [];
}

/// <summary>A point of a beat, such as "J", in seconds from the beat's first sample.</summary>
public sealed record MeasuringPoint(string Name, double Seconds);
