using EcgPacs.Storage.Files;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Databases;

/// <summary>Makes sure that the database and the data folder belong together, and to this version.</summary>
internal sealed class Schema(Database database, DataFolder folder)
{
    /// <summary>Creates or upgrades the tables.</summary>
    /// <exception cref="InvalidDataException">They cannot be used with this version or this folder.</exception>
    public async Task PrepareAsync(CancellationToken cancellation)
    {
        await using var records = database.Open();
        await records.Database.OpenConnectionAsync(cancellation);

        // A start that was killed leaves SQLite's migration lock behind. The folder's own lock does its job.
        await records.Database.ExecuteSqlRawAsync(
            database.IsShared
                ? "SELECT pg_advisory_lock(11112)"
                : """PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS "__EFMigrationsLock" """,
            cancellation);
        try
        {
            if (!await IsUpToDateAsync(cancellation))
            {
                await records.Database.MigrateAsync(cancellation);
            }

            if (!await records.Installation.AnyAsync(cancellation))
            {
                // An id that the folder has is kept: it may also be that of the database that was meant.
                records.Installation.Add(new() { Id = folder.InstallationId ??= Guid.NewGuid() });
                await records.SaveChangesAsync(cancellation);
            }

            if (!folder.HasCurrentFormat)
            {
                folder.InstallationId = await records.Installation.Select(row => row.Id).SingleAsync(cancellation);
            }
        }
        finally
        {
            if (database.IsShared)
            {
                await records.Database.ExecuteSqlRawAsync("SELECT pg_advisory_unlock(11112)", CancellationToken.None);
            }
        }
    }

    /// <summary>False if the next start creates or upgrades the tables. It changes nothing.</summary>
    /// <exception cref="InvalidDataException">They cannot be used with this version or this folder.</exception>
    public async Task<bool> IsUpToDateAsync(CancellationToken cancellation)
    {
        var folderId = folder.InstallationId;
        await using var records = database.Open();
        var known = records.Database.GetMigrations();
        var applied = await AppliedAsync(cancellation);
        if (applied.Except(known).Any())
        {
            throw new InvalidDataException(
                "The database was upgraded by a newer version of EcgPacs. Run that version.");
        }

        // The id alone, since a later migration may add to this table.
        var databaseId = applied.Any()
            ? await records.Installation.Select(row => (Guid?)row.Id).SingleOrDefaultAsync(cancellation)
            : null;
        if (databaseId is null && folder.HasStudies)
        {
            throw new InvalidDataException(
                $"DataDirectory: {folder.Root} holds studies, but the database is new. Check Storage:PostgreSql, "
                + "restore the database, or choose an empty folder.");
        }

        return databaseId is null || databaseId == folderId
            ? !known.Except(applied).Any()
            : throw new InvalidDataException(
                $"DataDirectory: {folder.Root} is not the folder of this database. All nodes must share one folder.");
    }

    public async Task<bool> HasTablesAsync(CancellationToken cancellation) => (await AppliedAsync(cancellation)).Any();

    /// <summary>Throws unless PostgreSQL lets us create tables. It leaves none behind.</summary>
    public async Task ProbeCreationAsync(CancellationToken cancellation)
    {
        await using var records = database.Open();
        await using var undone = await records.Database.BeginTransactionAsync(cancellation);
        await records.Database.ExecuteSqlRawAsync("""CREATE TABLE "Probe" ("Id" integer)""", cancellation);
    }

    private async Task<IEnumerable<string>> AppliedAsync(CancellationToken cancellation) =>
        database.IsShared || File.Exists(folder.DatabaseFile)
            ? await database.ReadAsync(records => records.Database.GetAppliedMigrationsAsync(cancellation))
            : [];
}
