using System.Data.Common;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Upkeep;

/// <param name="Damage">What the data folder lacks, and so the backup too; null if both are whole.</param>
public sealed record BackupSummary(int Studies, string? Damage);

/// <summary>
/// Copies an installation, running or not, into a new data folder. The files are copied before the database and again
/// after it. The first pass has what retention removes meanwhile, and the second what arrived, so no lock is needed.
/// </summary>
public static class Backup
{
    private static readonly string[] Folders =
        [DataFolder.Studies, DataFolder.Imports, KeyFolder.Name, ServiceSettings.OwnReportFolder];

    private static readonly TimeSpan StepTime = TimeSpan.FromSeconds(2);

    /// <exception cref="InvalidDataException">There is no installation, or the target is in use.</exception>
    /// <exception cref="IOException">A disk or the database failed. The target is left empty.</exception>
    public static async Task<BackupSummary> WriteAsync(
        ServiceSettings settings, string targetPath, CancellationToken cancellation)
    {
        using var source = new DataFolder(settings.DataDirectory, settings.Storage);
        using var target = new DataFolder(targetPath, settings.Storage);
        using var database = new Database(settings.Storage, source, TimeProvider.System);
        if (source.InstallationId is null)
        {
            throw new InvalidDataException($"DataDirectory: {source.Root} holds no data. Give the service's --config.");
        }

        RefuseUsed(source, target);
        DataFolder.CreatePrivateDirectory(target.Root);
        try
        {
            // It refuses a database that is not this folder's.
            var schema = new Schema(database, source);
            if (!await schema.IsUpToDateAsync(cancellation) && !await schema.HasTablesAsync(cancellation))
            {
                throw new InvalidDataException("The database has no tables. Give the service's --config.");
            }

            var summary = await CopyAsync(new DatabaseCopy(database, settings.Storage), source, target, cancellation);

            // Last, since no service starts on a backup that lacks it.
            source.CopyInstallationTo(target);
            return summary;
        }
        catch (Exception error)
        {
            Array.ForEach(Directory.GetFileSystemEntries(target.Root), entry => new Incoming(entry).Dispose());
            if (error is DbException or InvalidOperationException && Database.IsOutage(error))
            {
                throw Database.Unusable(error);
            }

            throw;
        }
    }

    private static void RefuseUsed(DataFolder source, DataFolder target)
    {
        if (Directory.Exists(target.Root) && Directory.EnumerateFileSystemEntries(target.Root).Any())
        {
            throw new InvalidDataException($"{target.Root} is not empty. Give each backup a folder of its own.");
        }

        if (DataFolder.IsWithin(source.Root, target.Root))
        {
            throw new InvalidDataException($"{target.Root} is inside the data folder. Choose a folder outside it.");
        }
    }

    private static async Task<BackupSummary> CopyAsync(
        DatabaseCopy database, DataFolder source, DataFolder target, CancellationToken cancellation)
    {
        CopyNewFiles();
        var (folders, missing) = await database.WriteAsync(target, CompleteAsync, cancellation);
        if (missing.Count > 0)
        {
            // Retention deletes a study's files a moment before its row.
            await Task.Delay(StepTime, cancellation);
            (folders, missing) = await database.WriteAsync(target, CompleteAsync, cancellation);
        }

        RemoveUnrecorded(target, folders);
        var studies = folders.Count(folder => folder.StartsWith(DataFolder.Studies, StringComparison.Ordinal));
        return new(studies, missing.Count == 0 ? null : RecordedFiles.Describe(missing));

        void CopyNewFiles() => Array.ForEach(Folders, name => CopyNew(source[name], target[name], cancellation));

        async Task<(List<string> Folders, List<MissingFile> Missing)> CompleteAsync(Records copy)
        {
            CopyNewFiles();
            return (await RecordedFiles.FoldersAsync(copy), await RecordedFiles.FindMissingAsync(copy, target));
        }
    }

    /// <summary>A file never changes once it has its name, so one that the target has is passed over.</summary>
    private static void CopyNew(string from, string to, CancellationToken cancellation)
    {
        var hasCopied = false;
        foreach (var entry in EntriesOf(from).Where(entry => !entry.Name.StartsWith('.')))
        {
            cancellation.ThrowIfCancellationRequested();
            var copy = Path.Combine(to, entry.Name);
            if (entry is DirectoryInfo)
            {
                CopyNew(entry.FullName, copy, cancellation);
            }
            else if (!File.Exists(copy))
            {
                DataFolder.CreatePrivateDirectory(to);
                CopyUnlessRemoved(entry.FullName, copy);
                hasCopied = true;
            }
        }

        if (hasCopied)
        {
            Disk.FlushDirectory(to);
        }
    }

    private static FileSystemInfo[] EntriesOf(string folder)
    {
        try
        {
            return new DirectoryInfo(folder).GetFileSystemInfos();
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }

    private static void CopyUnlessRemoved(string from, string to)
    {
        try
        {
            using var original =
                new FileStream(from, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
            DataFolder.Write(to, original);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            // If the database still names it, the comparison at the end says so.
        }
    }

    /// <summary>No retention would ever remove the files of a study or an import that has no row.</summary>
    private static void RemoveUnrecorded(DataFolder target, List<string> recordedFolders)
    {
        var wanted = recordedFolders.Select(folder => target[folder]).ToHashSet();
        var months = EntriesOf(target[DataFolder.Studies]).Concat(EntriesOf(target[DataFolder.Imports]));
        foreach (var folder in months.OfType<DirectoryInfo>().SelectMany(month => month.GetDirectories()))
        {
            if (!wanted.Contains(folder.FullName))
            {
                folder.Delete(recursive: true);
            }
        }
    }
}
