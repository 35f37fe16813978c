using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>A received DICOM object. Its data set is kept byte for byte.</summary>
[Index(nameof(StudyId), nameof(SopInstanceUid))]
[Index(nameof(SopInstanceUid))]
[Index(nameof(AccessionNumber))]
internal sealed class StoredObject
{
    public long Id { get; init; }

    public StoredStudy Study { get; init; } = null!;

    public long StudyId { get; init; }

    public required string SopInstanceUid { get; init; }

    public required string SopClassUid { get; init; }

    public bool IsWaveform { get; init; }

    /// <summary>Its name in the study's folder.</summary>
    public required string FileName { get; init; }

    /// <summary>Who sent it.</summary>
    public required string Source { get; init; }

    public DateTime ReceivedAt { get; init; }

    public string? AccessionNumber { get; init; }

    /// <summary>The patient that the object names.</summary>
    public required Patient Patient { get; init; }

    /// <summary>The patient whom a person found it to be of.</summary>
    public Patient? AssignedPatient { get; set; }

    /// <summary>
    /// True if it counts for nothing: a person took it out of the study, a corrected copy replaced it, or its class
    /// has nothing to do with an ECG. The file stays.
    /// </summary>
    public bool IsSetAside { get; set; }

    public bool IsImported() => Source.StartsWith(Import.SourcePrefix, StringComparison.Ordinal);
}
