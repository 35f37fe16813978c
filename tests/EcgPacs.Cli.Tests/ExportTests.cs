using System.Text.Json.Nodes;
using EcgPacs.Cli.Tests.Learning;
using EcgPacs.Formats.Tests;
using EcgPacs.Testing;

namespace EcgPacs.Cli.Tests;

/// <summary>A stress system's export of a healthy heart, whole and cut short, through DICOM to its report.</summary>
public sealed class ExportTests : LearningTest
{
    [Fact]
    public async Task A_test_that_may_lack_its_peak_is_not_negative_and_the_device_is_compared()
    {
        var test = Simulator.Run(
            Scenario.Normal with { RestSeconds = 40, ExerciseSeconds = 200, RecoverySeconds = 130, SamplingRateHz = 250 });
        var export = SampleExport.Of(test.Recording, "II", "V4", "V5", "V6") with
        {
            RestSeconds = 40,
            StageSeconds = 100,
            RecoverySeconds = 130,
        };
        Directory.CreateDirectory(Folder["in"]);
        File.WriteAllText(Folder["in/whole.xml"], export.ToString());
        File.WriteAllText(Folder["in/late.xml"], export.CutAt(330).ToString());
        File.WriteAllText(Folder["in/notes.txt"], "A sample.");
        File.WriteAllText(Folder["early.xml"], export.CutAt(230).ToString());

        await RunAsync("convert", Folder["early.xml"], "--out", Folder["in/early.dcm"]);
        var run = await Command.RunAsync(
            Command.EcgPacs, "analyze", Folder["in"], "--formats", "json", "--out", Folder["out"]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains($"passed over, no known format: {Path.Combine(Folder["in"], "notes.txt")}", run.Error);
        var results = Directory.GetFiles(Folder["out"], "result.json", SearchOption.AllDirectories)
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
}
