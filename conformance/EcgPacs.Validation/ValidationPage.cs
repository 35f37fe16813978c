namespace EcgPacs.Validation;

/// <summary>The page docs/validation.md of the repository in which this program was built.</summary>
internal static class ValidationPage
{
    /// <summary>Replaces what stands between a section's markers.</summary>
    public static void Rewrite(string section, string markdown)
    {
        var path = Find();
        var page = File.ReadAllText(path);
        var (begin, end) = ($"<!-- begin {section} -->", $"<!-- end {section} -->");
        var (from, to) = (page.IndexOf(begin, StringComparison.Ordinal), page.IndexOf(end, StringComparison.Ordinal));
        if (from < 0 || to < from)
        {
            throw new IOException($"{path} needs the lines {begin} and {end}.");
        }

        File.WriteAllText(path, $"{page[..from]}{begin}\n{markdown.Trim()}\n{page[to..]}");
    }

    private static string Find()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            var path = Path.Combine(folder.FullName, "docs", "validation.md");
            if (File.Exists(path))
            {
                return path;
            }
        }

        throw new FileNotFoundException($"There is no docs/validation.md above {AppContext.BaseDirectory}.");
    }
}
