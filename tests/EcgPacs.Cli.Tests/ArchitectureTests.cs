using System.Xml.Linq;

namespace EcgPacs.Cli.Tests;

/// <summary>Holds the projects to the table in docs/architecture.md.</summary>
public sealed class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Sdk"] = [],
        ["Dicom"] = [],
        ["Hl7"] = [],
        ["Learning"] = [],
        ["Templates"] = [],
        ["Studies"] = ["Sdk"],
        ["Signal"] = ["Sdk"],
        ["Testing"] = ["Sdk", "Signal"],
        ["Formats"] = ["Sdk", "Studies", "Dicom"],
        ["Reports"] = ["Sdk", "Studies", "Dicom", "Hl7"],
        ["Engine"] = ["Sdk", "Studies", "Formats"],
        ["Worker"] = ["Sdk", "Studies", "Formats", "Signal", "Engine"],
        ["Storage"] = ["Sdk", "Studies", "Reports"],
        ["Workflow"] = ["Sdk", "Studies", "Dicom", "Hl7", "Formats", "Reports", "Engine", "Storage"],
        ["Server"] =
            ["Sdk", "Studies", "Signal", "Dicom", "Hl7", "Formats", "Reports", "Engine", "Storage", "Workflow"],
        ["Cli"] =
        [
            "Sdk", "Studies", "Dicom", "Hl7", "Formats", "Reports", "Engine", "Worker", "Server", "Testing", "Learning",
            "Workflow",
        ],
    };

    [Fact]
    public void Each_project_uses_only_what_lies_below_it()
    {
        var projects = Repository.Files("src", "EcgPacs.*.csproj").ToList();

        Assert.NotEmpty(projects);
        Assert.All(projects, project => Assert.Empty(ProjectsUsedBy(project).Except(MayUse[ShortName(project)])));
    }

    [Fact]
    public void Bundled_plugins_use_only_what_a_vendor_has()
    {
        var used = Repository.Files("plugins", "*.csproj").Concat(Repository.Files("plugins", "*.props"))
            .SelectMany(ProjectsUsedBy).ToList();

        Assert.Contains("Sdk", used);
        Assert.Empty(used.Except(["Sdk", "Signal", "Learning"]));
        Assert.DoesNotContain(
            Repository.Files("src", "*.csproj").SelectMany(project => Includes(project, "InternalsVisibleTo")),
            friend => friend.StartsWith("EcgPacs.Plugins.", StringComparison.Ordinal)
                && friend != "EcgPacs.Plugins.Tests");
    }

    [Fact]
    public void The_sdk_needs_nothing_but_the_runtime() => Assert.All(
        typeof(Sdk.IAnalysisPlugin).Assembly.GetReferencedAssemblies(),
        reference => Assert.StartsWith("System.", reference.Name));

    [Fact]
    public void The_host_names_no_bundled_plugin()
    {
        string[] names =
        [
            "\"st-hr\"", "\"st-level\"", "\"hfqrs\"", "\"hrv\"", "\"st-screen\"", "\"qrs-morphology\"",
            "\"arrhythmia\"", "\"resting-ecg\"", "\"classifiers\"", "\"hysteresis\"", "EcgPacs.Plugins",
        ];

        Assert.All(
            Repository.Files("src", "*.cs*").Where(file => !file.EndsWith(".csproj", StringComparison.Ordinal)),
            file => Assert.DoesNotContain(names, File.ReadAllText(file).Contains));
    }

    private static IEnumerable<string> ProjectsUsedBy(string project) =>
        Includes(project, "ProjectReference").Select(ShortName);

    private static IEnumerable<string> Includes(string project, string item) =>
        XDocument.Load(project).Descendants(item)
            .Select(element => element.Attribute("Include")!.Value.Replace('\\', '/'));

    private static string ShortName(string project) => Path.GetFileNameWithoutExtension(project)["EcgPacs.".Length..];
}
