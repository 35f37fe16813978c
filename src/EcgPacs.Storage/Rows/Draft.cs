using EcgPacs.Reports;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>What a physician has written and chosen for a study, and not signed. Only they see it.</summary>
[PrimaryKey(nameof(StudyId), nameof(AccountId))]
internal sealed class Draft
{
    public StoredStudy Study { get; init; } = null!;

    public long StudyId { get; init; }

    public required string AccountId { get; init; }

    /// <summary>The number of the version that they saw.</summary>
    public int VersionNumber { get; set; }

    public string? Conclusion { get; set; }

    public AssessmentValue? Assessment { get; set; }

    public string Interpretation { get; set; } = "";

    public string? AmendmentReason { get; set; }

    public DateTime SavedAt { get; set; }
}
