using EcgPacs.Plugins.Exercise;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.Exercise;

public class ExerciseTests
{
    private static readonly Scenario Steady = ShortTests.Normal with { Leads = ["II", "V5"], Tones = [] };
    private static readonly SimulatedTest Test = Simulator.Run(Steady);

    [Fact]
    public void Measures_the_rise_and_fall_of_the_heart_rate()
    {
        var result = Run(Test.Clinical);

        Assert.Equal(70, result.Value("heart-rate", phase: "rest"), 1.0);
        Assert.Equal(160, result.Value("heart-rate", phase: "peak"), 1.5);
        Assert.Equal(70 + 90 * 180 / 320.0, result.Value("heart-rate", phase: "stage-1"), 1.5);
        Assert.Equal(90, result.Value("heart-rate-rise"), 2.0);
        Assert.Equal(2, result.Value("last-stage"));
        Assert.Equal(360, result.Value("peak-time"), 3.0);
        Assert.Equal(320 / 60.0, result.Value("exercise-duration"), 0.01);
        Assert.Equal(140.25, result.Value("target-heart-rate"), 0.01);
        Assert.Equal(100 * 160 / 165.0, result.Value("percent-of-predicted"), 1.0);
        Assert.Equal(90 / 95.0, result.Value("chronotropic-index"), 0.02);
        Assert.Equal(Test.Truth.HeartRateRecoveryBeatsPerMinute!.Value,
            result.Value("heart-rate-recovery", phase: "recovery-1min"), 2.0);
        Assert.Equal(76.5 * (1 - 1 / Math.E), result.Value("heart-rate-recovery", phase: "recovery-2min"), 2.0);
    }

    [Theory]
    [InlineData(55.0, "adequate", false)]
    [InlineData(20.0, "inadequate", true)]
    [InlineData(null, "unknown", null)]
    public void Judges_the_effort_only_if_the_age_is_known(double? age, string value, bool? isAbnormal)
    {
        var result = Run(Test.Clinical with { AgeYears = age });

        var finding = Assert.Single(result.Findings, finding => finding.Code == Codes.TestAdequacy);
        Assert.Equal((value, isAbnormal), (finding.Value, finding.IsAbnormal));
        Assert.Equal(age is null, result.FindMeasurement("chronotropic-index") is null);
    }

    [Fact]
    public void The_limits_follow_passive_recovery_and_beta_blockers()
    {
        static (double?, double?) Limits(AnalysisResult result) => (
            result.FindMeasurement("heart-rate-recovery", phase: "recovery-1min")!.NormalLow,
            result.FindMeasurement("chronotropic-index")!.NormalLow);

        Assert.Equal((13, 0.80), Limits(Run(Test.Clinical)));
        Assert.Equal(
            (19, 0.62), Limits(Run(Test.Clinical with { IsRecoveryPassive = true, Drugs = ["BISOPROLOL 5 mg"] })));
    }

    [Theory]
    [InlineData(0, 13.0)]
    [InlineData(70, null)]
    public void Flags_a_slow_recovery_unless_exercise_seems_to_outlast_the_peak(double plateauSeconds, double? limit)
    {
        var rhythm = RhythmAnalyzer.Analyze(Test.Recording, new ClinicalData());
        var (peak, fallPerSecond) = (rhythm.Phases!, plateauSeconds > 0 ? 0.5 : 0.15);
        var slow = rhythm.HeartRate.Select(point => point.TimeSeconds - peak.PeakSeconds is > 0 and var since
            ? point with { BeatsPerMinute = 159 - fallPerSecond * Math.Max(0, since - plateauSeconds) }
            : point);

        var result = PluginTest.Run(
            new ExercisePlugin(), Test.Recording, new(), new() { Rhythm = rhythm with { HeartRate = [.. slow] } });

        var recovery = result.FindMeasurement("heart-rate-recovery", phase: "recovery-1min")!;
        Assert.InRange(recovery.Value, 0, 12);
        Assert.Equal(limit, recovery.NormalLow);
    }

    [Fact]
    public void Tabulates_the_stages_with_workload_and_pressure()
    {
        var result = Run(Test.Clinical);

        var table = Assert.Single(result.Tables, table => table.ShowsCourseOfTest);
        Assert.Equal(
            ["Rest", "Stage 1", "Stage 2", "Peak", "Recovery 1 min", "Recovery 2 min", "Recovery 3 min"],
            table.Rows.Select(row => row[0]));
        Assert.Contains("ACSM walking", table.Note);
        Assert.Equal(4.6, result.Value("workload", phase: "stage-1"), 0.06);
        Assert.Equal(7.0, result.Value("workload", phase: "peak"), 0.06);
        Assert.Equal(124, result.Value("systolic-pressure", phase: "rest"));
        Assert.Equal(
            184 * Math.Round(result.Value("heart-rate", phase: "peak")), result.Value("double-product", phase: "peak"));
        Assert.Null(result.FindMeasurement("systolic-pressure", phase: "recovery-1min"));
    }

    [Theory]
    [InlineData(70.0, 6.408)]
    [InlineData(null, null)]
    public void Turns_watts_into_mets_only_if_the_weight_is_known(double? kg, double? mets)
    {
        var result = Run(new ClinicalData
        {
            WeightKg = kg,
            Stages = [new(40, StageKind.Exercise) { PowerWatts = 100 }, new(360, StageKind.Recovery)],
        });

        Assert.Equal(100, result.Value("ergometer-power", phase: "peak"));
        Assert.Equal(
            mets, result.FindMeasurement("workload", phase: "peak") is { } found ? Math.Round(found.Value, 3) : null);
    }

    [Fact]
    public void Derives_the_stages_of_Bruce_alone_and_says_so()
    {
        var (bruce, unknown) = (Run(new ClinicalData { Protocol = "Bruce" }), Run(new ClinicalData()));

        Assert.Equal(12, bruce.Value("treadmill-grade", phase: "stage-2"));
        Assert.Contains("No stages were stated", bruce.Tables[0].Note);
        Assert.Equal(["Stage", "Time", "Heart rate (/min)"], unknown.Tables[0].Columns);
        Assert.NotNull(unknown.FindMeasurement("heart-rate", phase: "exercise-3min"));
    }

    [Fact]
    public void Thins_a_ramp_of_many_steps_and_keeps_its_last()
    {
        var steps = Enumerable.Range(0, 160).Select(step => new Stage(40 + 2 * step, StageKind.Exercise)
        {
            Number = 1,
            PowerWatts = step,
        });

        var result = Run(new ClinicalData { Stages = [.. steps, new(360, StageKind.Recovery)] });

        Assert.InRange(result.Tables[0].Rows.Count, 20, 30);
        Assert.Equal(159, result.Value("ergometer-power", phase: "peak"));
    }

    [Theory]
    [InlineData(110, true)]
    [InlineData(150, false)]
    public void Flags_a_pressure_that_ends_under_that_at_rest(double last, bool isFlagged)
    {
        var result = Run(Test.Clinical with
        {
            Pressures = [new(-60, 130, 80), new(200, 150, null), new(350, last, null)],
        });

        Assert.Equal(isFlagged, result.FindFinding("exertional-hypotension") is not null);
    }

    [Fact]
    public void Counts_ectopic_beats_couplets_and_runs_by_phase()
    {
        var test = Simulator.Run(Steady with { Ectopy = new() { Runs = [new(20, 1), new(100, 2), new(450, 5)] } });
        var labelled = RhythmAnalyzer.Analyze(test.Recording, test.Clinical) with { Beats = test.Truth.Beats };

        var result = PluginTest.Run(new ExercisePlugin(), test.Recording, test.Clinical, new() { Rhythm = labelled });

        Assert.Equal([1, 2, 5], ((string[])["rest", "exercise", "recovery"])
            .Select(phase => result.Value("ventricular-beats", phase: phase)));
        Assert.Equal(8, result.Value("ectopic-beats"));
        Assert.Equal(1, result.Value("ventricular-couplets", phase: "exercise"));
        Assert.Equal(1, result.Value("ventricular-runs"));
        Assert.Contains("5 beats", result.FindFinding("ventricular-runs")!.Text);
    }

    [Fact]
    public void On_strips_gives_the_rates_but_no_exercise_time()
    {
        var result = PluginTest.Run(new ExercisePlugin(), Steady with { StripEverySeconds = 60 });

        Assert.Equal(160, result.Value("heart-rate", phase: "peak"), 3.0);
        Assert.Equal(30, result.Value("heart-rate-recovery", phase: "recovery-1min"), 3.0);
        Assert.Null(result.FindMeasurement("exercise-duration"));
    }

    [Fact]
    public void Without_recovery_gives_no_recovery_values()
    {
        var result = PluginTest.Run(new ExercisePlugin(), Steady with { RecoverySeconds = 0 });

        Assert.DoesNotContain(result.Measurements, one => one.Id is "heart-rate-recovery" or "exercise-duration");
        Assert.Contains(result.Notes, note => note.Contains("recovery is unknown", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(RhythmKind.Irregular)]
    [InlineData(RhythmKind.Paced)]
    public void Applies_no_limit_of_the_sinus_node_to_another_rhythm(RhythmKind rhythm)
    {
        var result = PluginTest.Run(new ExercisePlugin(), Steady with { Rhythm = rhythm, SamplingRateHz = 1000 });

        Assert.Null(result.FindMeasurement("chronotropic-index"));
        Assert.Null(result.FindMeasurement("heart-rate-recovery", phase: "recovery-1min")!.NormalLow);
    }

    [Fact]
    public void In_an_irregular_rhythm_claims_neither_adequate_effort_nor_freedom_from_all_ectopy()
    {
        var rhythm = RhythmAnalyzer.Analyze(Test.Recording, Test.Clinical) with { IsIrregular = true };

        var result = PluginTest.Run(new ExercisePlugin(), Test.Recording, Test.Clinical, new() { Rhythm = rhythm });

        var adequacy = result.FindFinding("adequacy")!;
        Assert.Equal(("unknown", null), (adequacy.Value, adequacy.IsAbnormal));
        Assert.EndsWith("no ventricular ectopic beats.", result.Summary);
    }

    [Fact]
    public void A_paced_rate_does_not_make_a_test_adequate()
    {
        var rhythm = RhythmAnalyzer.Analyze(Test.Recording, Test.Clinical) with { IsPaced = true };

        var result = PluginTest.Run(new ExercisePlugin(), Test.Recording, Test.Clinical, new() { Rhythm = rhythm });

        var adequacy = result.FindFinding("adequacy")!;
        Assert.Equal(("unknown", null), (adequacy.Value, adequacy.IsAbnormal));
        Assert.Contains("paced", adequacy.Text);
        Assert.True(result.FindMeasurement("percent-of-predicted") is { Value: > 85, NormalLow: null });
    }

    [Fact]
    public void Counts_sotalol_as_a_beta_blocker()
    {
        var result = Run(Test.Clinical with { Drugs = ["Sotalol 80 mg"] });

        Assert.Equal(0.62, result.FindMeasurement("chronotropic-index")!.NormalLow);
    }

    private static AnalysisResult Run(ClinicalData clinical) =>
        PluginTest.Run(new ExercisePlugin(), Test.Recording, clinical);
}
