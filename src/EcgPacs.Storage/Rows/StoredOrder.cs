using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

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

    /// <summary>True if retention has removed a study whose report answered it.</summary>
    public bool WasAnswered { get; set; }

    public void Set(Order content, DateTime now)
    {
        Content = content;
        ChangedAt = now;
        PlacerNumber = content.PlacerNumber?.Value;
        FillerNumber = content.FillerNumber?.Value;
        AccessionNumber = content.AccessionNumber;
        StudyInstanceUid = content.StudyInstanceUid;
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
