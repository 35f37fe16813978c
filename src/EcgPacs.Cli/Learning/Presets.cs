using EcgPacs.Engine;
using EcgPacs.Learning;

namespace EcgPacs.Cli.Learning;

/// <summary>Finds a preset: a file, or a name in the presets folder of any installed plugin.</summary>
internal static class Presets
{
    public static async Task<Preset> FindAsync(string name, AnalyzerOptions options, CancellationToken cancellation)
    {
        if (File.Exists(name) || name.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            return Preset.Read(name);
        }

        await using var analyzer = new Analyzer(options);
        var files = (await analyzer.ListPluginsAsync(cancellation))
            .Where(plugin => plugin.Path is not null)
            .Select(plugin => Path.Combine(plugin.Path!, "presets"))
            .Where(Directory.Exists)
            .SelectMany(folder => Directory.GetFiles(folder, "*.json"))
            .OrderBy(Path.GetFileNameWithoutExtension, StringComparer.Ordinal)
            .ToList();
        var byName = files.ToLookup(Path.GetFileNameWithoutExtension, StringComparer.OrdinalIgnoreCase);
        return byName[name].ToList() switch
        {
            [var file] => Preset.Read(file),
            [] => throw new InvalidDataException(string.Join(
                $"{Environment.NewLine}  ",
                files.Select(Preset.Read).Select(preset => $"{preset.Name,-28} {preset.Title}")
                    .Prepend($"There is no preset or file \"{name}\". The installed presets:"))),
            var several => throw new InvalidDataException(
                $"Several plugins have a preset \"{name}\". Give the path of one: {string.Join(", ", several)}."),
        };
    }
}
