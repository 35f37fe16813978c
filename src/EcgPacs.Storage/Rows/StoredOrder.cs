using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>
/// One requested procedure, as its latest message left it. The procedures of an order share its placer number.
/// </summary>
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

    /// <summary>When its first step is to start, on the sender's clock.</summary>
    public DateTime? ScheduledAt { get; private set; }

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

    /// <summary>At least one. Release 1 stored its only step in fields of their own.</summary>
    public IReadOnlyList<ScheduledStep> Steps() => Details.Steps.Count > 0 ? Details.Steps :
    [
        new() { Id = Details.StepId, Stations = Details.StationTitle is { } title ? [title] : [], Start = ScheduledAt },
    ];

    /// <summary>An order that the EHR has neither closed nor cancelled takes its state from its steps.</summary>
    public void SetSteps(IReadOnlyList<ScheduledStep> steps)
    {
        Details = Details with { Steps = steps, StepId = null, StationTitle = null };
        ScheduledAt = steps.Min(step => step.Start);
        if (State is not (OrderState.Closed or OrderState.Cancelled))
        {
            State = steps.Select(step => step.Status).Distinct().ToList() switch
            {
                [StepStatus.Scheduled] => OrderState.Open,
                [StepStatus.Completed] => OrderState.Completed,
                _ => OrderState.InProgress,
            };
        }
    }

    /// <summary>Whether it says that it is for an ECG device, or says nothing.</summary>
    public bool IsForEcg() => Steps().Any(step => (step.Modality ?? Details.Modality) is null or "ECG");
}

internal enum OrderState
{
    Open,

    /// <summary>On hold, or done in the EHR's view: off the worklist, and still answered.</summary>
    Closed,

    Cancelled,

    /// <summary>A device has begun one of its steps.</summary>
    InProgress,

    /// <summary>The devices have completed all its steps.</summary>
    Completed,
}

/// <summary>What one device is to do for a procedure: one item of the worklist.</summary>
internal sealed record ScheduledStep
{
    public string? Id { get; init; }

    /// <summary>IPC-5.</summary>
    public string? Modality { get; init; }

    /// <summary>The titles of the devices that may do it; any if there are none.</summary>
    public IReadOnlyList<string> Stations { get; init; } = [];

    /// <summary>On the sender's clock.</summary>
    public DateTime? Start { get; init; }

    public StepStatus Status { get; init; }
}

internal enum StepStatus
{
    Scheduled,
    Started,
    Completed,
}

/// <summary>What the worklist, the analysis and the matching need of an order, beyond what a report repeats.</summary>
internal sealed record OrderDetails
{
    /// <summary>The patient's other identifiers in PID-3.</summary>
    public IReadOnlyList<PatientKey> OtherPatientIds { get; init; } = [];

    /// <summary>OBR-24, with ECG for EC. It names a department, and only at some sites a modality.</summary>
    public string? Modality { get; init; }

    /// <summary>Read them with <see cref="StoredOrder.Steps"/>.</summary>
    public IReadOnlyList<ScheduledStep> Steps { get; init; } = [];

    /// <summary>Only in what release 1 stored.</summary>
    public string? StepId { get; init; }

    /// <summary>Only in what release 1 stored.</summary>
    public string? StationTitle { get; init; }

    public string? Priority { get; init; }

    public Sdk.ClinicalData Clinical { get; init; } = new();
}
