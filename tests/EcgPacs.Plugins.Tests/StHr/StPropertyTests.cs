using CsCheck;
using EcgPacs.Plugins.Exercise;
using EcgPacs.Plugins.StHr;
using EcgPacs.Plugins.StLevel;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.StHr;

/// <summary>What must hold for exercise, st-level and st-hr alike.</summary>
public class StPropertyTests
{
    private static readonly IAnalysisPlugin[] Plugins = [new ExercisePlugin(), new StLevelPlugin(), new StHrPlugin()];
    private static readonly SimulatedTest Test = Simulator.Run(ShortTests.Ischemic);
    private static readonly Lazy<AnalysisResult[]> Original = new(() => RunAll(Test.Recording));

    [Fact]
    public void A_gain_scales_the_amplitudes_and_an_offset_changes_nothing() =>
        Gen.Select(Gen.Double[0.6, 3], Gen.Double[-300_000, 300_000]).Check(3, change =>
            AssertSame(RunAll(Test.Recording.Scaled(change.Item1, change.Item2)), change.Item1, microvolts: 4));

    [Fact]
    public void The_order_of_the_leads_changes_nothing() =>
        AssertSame(RunAll(Test.Recording.Reordered([2, 0, 1])), 1, microvolts: 0.5);

    [Fact]
    public void Splitting_into_consecutive_segments_changes_next_to_nothing() =>
        Gen.Double[10, 200].Check(3, seconds => AssertSame(RunAll(Test.Recording.Split(seconds)), 1, microvolts: 6));

    [Fact]
    public void The_sampling_rate_changes_next_to_nothing()
    {
        static AnalysisResult[] At(double rateHz) =>
            RunAll(Simulator.Run(ShortTests.Ischemic with { SamplingRateHz = rateHz, Noise = Noise.None }).Recording);
        var reference = At(1000);

        Gen.Double[200, 700].Check(2, rateHz => AssertSame(At(rateHz), 1, microvolts: 4, reference));
    }

    [Fact]
    public void Unnamed_leads_are_read_like_named_ones()
    {
        var results = RunAll(Test.Recording.WithLeads((_, index) => new Lead($"ECG {index + 1}")));

        Assert.Equal(Original.Value[1].Value("st-level", "V5", "peak"), results[1].Value("st-level", "ECG 3", "peak"));
        Assert.All(results[1..], result => Assert.Equal(Verdicts.Positive, result.FindFinding("ischemia")!.Value));
    }

    [Theory]
    [InlineData(1.0, null, "high-pass")]
    [InlineData(null, 15.0, "low-pass")]
    public void A_narrow_pass_band_is_non_diagnostic(double? highPassHz, double? lowPassHz, string reason)
    {
        var results = RunAll(
            Test.Recording.WithLeads((lead, _) => lead with { HighPassHz = highPassHz, LowPassHz = lowPassHz }));

        Assert.All(results[1..], result => Assert.Matches($"^Non-diagnostic.*{reason}", result.Summary));
    }

    [Fact]
    public void A_resting_ecg_is_not_applicable() => Assert.All(Plugins, plugin => Assert.Contains(
        "no rise in heart rate",
        PluginTest.Run(plugin, Scenario.Resting with { Leads = ["II"], SamplingRateHz = 250 }).Summary));

    [Fact]
    public void Only_the_heart_rate_can_do_without_calibration()
    {
        var recording = new Recording(250, Test.Recording.Leads, Test.Recording.Segments)
        {
            CalibrationProblem = "No unit.",
        };

        Assert.Equal([true, false, false], RunAll(recording).Select(result => result.IsApplicable));
    }

    [Fact]
    public void The_st_level_needs_normal_beats_with_boundaries_and_a_signal()
    {
        var rhythm = RhythmAnalyzer.Analyze(Test.Recording, Test.Clinical);
        Rhythm[] useless =
        [
            rhythm with { Beats = [.. rhythm.Beats.Select(beat => beat with { QrsOffsetSeconds = null })] },
            rhythm with
            {
                LeadProblems =
                    [.. Enumerable.Range(0, 3).Select(lead => new LeadProblem(lead, LeadProblemKind.Clipped, 0, 560))],
            },
        ];

        Assert.All(useless, one => Assert.Equal(
            [true, false, false], RunAll(Test.Recording, one).Select(result => result.IsApplicable)));
    }

    [Fact]
    public void Leads_that_are_lost_before_the_peak_never_read_as_negative()
    {
        var normal = Simulator.Run(ShortTests.Normal).Recording;
        var rhythm = RhythmAnalyzer.Analyze(normal, Test.Clinical) with
        {
            LeadProblems =
                [.. Enumerable.Range(0, 3).Select(lead => new LeadProblem(lead, LeadProblemKind.Flat, 250, 420))],
        };

        Assert.All(RunAll(normal, rhythm)[1..],
            result => Assert.Equal(Verdicts.NonDiagnostic, result.FindFinding("ischemia")!.Value));
    }

    private static AnalysisResult[] RunAll(Recording recording, Rhythm? rhythm = null)
    {
        var options = new PluginTestOptions { Rhythm = rhythm ?? RhythmAnalyzer.Analyze(recording, Test.Clinical) };
        return [.. Plugins.Select(plugin => PluginTest.Run(plugin, recording, Test.Clinical, options))];
    }

    private static void AssertSame(
        AnalysisResult[] changed, double gain, double microvolts, AnalysisResult[]? reference = null)
    {
        foreach (var (before, after) in (reference ?? Original.Value).Zip(changed))
        {
            Assert.Equal(before.FindFinding("ischemia")?.Value, after.FindFinding("ischemia")?.Value);
            foreach (var one in before.Measurements.Where(
                one => one.Id is "heart-rate" or "st-level" or "hysteresis" or "index"))
            {
                var (scale, tolerance) =
                    one.Unit switch { "uV" => (gain, microvolts), "uV.min" => (gain, microvolts / 50), _ => (1, 1) };
                Assert.Equal(one.Value, after.Value(one.Id, one.Lead, one.Phase) / scale, tolerance);
            }
        }
    }
}
