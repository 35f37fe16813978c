namespace EcgPacs.Engine.Plugins;

/// <summary>A plugin's folder as it was at one moment. Any change to its files makes another one.</summary>
/// <param name="Listing">The name, size and time of each file.</param>
/// <param name="IsBundled">Bundled plugins change only with the product, so they are loaded where they are.</param>
internal sealed record PluginFolder(string Path, string Listing, bool IsBundled)
{
    public static string BundledDirectory { get; } = System.IO.Path.Combine(AppContext.BaseDirectory, "plugins");

    public string Name => System.IO.Path.GetFileName(Path);

    public static PluginFolder Read(string path)
    {
        var listing = new DirectoryInfo(path)
            .EnumerateFiles("*", SearchOption.AllDirectories)
            .Select(file => FormattableString.Invariant($"{file.FullName[path.Length..]}|{file.Length}|{file.LastWriteTimeUtc.Ticks}"))
            .Order(StringComparer.Ordinal);
        return new PluginFolder(path, string.Join('\n', listing), System.IO.Path.GetDirectoryName(path) == BundledDirectory);
    }

    /// <summary>The plugin folders of a directory: its subfolders, or itself if it is one.</summary>
    public static IEnumerable<string> PathsIn(string directory) =>
        Directory.EnumerateFiles(directory, "*.deps.json").Any()
            ? [directory]
            : Directory.GetDirectories(directory)
                .Where(path => !System.IO.Path.GetFileName(path).StartsWith('.'))
                .Order(StringComparer.OrdinalIgnoreCase);
}
