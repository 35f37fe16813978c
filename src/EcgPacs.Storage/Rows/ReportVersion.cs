using EcgPacs.Reports;
using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>
/// One report of a study, with its files. It never changes: a correction or a signature is a new version.
/// </summary>
[Index(nameof(StudyId), nameof(Number), IsUnique = true)]
[Index(nameof(OrderId))]
internal sealed class ReportVersion
{
    public long Id { get; init; }

    public StoredStudy Study { get; set; } = null!;

    public long StudyId { get; init; }

    /// <summary>From 1 within the study.</summary>
    public int Number { get; init; }

    public DateTime CreatedAt { get; init; }

    /// <summary>Where its files are, from the data folder.</summary>
    public required string Folder { get; init; }

    /// <summary>The <see cref="StoredStudy.DataRevision"/> that was analysed.</summary>
    public int DataRevision { get; init; }

    public required Addressee Addressee { get; init; }

    /// <summary>From <see cref="Addressee"/>, for finding the reports on an order.</summary>
    public long? OrderId { get; set; }

    /// <summary>Whom and what it was for, as deliveries are searched. Null until release 1's rows are filled.</summary>
    public string? SearchText { get; set; }

    /// <summary>The filler number under which the peers file it. Null as <see cref="SearchText"/> is.</summary>
    public OrderNumber? ResultNumber { get; set; }

    /// <summary>Those that it was analysed with; null in a version that release 1 made.</summary>
    public Corrections? Corrections { get; init; }

    public required ReportIds Ids { get; init; }

    /// <summary>One of the SDK's verdicts; null if there is none.</summary>
    public string? Conclusion { get; init; }

    /// <summary>Null in a version that release 1 made.</summary>
    public AssessmentValue? Assessment { get; init; }

    /// <summary>Why the recording is no exercise test; null if it is one.</summary>
    public string? NotApplicableReason { get; init; }

    public Signature? Signature { get; init; }

    /// <summary>Whether it was queued for the destinations.</summary>
    public bool IsIssued { get; set; }

    /// <summary>Whether some of its deliveries were taken back because it no longer holds.</summary>
    public bool IsWithdrawn { get; set; }

    /// <summary>Null unless the peers were to drop it.</summary>
    public Retraction? Retraction { get; set; }

    public List<Delivery> Deliveries { get; } = [];

    /// <summary>Whether it was issued and not retracted. A later one that stands too replaces it.</summary>
    public bool Stands() => IsIssued && Retraction is null;
}
