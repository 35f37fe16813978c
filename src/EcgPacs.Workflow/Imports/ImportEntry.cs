using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Imports;

/// <summary>An arrival among the imports that the database has: whether it is known, and its own row.</summary>
/// <param name="Source">The import folder, as the audit trail names it.</param>
internal sealed record ImportEntry(string Source, Arrival Arrival, Originals Originals)
{
    public async Task<bool> IsTakenAsync(Records records) =>
        (await FindSameAsync(records)).Any(import => import.State != ImportState.Unreadable);

    /// <summary>
    /// The same fault under another name, or again after it was dismissed, may be another patient's lost test.
    /// </summary>
    public async Task<bool> IsKnownAsUnreadableAsync(Records records) => (await FindSameAsync(records))
        .Where(import => import.Source == Source && import.Files.Exists(file => file.Name == Arrival.Files[0].Name))
        .Any(import => !import.IsDismissed || import.WrittenAtTicks == Arrival.Files[0].WrittenAt.Ticks);

    public Import NewRow(Records records, ImportState state, long? studyId, OrderClues clues) => new()
    {
        Source = Source,
        Path = Arrival.Path,
        WrittenAtTicks = Arrival.Files[0].WrittenAt.Ticks,
        ReceivedAt = records.Now,
        State = state,
        StudyId = studyId,
        OrderNumber = clues.Number,
        Day = clues.Day,
        Files = [.. Originals.Files.Select(file => new ImportedFile { Name = file.Name, Hash = file.Hash })],
    };

    /// <param name="isKept">Whether the originals, which must be sealed, are stored with it.</param>
    public async Task AddAsync(Records records, Import row, bool isKept)
    {
        await SupersedeAsync(records);
        row.Folder = isKept ? DataFolder.NewImportFolder(records.Now) : null;
        records.Imports.Add(row);
        var action = row.State == ImportState.Unreadable ? AuditAction.FileRefused : AuditAction.FileImported;
        records.Audit(Source, action, row.StudyId, $"{row.Path}: {row.Problem ?? row.State.ToString()}");
        await records.SaveChangesAsync();
        if (isKept)
        {
            Originals.Keep(row);
        }
    }

    /// <summary>
    /// The imports that had all of these files. They may have had more, if a kill came while they were moved aside.
    /// </summary>
    private async Task<IEnumerable<Import>> FindSameAsync(Records records)
    {
        var hashes = Originals.Files.ConvertAll(file => file.Hash);
        var first = hashes[0];
        var imports = await records.Imports.Include(import => import.Files)
            .Where(import => import.Files.Any(file => file.Hash == first)).ToListAsync();
        return imports.Where(import => !hashes.Except(import.Files.Select(file => file.Hash)).Any())
            .Where(import => import.Files.Count == hashes.Count || IsRestOf(import));
    }

    /// <summary>A header that lacks its samples is new, though it may read like an earlier one.</summary>
    private bool IsRestOf(Import import) =>
        !Arrival.LacksFiles && import.Files.Exists(file => file.Name == Arrival.Files[0].Name);

    /// <summary>What was unreadable only because it was not whole yet needs no attention any more.</summary>
    private async Task SupersedeAsync(Records records)
    {
        var paths = Arrival.Files.Select(file => Path.Combine(Arrival.FolderPath, file.Name)).ToList();
        var first = Originals.Files[0].Hash;
        var unreadable = await records.Imports.Include(import => import.Files)
            .Where(import => import.State == ImportState.Unreadable && !import.IsDismissed && import.Source == Source)
            .Where(import => paths.Contains(import.Path) || import.Files.Any(file => file.Hash == first))
            .ToListAsync();
        unreadable.FindAll(Originals.Completes).ForEach(import => import.IsDismissed = true);
    }
}
