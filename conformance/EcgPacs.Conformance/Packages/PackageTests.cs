using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static EcgPacs.Conformance.Packages.InstalledPackages;

namespace EcgPacs.Conformance.Packages;

/// <summary>What a vendor and a new user do, from the packages alone.</summary>
public sealed partial class PackageTests(InstalledPackages packages) : IClassFixture<InstalledPackages>
{
    [Fact]
    public async Task The_installed_demo_takes_a_study_to_its_peers_and_serves_the_console()
    {
        await packages.InstallAsync();
        var cancellation = TestContext.Current.CancellationToken;
        using var folder = new TemporaryFolder();
        using var demo = new Daemon(packages.Tool, "serve", "--demo")
        {
            // A site's settings must not count.
            Environment =
                { ["ECGPACS_DataDirectory"] = folder["real"], ["ECGPACS_Misspelt"] = "1", ["TMPDIR"] = folder.Path },
        };
        demo.Restart();
        var link = await ConsoleTests.LinkAsync(demo);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = link };

        var worklist = await http.GetStringAsync(link, cancellation);
        var pages = worklist + await http.GetStringAsync("/studies/1/ecg", cancellation);
        var analyses = await http.GetFromJsonAsync<JsonArray>("/api/studies/1/analyses", cancellation);

        Assert.Contains("Sample, Alex", worklist);
        var assets = Asset().Matches(pages).Select(asset => asset.Value).Distinct().ToList();
        Assert.Equal([".css", ".js", ".svg"], assets.Select(Path.GetExtension).Distinct().Order());
        await Assert.AllAsync(assets, async asset => Assert.NotEmpty(await http.GetStringAsync(asset, cancellation)));
        Assert.Equal(Repository.Files("plugins", "*.csproj").Count(), analyses!.Count);
        Assert.All(analyses, analysis => Assert.Equal("completed", (string?)analysis!["status"]));
        Assert.Equal(0, await demo.StopAsync());
        Assert.All(
            ["a structured report and a PDF", "ORU^R01 for order ORDER-DEMO-1", "Positive for ischemia"],
            line => Assert.Contains(line, demo.Output));
        Assert.Contains(
            Assert.Single(Directory.GetFiles(folder.Path, "*.pdf", SearchOption.AllDirectories)), demo.Output);
        Assert.False(Path.Exists(folder["real"]));
    }

    [Fact]
    public async Task The_tool_holds_pdfsharp_without_its_fonts()
    {
        await packages.InstallAsync();

        var files = Directory.GetFiles(Path.GetDirectoryName(packages.Tool)!, "*.dll", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension);

        Assert.Equal(["PdfSharp"], files.Intersect(["PdfSharp", "PdfSharp.WPFonts", "PdfSharp.Snippets"]));
    }

    [Fact]
    public async Task Each_package_has_its_licence_and_the_tool_has_those_of_all_that_it_ships()
    {
        await packages.InstallAsync();

        Assert.NotEmpty(packages.Files);
        Assert.All(packages.Files, file =>
        {
            using var package = ZipFile.OpenRead(file);
            Assert.NotNull(package.GetEntry("LICENSE"));
        });
        var programs = Directory.GetFiles(
            Path.GetDirectoryName(packages.Tool)!, "ecgpacs.dll", SearchOption.AllDirectories);
        ShippedLicenses.Check(Path.GetDirectoryName(programs.Single())!);
    }

    [Fact]
    public async Task The_template_and_then_the_tutorial_give_a_plugin_that_passes_and_is_reported()
    {
        await packages.InstallAsync();
        var project = await packages.NewPluginAsync("Acme");
        var plugins = packages.Work("tutorial-plugins");

        Assert.Matches(@"Failed:\s+0, Passed:\s+1,", await DotnetAsync(project, "test"));
        await DotnetAsync(project, "publish", "-o", $"{plugins}/Acme");
        Assert.Equal("heart-rate-rise", (string?)(await AnalyzeAsync(plugins))["acme"]["measurements"]![0]!["id"]);

        var listings = Listing().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "plugins.md")));
        foreach (Match listing in listings)
        {
            File.WriteAllText(Path.Combine(project, listing.Groups["file"].Value), listing.Groups["code"].Value);
        }

        Assert.Equal(2, listings.Count);
        Assert.Matches(@"Failed:\s+0, Passed:\s+2,", await DotnetAsync(project, "test"));
        await DotnetAsync(project, "publish", "-o", $"{plugins}/Acme");
        Assert.Contains("Passed", await Command.OutputOfAsync(packages.Tool, "plugins", "check", $"{plugins}/Acme"));
        Assert.Equal("r-growth", (string?)(await AnalyzeAsync(plugins))["acme"]["findings"]![0]!["id"]);
    }

    [Fact]
    public async Task Plugins_have_their_own_versions_of_a_library_and_their_own_native_code()
    {
        const string MathNetVersion = "typeof(MathNet.Numerics.Constants).Assembly.GetName().Version!.Major";
        await packages.InstallAsync();
        var plugins = packages.Work("library-plugins");
        await PublishAsync("Acme.OldMath", "MathNet.Numerics", "4.15.0", MathNetVersion);
        await PublishAsync("Acme.NewMath", "MathNet.Numerics", "5.0.0", MathNetVersion);
        await PublishAsync(
            "Acme.Native", "SQLitePCLRaw.lib.e_sqlite3", "2.1.13", "sqlite3_libversion_number() / 1_000_000");

        var analyses = await AnalyzeAsync(plugins);

        Assert.Equal(
            ["4", "5", "3"],
            new[] { "acme-old-math", "acme-new-math", "acme-native" }.Select(id => (string?)analyses[id]["summary"]));

        async Task PublishAsync(string name, string package, string version, string summary)
        {
            var project = await packages.NewPluginAsync(name);
            var source = File.ReadAllText($"{project}/Plugin.cs").TrimEnd().TrimEnd('}');
            File.WriteAllText($"{project}/Plugin.cs", $$"""
                {{SummaryLine().Replace(source, $"Summary = ({summary}).ToString(),")}}
                    [System.Runtime.InteropServices.DllImport("e_sqlite3")]
                    private static extern int sqlite3_libversion_number();
                }
                """);
            await DotnetAsync(project, "add", "package", package, "--version", version, "--no-restore");
            await DotnetAsync(project, "publish", "-o", $"{plugins}/{name}");
        }
    }

    /// <summary>The analyses of a simulated test by plugin id. None may have failed.</summary>
    private async Task<Dictionary<string, JsonNode>> AnalyzeAsync(string pluginDirectory)
    {
        using var folder = new TemporaryFolder();
        await Command.OutputOfAsync(packages.Tool, "simulate", "--scenario", "one-lead", "--out", folder["test.dcm"]);
        await Command.OutputOfAsync(
            packages.Tool, "analyze", folder["test.dcm"], "--out", folder["out"], "--plugin-dir", pluginDirectory);
        var result = File.ReadAllText(Path.Combine(Directory.GetDirectories(folder["out"]).Single(), "result.json"));
        var analyses = JsonNode.Parse(result)!["analyses"]!.AsArray()
            .ToDictionary(analysis => (string)analysis!["plugin"]!, analysis => analysis!);
        Assert.Equal("completed", (string?)analyses["st-hr"]["status"]);
        Assert.All(
            analyses.Values,
            analysis => Assert.False((string?)analysis["status"] == "failed", (string?)analysis["reason"]));
        return analyses;
    }

    [GeneratedRegex(@"```csharp\n// (?<file>\S+)\n(?<code>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Listing();

    [GeneratedRegex(@"/assets/[\w.]+")]
    private static partial Regex Asset();

    [GeneratedRegex("Summary = .*")]
    private static partial Regex SummaryLine();
}
