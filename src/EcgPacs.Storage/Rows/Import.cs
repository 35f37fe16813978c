using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>
/// What was taken from an import folder as one: a file, or a record of several. It outlives its study, without its
/// names and originals, so that a file which is never moved away stays a duplicate.
/// </summary>
[Index(nameof(State))]
[Index(nameof(Fingerprint))]
[Index(nameof(OrderNumber))]
internal sealed class Import
{
    /// <summary>Starts the <see cref="Source"/> of an import, and that of its objects.</summary>
    public const string SourcePrefix = "(import) ";

    public long Id { get; init; }

    /// <summary>The import folder, as the audit trail names it.</summary>
    public required string Source { get; init; }

    /// <summary>Where its first file lay in that folder. It may name a patient, so it is never logged.</summary>
    public required string Path { get; set; }

    /// <summary>Where its originals are, from the data folder. Null for DICOM, whose object is the original.</summary>
    public string? Folder { get; set; }

    /// <summary>When its first file was written, in ticks of the share's clock.</summary>
    public long WrittenAtTicks { get; init; }

    public DateTime ReceivedAt { get; init; }

    public ImportState State { get; set; }

    /// <summary>Why it is unreadable.</summary>
    public string? Problem { get; set; }

    /// <summary>True once it needs no more attention: a person said so, or the rest of it has come.</summary>
    public bool IsDismissed { get; set; }

    [DeleteBehavior(DeleteBehavior.SetNull)]
    public StoredStudy? Study { get; set; }

    public long? StudyId { get; set; }

    /// <summary>A hash of what was read, by which a repeat in other bytes is known.</summary>
    public string? Fingerprint { get; set; }

    /// <summary>The number that the file gives its order: an accession, placer or filler number.</summary>
    public string? OrderNumber { get; set; }

    /// <summary>The day of the test; null if the file does not say.</summary>
    public DateOnly? Day { get; init; }

    public List<ImportedFile> Files { get; init; } = [];
}

/// <summary>Stored by name, so a name must never change.</summary>
internal enum ImportState
{
    Taken,

    /// <summary>Its bytes are new, and its recording is not.</summary>
    Duplicate,

    Unreadable,

    /// <summary>Retention has removed its study and its originals.</summary>
    Removed,
}

[Index(nameof(Hash))]
internal sealed class ImportedFile
{
    public long Id { get; init; }

    public long ImportId { get; init; }

    /// <summary>As its sender named it.</summary>
    public required string Name { get; set; }

    /// <summary>The SHA-256 of its bytes, which is also its name in <see cref="Import.Folder"/>.</summary>
    public required string Hash { get; init; }
}
