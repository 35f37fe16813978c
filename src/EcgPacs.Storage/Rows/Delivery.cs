using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>
/// One object or message for one peer. Its bytes are fixed at the first attempt, so a retry is the same.
/// </summary>
[Index(nameof(Peer), nameof(DueAt))]
[Index(nameof(State))]
internal sealed class Delivery : Work
{
    public Delivery(string peer, DeliveryKind kind, string identifier, DateTime queuedAt)
    {
        Peer = peer;
        Kind = kind;
        Identifier = identifier;
        QueuedAt = queuedAt;
        DueAt = queuedAt;
    }

    /// <summary>The peer's name in the settings.</summary>
    public string Peer { get; private init; }

    public DeliveryKind Kind { get; private init; }

    /// <summary>The SOP Instance UID, the control ID, or the name of the folder.</summary>
    public string Identifier { get; private init; }

    public DateTime QueuedAt { get; private init; }

    /// <summary>Null for an acknowledgement.</summary>
    public StoredStudy? Study { get; init; }

    public long? StudyId { get; init; }

    public ReportVersion? Version { get; init; }

    public long? VersionId { get; init; }

    /// <summary>The file or folder to send, from the data folder; null if there is <see cref="Content"/>.</summary>
    public string? Path { get; init; }

    public byte[]? Content { get; init; }

    /// <summary>Null before the first attempt, and if release 1 made that: the file is then sent as it is.</summary>
    public DeliveryBasis? Basis { get; set; }

    public DeliveryState State { get; private set; }

    public DateTime? EndedAt { get; private set; }

    public int Attempts { get; set; }

    /// <summary>How many of the attempts the peer turned away for a reason that may pass.</summary>
    public int Refusals { get; set; }

    /// <summary>How many of the attempts the peer is known not to have taken.</summary>
    public int Rebuffs { get; set; }

    /// <summary>What the peer last said, or why it was not sent. It may name patients, so it is never logged.</summary>
    public string? Remark { get; set; }

    /// <summary>The peer's last HL7 acknowledgement, whole.</summary>
    public string? Answer { get; set; }

    public bool IsOpen() => State is DeliveryState.Pending or DeliveryState.Parked;

    /// <summary>Whether the peer took it, or an attempt is on its way or ended with no answer.</summary>
    public bool MayHaveArrived() => State == DeliveryState.Delivered || Attempts > Rebuffs;

    public bool IsRetraction() => DeliveryKinds.Retractions.Contains(Kind);

    public void End(DeliveryState state, string? remark, DateTime now)
    {
        State = state;
        Remark = remark;
        EndedAt = now;
        DueAt = null;
    }

    public void Requeue(DateTime now)
    {
        State = DeliveryState.Pending;
        EndedAt = null;
        DueAt = now;
        Refusals = 0;
    }

    public override string ToString() => $"{Kind} {Identifier} to {Peer}";
}

internal enum DeliveryKind
{
    StructuredReport,
    Pdf,

    /// <summary>An ORU^R01.</summary>
    Result,

    /// <summary>An MDM message with the PDF.</summary>
    Document,

    /// <summary>All files of a version, for the report folder.</summary>
    Files,

    /// <summary>An application acknowledgement in enhanced mode.</summary>
    Acknowledgement,

    /// <summary>An ORU^R01 that marks a result as wrong.</summary>
    WrongResult,

    /// <summary>An MDM^T11.</summary>
    CancelledDocument,

    /// <summary>A Key Object Selection document that rejects objects of ours (IHE IOCM).</summary>
    RejectionNote,

    /// <summary>A notice in the report folder, in place of a version's files.</summary>
    WithdrawnFiles,

    /// <summary>A recording that came from an import folder, as DICOM.</summary>
    Waveform,

    /// <summary>A FHIR transaction with the report.</summary>
    FhirReport,

    /// <summary>A FHIR transaction that marks the report as entered in error.</summary>
    FhirRetraction,
}

internal static class DeliveryKinds
{
    public static IReadOnlyList<DeliveryKind> Retractions { get; } =
    [
        DeliveryKind.WrongResult, DeliveryKind.CancelledDocument, DeliveryKind.RejectionNote,
        DeliveryKind.WithdrawnFiles, DeliveryKind.FhirRetraction,
    ];

    /// <summary>The kind that takes this one back; null if none does.</summary>
    public static DeliveryKind? RetractedBy(this DeliveryKind kind) => kind switch
    {
        DeliveryKind.StructuredReport or DeliveryKind.Pdf => DeliveryKind.RejectionNote,
        DeliveryKind.Result => DeliveryKind.WrongResult,
        DeliveryKind.Document => DeliveryKind.CancelledDocument,
        DeliveryKind.Files => DeliveryKind.WithdrawnFiles,
        DeliveryKind.FhirReport => DeliveryKind.FhirRetraction,
        _ => null,
    };
}

internal enum DeliveryState
{
    Pending,
    Delivered,

    /// <summary>The peer rejected it. It waits for a person, and blocks nothing.</summary>
    Parked,

    /// <summary>It is not to be sent any more.</summary>
    Withdrawn,
}
