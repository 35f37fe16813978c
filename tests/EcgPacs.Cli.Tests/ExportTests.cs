using System.Text.Json.Nodes;
using EcgPacs.Formats.Tests;
using EcgPacs.Testing;

namespace EcgPacs.Cli.Tests;

/// <summary>A stress system's export of a healthy heart, whole and cut short, through DICOM to its report.</summary>
public sealed class ExportTests
{
    [Fact]
    public async Task A_test_that_may_lack_its_peak_is_not_negative_and_the_device_is_compared()
    {
        using var folder = new TemporaryFolder();
        var scenario = Scenario.Normal with { RestSeconds = 40, ExerciseSeconds = 200, RecoverySeconds = 130 };
        var test = Simulator.Run(scenario with { SamplingRateHz = 250 });
        var export = SampleExport.Of(test.Recording, "II", "V4", "V5", "V6") with
        {
            RestSeconds = 40,
            StageSeconds = 100,
            RecoverySeconds = 130,
        };
        Directory.CreateDirectory(folder["in"]);
        File.WriteAllText(folder["in/whole.xml"], export.ToString());
        File.WriteAllText(folder["in/late.xml"], export.CutAt(330).ToString());
        File.WriteAllText(folder["in/notes.txt"], "A sample.");
        File.WriteAllText(folder["early.xml"], export.CutAt(230).ToString());

        await Command.OutputOfAsync(Command.EcgPacs, "convert", folder["early.xml"], "--out", folder["in/early.dcm"]);
        var run = await Command.RunAsync(
            Command.EcgPacs, "analyze", folder["in"], "--formats", "json", "--out", folder["out"]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains($"passed over, no known format: {Path.Combine(folder["in"], "notes.txt")}", run.Error);
        var results = Directory.GetFiles(folder["out"], "result.json", SearchOption.AllDirectories)
            .Select(path => JsonNode.Parse(File.ReadAllText(path))!)
            .OrderBy(result => (double)result["recording"]!["missingEndSeconds"]!)
            .ToList();
        Assert.Equal(
            [("negative", "normal"), ("negative", "inconclusive"), ("non-diagnostic", "inconclusive")],
            results.Select(one => ((string?)one["conclusion"]!["value"], (string?)one["assessment"]!["value"])));
        Assert.Contains("may lack the peak", (string?)results[2]["conclusion"]!["text"]);
        Assert.Contains("the last 140 s", (string?)results[2]["warnings"]![0]);
        Assert.All(results, result =>
        {
            var rest = result["deviceComparison"]!["moments"]![0]!;
            Assert.Equal(71, (double)rest["beatsPerMinute"]!["device"]!);
            Assert.Equal((double)result["phases"]!["restBeatsPerMinute"]!, (double)rest["beatsPerMinute"]!["ours"]!);
            Assert.Equal(20, (double)rest["stLevels"]![2]!["microvolts"]!["device"]!);
            Assert.InRange((double)rest["stLevels"]![2]!["microvolts"]!["ours"]!, -60, 60);
        });
    }

    [Fact]
    public async Task Strips_that_miss_the_peak_are_not_negative_and_a_late_start_is_not_normal()
    {
        using var folder = new TemporaryFolder();
        var scenario = Scenario.Normal with { RestSeconds = 40, ExerciseSeconds = 200, RecoverySeconds = 130 };
        var test = Simulator.Run(scenario with { SamplingRateHz = 250 });
        var export = SampleExport.Of(test.Recording, "II", "V4", "V5", "V6") with
        {
            RestSeconds = 40,
            StageSeconds = 100,
            RecoverySeconds = 130,
        };
        var strips = export with { BlockLength = 0, StripSeconds = [20, 130, 195, 290, 350], StripLengthSeconds = 10 };
        var late = export with { Leads = [.. export.Leads.Select(lead => (lead.Label, lead.Steps[(80 * 250)..]))] };
        File.WriteAllText(folder["strips.xml"], strips.ToString());
        File.WriteAllText(folder["late.xml"], (late with { StartSeconds = 80 }).ToString());

        await Command.OutputOfAsync(
            Command.EcgPacs, "analyze", folder["strips.xml"], folder["late.xml"], "--formats", "json", "--out",
            folder["out"]);

        JsonNode Result(string name) => JsonNode.Parse(File.ReadAllText(folder[$"out/{name}/result.json"]))!;
        Assert.Contains("may lack the peak", (string?)Result("strips")["conclusion"]!["text"]);
        Assert.Contains("starts after exercise", Result("late")["assessment"]!["reservations"]!.ToJsonString());
    }
}
