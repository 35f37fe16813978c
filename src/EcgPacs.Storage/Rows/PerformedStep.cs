using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>A Modality Performed Procedure Step: what a device says that it is doing, or has done.</summary>
[Index(nameof(SopInstanceUid), IsUnique = true)]
[Index(nameof(StudyInstanceUid))]
internal sealed class PerformedStep
{
    public long Id { get; init; }

    public required string SopInstanceUid { get; init; }

    /// <summary>The study that its objects go to.</summary>
    public string? StudyInstanceUid { get; init; }

    public PerformedState State { get; set; }

    public required PerformedWork Work { get; set; }

    public DateTime ChangedAt { get; set; }
}

internal enum PerformedState
{
    InProgress,
    Completed,
    Discontinued,
}

/// <param name="Scheduled">The items of the worklist that it carries out.</param>
internal sealed record PerformedWork(Patient Patient, string? Modality, IReadOnlyList<ScheduledReference> Scheduled)
{
    /// <summary>The SOP Instance UIDs of the objects that it made.</summary>
    public IReadOnlyList<string> Instances { get; init; } = [];
}

/// <summary>How a device names an item of the worklist.</summary>
internal sealed record ScheduledReference(
    string? StudyInstanceUid, string? AccessionNumber, string? RequestedProcedureId, string? StepId);
