using EcgPacs.Storage.Files;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Storage.Databases;

/// <summary>A file that the database names and the data folder lacks, or has with nothing in it.</summary>
/// <param name="StudyId">Null for an imported file that could not be read.</param>
/// <param name="Folder">That of its study or its import.</param>
/// <param name="Path">From the data folder.</param>
internal sealed record MissingFile(long? StudyId, string Folder, string Path);

/// <summary>Compares the rows with the files. It also works before the tables are upgraded.</summary>
internal static class RecordedFiles
{
    public static async Task<List<MissingFile>> FindMissingAsync(Records records, DataFolder folder)
    {
        var missing = new List<MissingFile>();
        var objects = records.Objects.Select(item => new { item.StudyId, item.Study.Folder, item.FileName });
        await foreach (var item in objects.AsAsyncEnumerable())
        {
            Look(item.StudyId, item.Folder, $"{item.Folder}/{item.FileName}");
        }

        var versions = records.Versions
            .Select(version => new { version.StudyId, StudyFolder = version.Study.Folder, version.Folder });
        await foreach (var version in versions.AsAsyncEnumerable())
        {
            foreach (var name in ReportFiles.ForReaders.Append(ReportFiles.Analysis))
            {
                Look(version.StudyId, version.StudyFolder, $"{version.Folder}/{name}");
            }
        }

        foreach (var original in await OriginalsAsync(records))
        {
            Look(original.StudyId, original.Folder, $"{original.Folder}/{original.Name}", mayBeEmpty: true);
        }

        return missing;

        void Look(long? studyId, string home, string path, bool mayBeEmpty = false)
        {
            if (!(mayBeEmpty ? File.Exists(folder[path]) : VersionFile.Exists(folder[path])))
            {
                missing.Add(new(studyId, home, path));
            }
        }
    }

    /// <summary>The folders that have a row: those of the studies, and those of imported files.</summary>
    public static async Task<List<string>> FoldersAsync(Records records) =>
    [
        .. await records.Studies.Select(study => study.Folder).ToListAsync(),
        .. (await OriginalsAsync(records)).Select(original => original.Folder),
    ];

    public static string Describe(IReadOnlyList<MissingFile> missing)
    {
        const int MostNamed = 10;
        var studies = missing.Select(file => file.StudyId).OfType<long>().Distinct().Order().ToList();
        var named = string.Join(", ", studies.Take(MostNamed)) + (studies.Count > MostNamed ? ", ..." : "");
        return Invariant($"files are missing or empty: {missing.Count}, such as {missing[0].Path}. ")
            + Invariant($"Studies that lack some: {studies.Count} ({named})");
    }

    private static async Task<List<Original>> OriginalsAsync(Records records)
    {
        var applied = await records.Database.GetAppliedMigrationsAsync();
        return !applied.Any(name => name.EndsWith("_Imports", StringComparison.Ordinal))
            ? []
            : await records.Imports.Where(import => import.Folder != null)
                .SelectMany(
                    import => import.Files, (import, file) => new Original(import.StudyId, import.Folder!, file.Hash))
                .ToListAsync();
    }

    private sealed record Original(long? StudyId, string Folder, string Name);
}
