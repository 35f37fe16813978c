using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server;

/// <summary>An order, as its latest message left it.</summary>
[Index(nameof(PlacerNumber))]
[Index(nameof(FillerNumber))]
[Index(nameof(AccessionNumber))]
[Index(nameof(StudyInstanceUid))]
[Index(nameof(PatientId))]
[Index(nameof(State), nameof(ScheduledAt))]
internal sealed class StoredOrder
{
    public long Id { get; init; }

    public OrderState State { get; set; }

    /// <summary>MSH-3 and MSH-4 of its first message.</summary>
    public required string Sender { get; init; }

    /// <summary>What a report repeats. Set it with <see cref="Set"/>, which keeps the columns for searching.</summary>
    public Order Content { get; private set; } = new();

    public OrderDetails Details { get; set; } = new();

    public string? PlacerNumber { get; private set; }

    public string? FillerNumber { get; private set; }

    public string? AccessionNumber { get; private set; }

    /// <summary>The order's own, or else one that was made for the worklist.</summary>
    public string? StudyInstanceUid { get; private set; }

    public string? PatientId { get; private set; }

    /// <summary>When the test is to start, on the sender's clock.</summary>
    public DateTime? ScheduledAt { get; set; }

    public DateTime ChangedAt { get; private set; }

    public void Set(Order content, DateTime now)
    {
        (Content, ChangedAt) = (content, now);
        (PlacerNumber, FillerNumber) = (content.PlacerNumber?.Value, content.FillerNumber?.Value);
        (AccessionNumber, StudyInstanceUid) = (content.AccessionNumber, content.StudyInstanceUid);
        PatientId = content.Patient.Id;
    }
}

internal enum OrderState
{
    Open,

    /// <summary>On hold, or done in the EHR's view: off the worklist, and still answered.</summary>
    Closed,

    Cancelled,
}

/// <summary>What the worklist, the analysis and the matching need of an order, beyond what a report repeats.</summary>
internal sealed record OrderDetails
{
    /// <summary>The patient's other identifiers in PID-3.</summary>
    public IReadOnlyList<PatientKey> OtherPatientIds { get; init; } = [];

    public string? Modality { get; init; }

    public string? StepId { get; init; }

    public string? StationTitle { get; init; }

    public string? Priority { get; init; }

    public Sdk.ClinicalData Clinical { get; init; } = new();
}

/// <summary>An HL7 message that came in, with its outcome.</summary>
[Index(nameof(Fingerprint))]
[Index(nameof(ReceivedAt))]
internal sealed class ReceivedMessage
{
    public long Id { get; init; }

    public DateTime ReceivedAt { get; init; }

    /// <summary>The address that it came from.</summary>
    public required string Source { get; init; }

    /// <summary>Such as ORM^O01; null if it could not be read.</summary>
    public string? Type { get; init; }

    public string? ControlId { get; init; }

    /// <summary>A hash by which a repeat is known; null if it was refused, since a repeat may then succeed.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>Its bytes. Of a refused message, only the first are kept.</summary>
    public required byte[] Content { get; init; }

    /// <summary>Why it was refused; null if it was applied.</summary>
    public string? Refusal { get; init; }

    /// <summary>What was passed over in it, a sentence a line.</summary>
    public string? Warnings { get; init; }

    /// <summary>The acknowledgement; null if the sender asked for none.</summary>
    public string? Answer { get; init; }
}
