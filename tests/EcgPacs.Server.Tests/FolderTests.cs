using System.Text.RegularExpressions;
using EcgPacs.Storage.Databases;
using EcgPacs.Workflow.Review;

namespace EcgPacs.Server.Tests;

/// <summary>Holds the service's folders to the order in docs/architecture.md, which leaves no circle.</summary>
public sealed partial class FolderTests
{
    /// <summary>A folder may use those before it.</summary>
    private static readonly string[] Order =
    [
        "Storage", "Storage.Rows", "Storage.Files", "Storage.Databases",
        "Storage.Databases.Sqlite.Migrations", "Storage.Databases.PostgreSql.Migrations",

        "Workflow", "Workflow.Settings", "Workflow.Telemetry", "Workflow.Background", "Workflow.Network",
        "Workflow.Matching", "Workflow.Deliveries", "Workflow.Review", "Workflow.Reporting", "Workflow.Analysis",
        "Workflow.Patients", "Workflow.Orders", "Workflow.Intake", "Workflow.Imports", "Workflow.Upkeep",

        "Server.Web", "Server.Web.Users", "Server.Web.Operation", "Server.Web.Studies", "Server.Web.Api",
        "Server.Web.Pages", "Server.Web.Pages.Shared", "Server.Web.Pages.People", "Server.Web.Pages.Operation",
        "Server.Web.Pages.Studies", "Server.Hosting",
    ];

    private static readonly SourceFile[] Sources =
        [.. SourcesOf("Storage"), .. SourcesOf("Workflow"), .. SourcesOf("Server")];

    private static readonly ILookup<string, string> TypesByFolder = Sources
        .SelectMany(file => Declaration().Matches(file.Text), (file, match) => (file.Folder, match.Groups[1].Value))
        .ToLookup(type => type.Folder, type => type.Value);

    [Fact]
    public void Every_folder_has_its_place() =>
        Assert.Equal(Order.Order(), Sources.Select(file => file.Folder).Distinct().Order());

    /// <summary>Code sees the folders around its own without naming them, so those must come first.</summary>
    [Fact]
    public void No_folder_comes_before_one_that_holds_it() => Assert.All(Order, folder =>
        Assert.DoesNotContain(After(folder), later => folder.StartsWith($"{later}.", StringComparison.Ordinal)));

    [Fact]
    public void Namespaces_follow_folders() => Assert.All(
        Sources.Where(file => file.Path.EndsWith(".cs", StringComparison.Ordinal)),
        file => Assert.Equal($"EcgPacs.{file.Folder}", Namespace().Match(file.Text).Groups[1].Value));

    [Fact]
    public void Each_folder_uses_only_those_before_it() => Assert.Empty(
        Sources.SelectMany(file => LaterFoldersUsedBy(file).Select(later => $"{file.Path} uses {later}")));

    [Theory]
    [InlineData("using EcgPacs.Workflow.Intake;")]
    [InlineData("using static EcgPacs.Workflow.Intake.ObjectIntake;")]
    [InlineData("using Arrivals = EcgPacs.Workflow.Intake;")]
    [InlineData("var classes = Intake.ObjectIntake.Classes;")]
    public void A_use_against_the_order_is_found(string code)
    {
        Assert.Equal(["Workflow.Intake"], LaterFoldersUsedBy(new("Sample.cs", "Workflow.Review", code)));
        Assert.Empty(LaterFoldersUsedBy(new("Sample.cs", "Workflow.Upkeep", code)));
    }

    /// <summary>The build would allow these, since a project sees all that its references see.</summary>
    [Fact]
    public void Storage_knows_no_protocol_and_the_workflow_no_web()
    {
        string[] web = ["Microsoft.AspNetCore.Http", "Microsoft.AspNetCore.Mvc"];

        Assert.Empty(ReferencesOf(typeof(Database), [.. web, "EcgPacs.Dicom", "EcgPacs.Hl7"]));
        Assert.Empty(ReferencesOf(typeof(StudyReview), web));
    }

    private static IEnumerable<string> ReferencesOf(Type member, string[] prefixes) =>
        member.Assembly.GetReferencedAssemblies().Select(reference => reference.Name!)
            .Where(name => prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)));

    private static IEnumerable<string> After(string folder) => Order.SkipWhile(other => other != folder).Skip(1);

    private static IEnumerable<string> LaterFoldersUsedBy(SourceFile file)
    {
        var imported = Import().Matches(file.Text).Select(match => match.Groups[1].Value).ToList();
        return After(file.Folder).Where(later => imported.Contains(later) || NamesTypeOf(later, file.Text));
    }

    private static bool NamesTypeOf(string folder, string text) =>
        TypesByFolder[folder].Any(type => text.Contains($"{folder.Split('.')[^1]}.{type}", StringComparison.Ordinal));

    private static IEnumerable<SourceFile> SourcesOf(string project) =>
        Repository.Files($"src/EcgPacs.{project}", "*.cs*")
            .Where(path => Path.GetExtension(path) is ".cs" or ".cshtml")
            .Select(path => new SourceFile(path, FolderOf(path), File.ReadAllText(path)));

    private static string FolderOf(string path) => Path
        .GetRelativePath(Path.Combine(Repository.Root, "src"), Path.GetDirectoryName(path)!)
        .Replace(Path.DirectorySeparatorChar, '.')["EcgPacs.".Length..];

    [GeneratedRegex(@"^(?:internal|public) (?:\w+ )*?(?:class|record|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"using (?:\w+ = )?EcgPacs\.([\w.]+)")]
    private static partial Regex Import();

    private sealed record SourceFile(string Path, string Folder, string Text)
    {
        public override string ToString() => Path;
    }
}
