using EcgPacs.Storage.Files;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Storage.Databases;

/// <summary>A file that the database names and the data folder lacks, or has with nothing in it.</summary>
/// <param name="Path">From the data folder.</param>
internal sealed record MissingFile(long StudyId, string Path);

/// <summary>
/// Compares the rows with the files. It reads only columns of release 1, so it also works before an upgrade.
/// </summary>
internal static class RecordedFiles
{
    public static async Task<List<MissingFile>> FindMissingAsync(Records records, DataFolder folder)
    {
        var missing = new List<MissingFile>();
        var objects = records.Objects.Select(item => new { item.StudyId, item.Study.Folder, item.FileName });
        await foreach (var item in objects.AsAsyncEnumerable())
        {
            Look(item.StudyId, $"{item.Folder}/{item.FileName}");
        }

        var versions = records.Versions.Select(version => new { version.StudyId, version.Folder });
        await foreach (var version in versions.AsAsyncEnumerable())
        {
            foreach (var name in ReportFiles.ForReaders.Append(ReportFiles.Analysis))
            {
                Look(version.StudyId, $"{version.Folder}/{name}");
            }
        }

        return missing;

        void Look(long studyId, string path)
        {
            if (!VersionFile.Exists(folder[path]))
            {
                missing.Add(new(studyId, path));
            }
        }
    }

    public static string Describe(IReadOnlyList<MissingFile> missing)
    {
        const int MostNamed = 10;
        var studies = missing.Select(file => file.StudyId).Distinct().Order().ToList();
        var named = string.Join(", ", studies.Take(MostNamed)) + (studies.Count > MostNamed ? ", ..." : "");
        return Invariant($"files are missing or empty: {missing.Count}, such as {missing[0].Path}. ")
            + Invariant($"Studies that lack some: {studies.Count} ({named})");
    }
}
