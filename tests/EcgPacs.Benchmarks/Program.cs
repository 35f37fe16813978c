using System.Diagnostics;
using System.Globalization;
using EcgPacs;
using EcgPacs.Benchmarks;
using EcgPacs.Testing;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
using var folder = new TemporaryFolder();
var ecgpacs = args.Except(["--export"]).SingleOrDefault() ?? Publish(folder["app"]);
ExportTable.Print(ecgpacs, folder["export"]);
if (args.Contains("--export"))
{
    return;
}

Console.WriteLine();
var scenario = Scenario.Ischemic;
var test = new SavedTest(folder["test"], scenario, CommandTable.BatchStudies);
Console.WriteLine($"{test.Recording.DurationSeconds / 60:0} min × {test.Recording.Leads.Count} leads × "
    + $"{test.Recording.SamplingRateHz} Hz, on {Environment.ProcessorCount} cores.");
new CommandTable(ecgpacs, folder["runs"]).Print(test, scenario);
Console.WriteLine();
SignalTable.Print(test);

static string Publish(string output)
{
    var project = Path.Combine(Repository.Root, "src", "EcgPacs.Cli");
    using var dotnet = Process.Start("dotnet", ["publish", project, "-c", "Release", "-o", output, "-v", "quiet"]);
    dotnet.WaitForExit();
    return dotnet.ExitCode == 0 ? Path.Combine(output, "ecgpacs") : throw new IOException("The publish failed.");
}
