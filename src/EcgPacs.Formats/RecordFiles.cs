namespace EcgPacs.Formats;

/// <summary>Tells which files belong together, without reading their samples. They may still be incomplete.</summary>
public static class RecordFiles
{
    private const int MaxNames = 10_000;
    private const int MaxHeaderBytes = 1 << 20;

    public static bool IsHeader(string path) => WfdbHeader.HasHeaderName(path);

    public static bool IsDicom(string path) => FormatDetector.Detect(path) == FileFormat.Dicom;

    /// <summary>Whether a file is nothing by itself, as the samples and annotations of a WFDB record are.</summary>
    public static bool HasNoFormat(string path) => FormatDetector.Detect(path) == FileFormat.Unknown;

    /// <summary>The names of a WFDB header's signal files, or of its segments' headers.</summary>
    public static IReadOnlyList<string> NamedIn(string headerPath)
    {
        if (new FileInfo(headerPath).Length is 0 or > MaxHeaderBytes)
        {
            return [];
        }

        using var reader = TextFile.Open(headerPath);
        var firstWords = reader.ReadToEnd().Split('\r', '\n', '\u001A')
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).FirstOrDefault("#"))
            .Where(word => !word.StartsWith('#')).ToList();
        var extension = firstWords is [var record, ..] && record.Contains('/') ? WfdbHeader.Extension : "";

        // A tilde stands for a gap, or for a signal that has no file.
        var names = firstWords.Skip(1).Where(name => name != "~").Distinct().Take(MaxNames);
        return [.. names.Select(name => name + extension)];
    }
}
