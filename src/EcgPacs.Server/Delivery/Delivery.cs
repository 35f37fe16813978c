using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server;

/// <summary>
/// One object or message for one peer. Its bytes are fixed when it is queued, so a retry is the same.
/// </summary>
[Index(nameof(Peer), nameof(DueAt))]
[Index(nameof(State))]
internal sealed class Delivery : Work
{
    public Delivery(string peer, DeliveryKind kind, string identifier, DateTime queuedAt) =>
        (Peer, Kind, Identifier, QueuedAt, DueAt) = (peer, kind, identifier, queuedAt, queuedAt);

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

    public DeliveryState State { get; private set; }

    public DateTime? EndedAt { get; private set; }

    public int Attempts { get; set; }

    /// <summary>How many of the attempts the peer turned away for a reason that may pass.</summary>
    public int Refusals { get; set; }

    /// <summary>What the peer last said, or why it was not sent. It may name patients, so it is never logged.</summary>
    public string? Remark { get; set; }

    /// <summary>The peer's last HL7 acknowledgement, whole.</summary>
    public string? Answer { get; set; }

    /// <summary>Takes back what has not gone out of a version.</summary>
    public static void Withdraw(Records records, ReportVersion version, string reason)
    {
        foreach (var delivery in version.Deliveries
            .Where(delivery => delivery.State is DeliveryState.Pending or DeliveryState.Parked))
        {
            delivery.End(DeliveryState.Withdrawn, reason, records.Now);
            version.IsWithdrawn = true;
            records.Audit(AuditEvent.Service, AuditAction.DeliveryWithdrawn, delivery.StudyId, $"{delivery}: {reason}");
        }
    }

    public void End(DeliveryState state, string? remark, DateTime now) =>
        (State, Remark, EndedAt, DueAt) = (state, remark, now, null);

    public void Requeue(DateTime now) => (State, EndedAt, DueAt, Refusals) = (DeliveryState.Pending, null, now, 0);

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

/// <summary>How the last contact with a peer went, for sending or for watching it.</summary>
[PrimaryKey(nameof(Name), nameof(IsWatch))]
internal sealed class PeerStatus
{
    public required string Name { get; init; }

    public bool IsWatch { get; init; }

    public DateTime? LastAnswerAt { get; set; }

    /// <summary>Null if the last contact worked.</summary>
    public DateTime? FailingSince { get; set; }

    public string? Failure { get; set; }

    /// <param name="failure">Null if the peer answered.</param>
    public static async Task RecordAsync(Records records, string name, string? failure, bool isWatch = false)
    {
        var status = await records.Peers.FindAsync(name, isWatch)
            ?? records.Peers.Add(new() { Name = name, IsWatch = isWatch }).Entity;
        (status.Failure, status.FailingSince) = (failure, failure is null ? null : status.FailingSince ?? records.Now);
        status.LastAnswerAt = failure is null ? records.Now : status.LastAnswerAt;
    }
}
