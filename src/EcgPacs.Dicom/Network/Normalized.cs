namespace EcgPacs.Dicom;

/// <summary>The requests of DIMSE-N that are served (PS3.7 section 10), by their Command Field.</summary>
public enum NormalizedOperation
{
    EventReport = 0x0100,
    Set = 0x0120,
    Action = 0x0130,
    Create = 0x0140,
}

/// <summary>Answers a request. Any exception that it lets out aborts the association.</summary>
public delegate Task<NormalizedAnswer> NormalizedHandler(NormalizedRequest request, CancellationToken cancellation);

/// <param name="SopInstanceUid">For an N-CREATE that names none, a new one, which the response gives.</param>
/// <param name="TypeId">The Action Type ID or the Event Type ID; null for other operations.</param>
public sealed record NormalizedRequest(
    string SenderTitle, NormalizedOperation Operation, string SopInstanceUid, int? TypeId, DicomDataset Dataset);

public sealed record NormalizedAnswer(DicomStatus Status)
{
    /// <summary>An event to report on the same association, straight after the response.</summary>
    public EventReport? FollowUp { get; init; }
}

/// <summary>What an N-EVENT-REPORT tells.</summary>
public sealed record EventReport(string SopInstanceUid, int TypeId, DicomDataset Information);
