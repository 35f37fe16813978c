using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>A line of the audit trail. It outlives the study that it tells of.</summary>
[Index(nameof(StudyId))]
[Index(nameof(At))]
internal sealed class AuditEvent
{
    /// <summary>The actor of what the service does by itself.</summary>
    public const string Service = "(service)";

    public long Id { get; init; }

    public DateTime At { get; init; }

    /// <summary>A user, a sending system, or <see cref="Service"/>.</summary>
    public required string Actor { get; init; }

    public AuditAction Action { get; init; }

    public long? StudyId { get; init; }

    public string? Detail { get; init; }
}

/// <summary>Stored by name, so a name must never change.</summary>
internal enum AuditAction
{
    ServiceStarted,
    ObjectReceived,
    ObjectRefused,
    OrderReceived,
    WorklistQueried,
    StepPerformed,
    CommitmentReported,
    PatientUpdated,
    PatientsMerged,
    StudyHeld,
    StudyNotReported,
    PatientAssigned,
    ObjectsSetAside,
    OrderAttached,
    ReleasedWithoutOrder,
    AnalysisRequested,
    AnalysisFailed,
    EditMade,
    EditUndone,
    VersionMade,
    VersionSigned,
    Delivered,
    DeliveryParked,
    DeliveryWithdrawn,
    DeliveryRetried,
    DeliveryResent,
    StudyRemoved,
    StudyOpened,
    FileDownloaded,
    MessageOpened,
    RecordingUploaded,
    FileImported,
    FileRefused,
    ImportDismissed,
    SignedIn,
    SignInFailed,
    AccountCreated,
    AccountChanged,
    PasswordLinkMade,
    PasswordSet,
    TokenCreated,
    TokenRevoked,
    AccessEnded,
    ResultRetracted,
    RemovedByHand,
    SecondTestSettled,
    AlertsAcknowledged,
}
