using EcgPacs.Sdk;

namespace EcgPacs.Studies;

/// <summary>A recording without its samples.</summary>
public sealed record RecordingSummary(
    double SamplingRateHz,
    double DurationSeconds,
    IReadOnlyList<LeadSummary> Leads,
    IReadOnlyList<SegmentSummary> Segments)
{
    /// <summary>Why the amplitudes may not be true microvolts; null when they are.</summary>
    public string? CalibrationProblem { get; init; }

    /// <summary>How much of the recording's end its file has lost; 0 if it is whole.</summary>
    public double MissingEndSeconds { get; init; }
}

/// <summary>A lead, with the range of its decoded samples before any filter.</summary>
public sealed record LeadSummary(Lead Lead, double MinMicrovolts, double MaxMicrovolts);

public sealed record SegmentSummary(double StartSeconds, double EndSeconds);
