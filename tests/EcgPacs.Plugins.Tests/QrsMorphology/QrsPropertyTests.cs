using CsCheck;
using EcgPacs.Plugins.Hfqrs;
using EcgPacs.Plugins.Hrv;
using EcgPacs.Plugins.QrsMorphology;
using EcgPacs.Plugins.StScreen;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.QrsMorphology;

/// <summary>What must hold for qrs-morphology, hfqrs, hrv and st-screen alike, with the host's own beats.</summary>
public class QrsPropertyTests
{
    /// <summary>Each case runs the whole chain, so there are few.</summary>
    private const int Cases = 3;

    private static readonly Scenario Ischemic = Scenario.Ischemic with
    {
        SamplingRateHz = 500,
        Leads = ["II", "aVF", "V5"],
        RestSeconds = 30,
        ExerciseSeconds = 150,
        RecoverySeconds = 40,
        RecoveryTimeConstantSeconds = 40,
        Noise = Noise.None,
        Ectopy = new(),
    };

    private static readonly IAnalysisPlugin[] Plugins =
        [new QrsMorphologyPlugin(), new HfqrsPlugin(), new HrvPlugin(), new StScreenPlugin()];
    private static readonly SimulatedTest Test = Simulator.Run(Ischemic);
    private static readonly Lazy<AnalysisResult[]> Original = new(() => RunAll(Test.Recording));

    /// <summary>The measurements that are compared, each with the change that counts as none, in its unit.</summary>
    private static readonly Dictionary<string, double> Tolerances = new()
    {
        ["r-amplitude"] = 15,
        ["delta-s"] = 15,
        ["athens-score"] = 0.3,
        ["qrs-duration"] = 3,
        ["r-value-pca1"] = 15,
        ["kz-qrs-wt3-sft"] = 0.05,
        ["rms-wt4-pca1-ratio"] = 0.01,
        ["relative-reduction"] = 2,
        ["absolute-reduction"] = 0.15,
        ["sdnn"] = 0.3,
        ["power-lf"] = 1e-5,
        ["power-hf"] = 1e-5,
        ["flagged-beats"] = 4,
    };

    [Fact]
    public void A_gain_scales_the_amplitudes_and_nothing_else() => Gen.Double[0.7, 3].Check(Cases, gain =>
        AssertSame(RunAll(Test.Recording.Scaled(gain), limitMicrovolts: 100 * gain), gain: gain));

    [Fact]
    public void An_offset_changes_nothing() => Gen.Double[-300_000, 300_000].Check(Cases, offset =>
        AssertSame(RunAll(Test.Recording.Scaled(1, offset)), strictness: 5));

    [Fact]
    public void The_order_of_the_leads_changes_nothing() => Gen.Shuffle(new[] { 0, 1, 2 }).Check(Cases, order =>
        AssertSame(RunAll(Test.Recording.Reordered(order)), strictness: 20));

    [Fact]
    public void The_sampling_rate_changes_next_to_nothing() => Gen.Double[500, 1200].Check(Cases, rateHz =>
        AssertSame(RunAll(Simulator.Run(Ischemic with { SamplingRateHz = rateHz }).Recording)));

    [Fact]
    public void Splitting_into_consecutive_segments_changes_next_to_nothing() =>
        Gen.Double[10, 100].Check(Cases, seconds => AssertSame(RunAll(Test.Recording.Split(seconds))));

    [Fact]
    public void Two_unnamed_leads_are_measured_but_give_no_verdict()
    {
        var results = RunAll(Test.Recording.Reordered([0, 2]).WithLeads((_, index) => new($"ECG {index + 1}")));

        Assert.All(results, result => Assert.True(result.IsApplicable, result.Summary));
        Assert.Equal(
            [Verdicts.NonDiagnostic, Verdicts.NonDiagnostic],
            results.SelectMany(result => result.Findings).Select(found => found.Value));
        Assert.Equal(
            Original.Value[0].Value("r-amplitude", "V5", "peak"),
            results[0].Value("r-amplitude", "ECG 2", "peak"),
            15.0);
        Assert.Equal(65, results[1].Value("relative-reduction", "ECG 2"), 5.0);
    }

    [Fact]
    public void Only_hrv_can_do_without_calibration() => Assert.Equal(
        [false, false, true, false],
        RunAll(new(500, Test.Recording.Leads, Test.Recording.Segments) { CalibrationProblem = "No unit." })
            .Select(result => result.IsApplicable));

    private static AnalysisResult[] RunAll(Recording recording, double limitMicrovolts = 100)
    {
        var options = new PluginTestOptions { Rhythm = RhythmAnalyzer.Analyze(recording, Test.Clinical) };
        var limit =
            new Dictionary<string, string> { ["LimitMicrovolts"] = FormattableString.Invariant($"{limitMicrovolts}") };
        return Array.ConvertAll(Plugins, plugin => PluginTest.Run(
            plugin, recording, Test.Clinical, plugin is StScreenPlugin ? options with { Settings = limit } : options));
    }

    private static void AssertSame(AnalysisResult[] changed, double gain = 1, double strictness = 1)
    {
        var compared = Original.Value.Zip(changed)
            .SelectMany(pair => pair.First.Measurements.Where(one => Tolerances.ContainsKey(one.Id)), (pair, one) =>
                (one, pair.Second))
            .ToList();
        Assert.Equal(Tolerances.Count, compared.DistinctBy(pair => pair.one.Id).Count());
        foreach (var (one, after) in compared)
        {
            var value = after.Value(one.Id, one.Lead, one.Phase) / (one.Unit is "uV" or "mm" ? gain : 1);
            Assert.True(
                Math.Abs(value - one.Value) <= Tolerances[one.Id] / strictness,
                $"{one.Id} {one.Lead} {one.Phase}: {one.Value} became {value}");
        }
    }
}
