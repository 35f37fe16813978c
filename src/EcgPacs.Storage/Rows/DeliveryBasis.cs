using EcgPacs.Reports;

namespace EcgPacs.Storage.Rows;

/// <summary>What a peer held when a delivery was first attempted. With its file, this gives the same bytes.</summary>
internal sealed record DeliveryBasis
{
    /// <summary>The version that this one replaces there; null if the peer has none.</summary>
    public ReportIds? Replaces { get; init; }

    public bool HasFinalResult { get; init; }

    /// <summary>Null unless the delivery is a retraction.</summary>
    public RetractionCause? Cause { get; init; }

    /// <summary>The ID that survived a merge since the version was made. This alone can change for a retry.</summary>
    public PatientKey? MergedInto { get; init; }

    /// <summary>For a waveform, from when it is queued: the UIDs under which it is sent.</summary>
    public ArchivedObject? Waveform { get; init; }

    /// <summary>For a rejection note: what it rejects.</summary>
    public IReadOnlyList<ArchivedObject> Rejected { get; init; } = [];

    /// <summary>For a FHIR server: the files of the earlier versions that it may have, latest first.</summary>
    public IReadOnlyList<string> EarlierPaths { get; init; } = [];
}
