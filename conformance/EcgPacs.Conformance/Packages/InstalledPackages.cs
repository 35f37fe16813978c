using System.Diagnostics;

namespace EcgPacs.Conformance.Packages;

/// <summary>
/// The packages, built from a fresh copy of the checkout and installed as a user would, in a folder outside it.
/// Nothing is added to the machine's own tools, templates or package cache.
/// </summary>
public sealed class InstalledPackages : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Lazy<Task> installation;

    public InstalledPackages() => installation = new Lazy<Task>(InstallOnceAsync);

    /// <summary>The installed ecgpacs command.</summary>
    public string Tool => folder[$"tool/ecgpacs{(OperatingSystem.IsWindows() ? ".exe" : "")}"];

    /// <summary>The NuGet packages.</summary>
    public string[] Files => Directory.GetFiles(folder["packages"], "*.nupkg");

    public Task InstallAsync() => installation.Value;

    /// <summary>A path in a folder from which NuGet finds the packages.</summary>
    public string Work(string relativePath) => folder[$"work/{relativePath}"];

    /// <summary>Makes a project from the template, and gives its folder.</summary>
    public async Task<string> NewPluginAsync(string name)
    {
        await DotnetAsync(Work(""), "new", "ecgpacs-plugin", "-n", name, "--debug:custom-hive", folder["templates"]);
        return Work(name);
    }

    /// <summary>Runs a dotnet command that must succeed, and gives its output.</summary>
    public static Task<string> DotnetAsync(string workingDirectory, params string[] arguments) =>
        BuildAsync(new ProcessStartInfo("dotnet", arguments) { WorkingDirectory = workingDirectory });

    /// <summary>Runs a program that starts a build and must succeed, and gives its output.</summary>
    public static async Task<string> BuildAsync(ProcessStartInfo start)
    {
        // The build that runs these tests leaves variables behind, which would steer this one.
        foreach (var name in start.Environment.Keys
            .Where(name => name.StartsWith("MSBuild", StringComparison.OrdinalIgnoreCase)).ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        var clock = Stopwatch.StartNew();
        var run = await Command.RunAsync(start);
        var call = string.Join(' ', start.ArgumentList.Prepend(start.FileName));
        TestContext.Current.TestOutputHelper?.WriteLine($"{call} took {clock.Elapsed}");
        Assert.True(run.ExitCode == 0, $"{call}:\n{run.Output}\n{run.Error}");
        return run.Output;
    }

    public void Dispose() => folder.Dispose();

    private async Task InstallOnceAsync()
    {
        var tracked = await Command.OutputOfAsync(Prerequisite.Tool("git"), "-C", Repository.Root, "ls-files", "-z");
        foreach (var file in tracked.Split('\0', StringSplitOptions.RemoveEmptyEntries))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder[$"clone/{file}"])!);
            File.Copy(Path.Combine(Repository.Root, file), folder[$"clone/{file}"]);
        }

        // The analyzers have passed these sources in the main build, and take half the time.
        await DotnetAsync(folder["clone"], "pack", "-c", "Release", "-o", folder["packages"], "-p:RunAnalyzers=false");
        Directory.CreateDirectory(Work(""));
        await File.WriteAllTextAsync(Work("nuget.config"), $"""
            <configuration>
              <packageSources><add key="ecgpacs" value="{folder["packages"]}" /></packageSources>
            </configuration>
            """);

        // A cache of their own keeps out older builds of the same version.
        await File.WriteAllTextAsync(Work("Directory.Build.props"), $"""
            <Project>
              <PropertyGroup><RestorePackagesPath>{folder["cache"]}</RestorePackagesPath></PropertyGroup>
            </Project>
            """);
        var templates = Directory.GetFiles(folder["packages"], "EcgPacs.Templates.*.nupkg").Single();
        await DotnetAsync(Work(""), "new", "install", templates, "--debug:custom-hive", folder["templates"]);
        await DotnetAsync(
            Work(""), "tool", "install", "EcgPacs.Cli", "--tool-path", folder["tool"], "--source", folder["packages"]);
    }
}
