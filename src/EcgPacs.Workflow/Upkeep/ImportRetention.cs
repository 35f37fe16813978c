using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Upkeep;

/// <summary>Removes the originals of studies that are gone, and unreadable files that were dismissed.</summary>
internal sealed class ImportRetention(Database database, DataFolder folder)
{
    private const int ImportsPerStep = 100;

    public async Task SweepAsync(DateTime unreadableBefore)
    {
        IQueryable<Import> Expired(Records records) => records.Imports.Where(import =>
            import.State == ImportState.Unreadable
                ? import.IsDismissed && import.ReceivedAt < unreadableBefore
                : import.StudyId == null && import.State != ImportState.Removed);

        while (await database.ReadAsync(records => Expired(records).AnyAsync()))
        {
            await database.StepAsync(async records =>
            {
                var some = Expired(records).Include(import => import.Files).OrderBy(import => import.Id);
                (await some.Take(ImportsPerStep).ToListAsync()).ForEach(import => Remove(records, import));
            });
        }
    }

    private void Remove(Records records, Import import)
    {
        if (import.Folder is not null)
        {
            new Incoming(folder[import.Folder]).Dispose();
        }

        if (import.State == ImportState.Unreadable)
        {
            records.Imports.Remove(import);
            return;
        }

        import.State = ImportState.Removed;
        import.Folder = null;
        import.Path = "";
        import.OrderNumber = null;
        import.Files.ForEach(file => file.Name = "");
    }
}
