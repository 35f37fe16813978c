using EcgPacs.Sdk;

namespace EcgPacs.Studies;

/// <summary>One analysis of a study. Every report is made from this alone, so they all agree.</summary>
public sealed record StudyResult
{
    public required StudyHeader Header { get; init; }

    public required RecordingSummary Recording { get; init; }

    public required ClinicalData Clinical { get; init; }

    public required Rhythm Rhythm { get; init; }

    /// <summary>Sentences on the files and on the quality of the signal.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What the recording device measured itself; null if its files do not say.</summary>
    public DeviceValues? DeviceValues { get; init; }

    /// <summary>Raw ECG at rest, at the peak, and at the moments that plugins asked for.</summary>
    public IReadOnlyList<Strip> Strips { get; init; } = [];

    /// <summary>The averaged normal beat at rest, at the peak and in recovery, where there is one.</summary>
    public IReadOnlyList<RepresentativeBeat> RepresentativeBeats { get; init; } = [];

    /// <summary>One entry for each installed plugin, in the order of the report.</summary>
    public IReadOnlyList<Analysis> Analyses { get; init; } = [];
}
