using System.Text.Json;
using EcgPacs.Engine;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Cli.Tests.Released;

public sealed class ReleasedPluginTests
{
    /// <summary>Its own copy of Signal differs only as processors round.</summary>
    private const double OwnTolerance = 0.001;

    /// <summary>The host's beats, and the plugins that it reads, may improve.</summary>
    private const double HostTolerance = 0.1;

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public async Task A_plugin_that_was_built_against_a_release_gives_its_result_in_the_worker(string release)
    {
        using var folder = new TemporaryFolder();
        await using var analyzer = new Analyzer(new AnalyzerOptions
        {
            Workers = 1,
            PluginTimeLimitSeconds = 300,
            PluginDirectories = [Releases.Copy(release, "plugins", folder)],
            Plugins = { ["sample-vendor"] = new() { Settings = { ["LimitMicrovolts"] = "120.5" } } },
        });

        var study = await analyzer.AnalyzeAsync(
            new([Releases.PathOf(release, "ecg.dcm")]), TestContext.Current.CancellationToken);

        var analysis = Assert.Single(study.Analyses, one => one.Plugin.Id == "sample-vendor");
        Assert.True(analysis.Status == AnalysisStatus.Completed, analysis.Reason);
        var result = analysis.Result!;
        AssertValuesOf(release, result);
        Assert.Equal(-120.5, result.FindMeasurement("st-level", "V5", "peak")?.NormalLow);
        Assert.Equal(Prominence.Key, result.FindMeasurement("st-level", "V5", "peak")?.Prominence);
        Assert.Equal(Codes.PercentOfPredictedHeartRate, result.FindMeasurement("effort")?.Code);
        Assert.Equal(Verdicts.Positive, result.FindFinding("st-depression")?.Value);
        Assert.Equal(["0:30", "Exercise", "2.7"], Assert.Single(result.Tables).Rows[1]);
        Assert.Equal(SeriesStyle.Area, Assert.Single(result.Charts).Panels[0].Series[0].Style);
        Assert.Equal("Sample moment", Assert.Single(result.Moments).Title);
        Assert.Equal(
            ["Male, 62 years, Bruce, angina NonLimiting, 124/78 182/84", "180 s at 125 Hz of V5"], result.Notes);
    }

    [Theory]
    [MemberData(nameof(Releases.All), MemberType = typeof(Releases))]
    public async Task A_physicians_edits_reach_a_plugin_that_knows_nothing_of_them(string release)
    {
        using var folder = new TemporaryFolder();
        await using var analyzer = new Analyzer(new AnalyzerOptions
        {
            Workers = 1,
            PluginTimeLimitSeconds = 300,
            PluginDirectories = [Releases.Copy(release, "plugins", folder)],
            Plugins = { ["sample-vendor"] = new() { Settings = { ["LimitMicrovolts"] = "400" } } },
        });
        var request = new AnalysisRequest([Releases.PathOf(release, "ecg.dcm")]) { PluginIds = ["sample-vendor"] };
        var (study, before) = await AnalyzeAsync();
        var hidden = study.Rhythm.Beats.Count(one => one is { Label: BeatLabel.Normal, TimeSeconds: >= 50 and <= 70 });

        var (_, after) = await AnalyzeAsync(new HandEdit { Artefact = new(50, 70) });
        var (moved, _) = await AnalyzeAsync(new HandEdit { Points = new() { JMs = 140 } });

        Assert.Equal(Value(before, "normal-beats") - hidden, Value(after, "normal-beats"));
        Assert.Equal(Verdicts.Negative, before.FindFinding("st-depression")?.Value);
        Assert.Equal(Verdicts.NonDiagnostic, after.FindFinding("st-depression")?.Value);

        // So late a J point makes the complex wide, and the plugin reads no ST segment after a wide one.
        Assert.Contains("wide", moved.Analyses.Single(one => one.Plugin.Id == "sample-vendor").Reason);

        async Task<(StudyResult, AnalysisResult)> AnalyzeAsync(params HandEdit[] edits)
        {
            var result = await analyzer.AnalyzeAsync(
                request with { Edits = edits }, TestContext.Current.CancellationToken);
            return (result, result.Analyses.Single(one => one.Plugin.Id == "sample-vendor").Result!);
        }

        static double Value(AnalysisResult result, string id) => result.Measurements.Single(one => one.Id == id).Value;
    }

    private static void AssertValuesOf(string release, AnalysisResult result)
    {
        var json = File.ReadAllText(Releases.PathOf(release, "plugin-values.json"));
        var released = JsonSerializer.Deserialize<OrderedDictionary<string, double>>(json)!;
        Assert.Equal(released.Keys, result.Measurements.Select(measurement => measurement.Id));
        Assert.All(result.Measurements, measurement =>
        {
            var expected = released[measurement.Id];
            var share = measurement.Id.StartsWith("own-", StringComparison.Ordinal) ? OwnTolerance : HostTolerance;
            Assert.Equal(expected, measurement.Value, tolerance: share * Math.Abs(expected));
        });
    }
}
