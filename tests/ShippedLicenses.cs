using System.Text.Json.Nodes;

namespace EcgPacs;

/// <summary>Holds the notices in a program's folder to its dependency files, the plugins' too.</summary>
internal static class ShippedLicenses
{
    private static readonly string[] AssetKinds = ["runtime", "native", "runtimeTargets"];

    public static void Check(string folder)
    {
        var notices = File.ReadAllText(Path.Combine(folder, "THIRD-PARTY-NOTICES.txt"));
        var packages = Directory.GetFiles(Path.Combine(folder, "plugins"), "*.deps.json", SearchOption.AllDirectories)
            .Append(Path.Combine(folder, "ecgpacs.deps.json"))
            .Append(Path.Combine(folder, "EcgPacs.Worker.deps.json"))
            .SelectMany(PackagesWithFiles)
            .ToList();

        Assert.Contains("PDFsharp 6.2.4", packages);
        Assert.All(packages, package => Assert.Contains($"\n{package}", notices, StringComparison.OrdinalIgnoreCase));
        Assert.All(
            [
                "The Inter Project Authors", "SIL OPEN FONT LICENSE Version 1.1", "Permission is hereby granted",
                "TERMS AND CONDITIONS FOR USE, REPRODUCTION, AND DISTRIBUTION", "creativecommons.org/licenses/by/4.0",
            ],
            words => Assert.Contains(words, notices));
        Assert.StartsWith("MIT License", File.ReadAllText(Path.Combine(folder, "LICENSE")));
    }

    private static IEnumerable<string> PackagesWithFiles(string dependencyFile)
    {
        var dependencies = JsonNode.Parse(File.ReadAllText(dependencyFile))!;
        return dependencies["targets"]![(string)dependencies["runtimeTarget"]!["name"]!]!.AsObject()
            .Where(library => (string?)dependencies["libraries"]![library.Key]!["type"] is "package" or "runtimepack")
            .Where(library => AssetKinds.Any(kind => library.Value![kind] is not null))
            .Select(library => library.Key.Replace("runtimepack.", "").Replace('/', ' '));
    }
}
