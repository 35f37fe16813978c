using EcgPacs.Formats;

namespace EcgPacs.Workflow.Imports;

/// <summary>Sorts the files of one folder into WFDB records and files that stand alone.</summary>
internal static class FileGroups
{
    private static readonly StringComparer Names =
        OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    /// <param name="root">The import folder.</param>
    public static IEnumerable<Arrival> Of(IEnumerable<SeenFile> inOneFolder, string root)
    {
        var files = inOneFolder.DistinctBy(file => file.Name, Names).ToDictionary(file => file.Name, Names);
        var records = files.Keys.Where(RecordFiles.IsHeader).Select(header => NamesOfRecord(header, files));
        var singles = files.Keys.Select(name => new List<string> { name });
        var claimed = new HashSet<string>(Names);

        // The largest first, so that a segment is part of its record and no record of its own.
        foreach (var names in records.OrderByDescending(names => names.Count).Concat(singles))
        {
            if (!claimed.Contains(names[0]))
            {
                claimed.UnionWith(names);
                var present = names.Where(files.ContainsKey).OrderByDescending(RecordFiles.IsHeader)
                    .Select(name => files[name]).ToList();
                yield return new(Path.GetRelativePath(root, present[0].Path), present, present.Count < names.Count);
            }
        }
    }

    /// <summary>A header with the files that it names at any depth, and with its annotations.</summary>
    private static List<string> NamesOfRecord(string header, Dictionary<string, SeenFile> files)
    {
        List<string> names = [header];
        var known = new HashSet<string>(names, Names);
        for (var index = 0; index < names.Count; index++)
        {
            if (RecordFiles.IsHeader(names[index]) && files.TryGetValue(names[index], out var file))
            {
                names.AddRange(OrIfUnread(() => RecordFiles.NamedIn(file.Path), []).Where(known.Add));
            }
        }

        var stem = Path.GetFileNameWithoutExtension(header) + ".";
        return
        [
            .. names,
            .. files.Keys.Where(name => name.StartsWith(stem, StringComparison.Ordinal) && !known.Contains(name))
                .Where(name => !RecordFiles.IsHeader(name))
                .Where(name => OrIfUnread(() => RecordFiles.HasNoFormat(files[name].Path), false)),
        ];
    }

    /// <summary>A file may be locked or gone by now. The next listing sees it again.</summary>
    private static T OrIfUnread<T>(Func<T> read, T fallback)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return fallback;
        }
    }
}
