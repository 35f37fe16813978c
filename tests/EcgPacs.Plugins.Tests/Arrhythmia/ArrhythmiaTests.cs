using EcgPacs.Plugins.Arrhythmia;
using EcgPacs.Sdk;
using EcgPacs.Testing;
using static EcgPacs.Sdk.EpisodeKind;

namespace EcgPacs.Plugins.Tests.Arrhythmia;

/// <summary>The plugin gets the simulator's true rhythm, so that only its own rules are tested.</summary>
public class ArrhythmiaTests
{
    /// <summary>Exercise from 40 to 360 s, and recovery to 560 s.</summary>
    private static readonly Scenario Test =
        ShortTests.Normal with { Leads = ["II"], SamplingRateHz = 100, Noise = Noise.None, Tones = [] };

    private static readonly Scenario Strip = Test with { RestSeconds = 10, ExerciseSeconds = 0, RecoverySeconds = 0 };

    [Theory]
    [InlineData(VentricularTachycardia, "ventricular-tachycardia", "66657009")]
    [InlineData(VentricularRhythm, "ventricular-rhythm", null)]
    [InlineData(VentricularFibrillation, "ventricular-fibrillation", null)]
    [InlineData(WideComplex, "wide-complex", null)]
    [InlineData(SupraventricularTachycardia, "supraventricular-tachycardia", "6456007")]
    [InlineData(AtrialFibrillation, "atrial-fibrillation", "49436004")]
    [InlineData(Bigeminy, "bigeminy", "11157007")]
    [InlineData(Pause, "pause", null)]
    [InlineData(AvBlock, "av-block", null)]
    [InlineData(Paced, "paced", null)]
    public void Each_kind_is_one_abnormal_finding_with_a_row_and_a_strip(EpisodeKind kind, string id, string? code)
    {
        var result = Run(With(new TimedArrhythmia(kind, 200, 20)));

        var finding = Assert.Single(result.Findings);
        Assert.Equal(id, finding.Id);
        Assert.True(finding.IsAbnormal);
        Assert.Equal(code, finding.ValueCode?.Value);
        Assert.Matches("1 episode .* 2:4[01] of stage 1", finding.Text);
        Assert.Matches("^2:4[01] of stage 1$", Assert.Single(result.Tables[0].Rows)[1]);
        Assert.Equal(202, Assert.Single(result.Moments).TimeSeconds, 1.0);
        Assert.Equal(100 * 20 / 560.0, result.Value($"{id}-burden"), 0.25);
        var name = kind == WideComplex ? "Wide-complex rhythm" : finding.Name;
        Assert.Contains(result.Charts[0].Panels[0].Series, series => series.Name == name);
    }

    [Fact]
    public void The_longest_tachycardia_is_described_and_the_fastest_is_measured()
    {
        var result = Run(With(
            new(VentricularTachycardia, 100, 2) { BeatsPerMinute = 220 },
            new(VentricularTachycardia, 300, 35) { BeatsPerMinute = 185 }));

        Assert.Equal(
            "Sustained ventricular tachycardia: 2 episodes, the worst of 109 beats in 35 s at 185/min, "
                + "starting at 1:20 of stage 2.",
            result.Findings[0].Text);
        Assert.Equal("25569003", result.Findings[0].ValueCode?.Value);
        Assert.Equal(2, result.Value("ventricular-tachycardia-episodes"));
        Assert.Equal(35, result.Value("ventricular-tachycardia-longest"), 0.1);
        Assert.Equal(220, result.Value("ventricular-tachycardia-fastest"), 0.1);
    }

    [Theory]
    [InlineData(200, 29.5, "non-sustained", "Non-sustained ventricular tachycardia: 29.6 s")]
    [InlineData(200, 30.1, "sustained", "Sustained ventricular tachycardia: 30 s")]
    [InlineData(547.5, 60, "present", "Ventricular tachycardia: at least 12.")]
    public void A_tachycardia_is_non_sustained_only_if_it_was_seen_to_end_within_30_s(
        double startSeconds, double seconds, string value, string summary)
    {
        var result = Run(With(new TimedArrhythmia(VentricularTachycardia, startSeconds, seconds)));

        Assert.Equal(value, result.Findings[0].Value);
        Assert.StartsWith(summary, result.Summary);
    }

    [Theory]
    [InlineData(AtrialFibrillation, 0, "from-start", "Atrial fibrillation from the start")]
    [InlineData(AtrialFibrillation, 400, "new", "New atrial fibrillation")]
    [InlineData(Paced, 0, "from-start", "Ventricular pacing from the start")]
    [InlineData(Paced, 400, "new", "New ventricular pacing")]
    public void A_lasting_rhythm_is_told_from_a_new_one(
        EpisodeKind kind, double startSeconds, string value, string text)
    {
        var finding = Assert.Single(Run(With(new TimedArrhythmia(kind, startSeconds, 600))).Findings);

        Assert.Equal(value, finding.Value);
        Assert.StartsWith(text, finding.Text);
    }

    [Fact]
    public void Fast_wide_beats_may_be_a_tachycardia_and_are_worse_than_more_slow_ones()
    {
        var slow = new TimedArrhythmia(WideComplex, 10, 60);

        Assert.DoesNotContain("tachycardia", Run(With(slow)).Findings[0].Text);
        Assert.Matches("1:20 of stage 2.*not excluded", Run(With(slow, new(WideComplex, 300, 9))).Findings[0].Text);
    }

    [Fact]
    public void The_most_dangerous_leads_and_every_kind_has_a_strip()
    {
        var all = Enum.GetValues<EpisodeKind>().Select((kind, at) => new TimedArrhythmia(kind, 100 + 20 * at, 8));

        var result = Run(With([.. all]));

        Assert.StartsWith("Ventricular fibrillation", result.Summary);
        Assert.Equal(
            ["ventricular-fibrillation", "pause", "ventricular-tachycardia"],
            result.Findings.Take(3).Select(finding => finding.Id));
        Assert.Equal(10, result.Moments.Count);
    }

    [Fact]
    public void A_pause_that_fits_is_in_the_middle_of_its_strip() =>
        Assert.Equal(204, Run(With(new TimedArrhythmia(Pause, 200, 8))).Moments[0].TimeSeconds, 0.5);

    [Fact]
    public void Hundreds_of_episodes_hide_no_other_kind_in_the_table()
    {
        var runs = Enumerable.Range(0, 600).Select(at => new TimedArrhythmia(VentricularTachycardia, 5 + 5 * at, 0.5));

        var table = Run(Strip with { RestSeconds = 3100, Arrhythmias = [.. runs, new(Pause, 3050, 4)] }).Tables[0];

        Assert.Equal(30, table.Rows.Count);
        Assert.Equal("Pause", table.Rows[^1][0]);
        Assert.Contains("571 more are left out", table.Note);
    }

    [Theory]
    [InlineData(400, 7, 8, 1, "7 ventricular beats in one minute starting at 0:4")]
    [InlineData(400, 1, 0, 2, "a couplet")]
    [InlineData(400, 1, 0, 3, "ventricular tachycardia")]
    [InlineData(400, 3, 1.3, 1, "trigeminy")]
    [InlineData(400, 6, 8, 1, null)]
    [InlineData(400, 12, 11, 1, null)]
    [InlineData(200, 12, 4, 2, null)]
    public void Ectopy_in_recovery_is_frequent_by_its_rate_or_its_pattern(
        double startSeconds, int count, double everySeconds, int beats, string? sign)
    {
        var runs = Enumerable.Range(0, count).Select(at => new VentricularRun(startSeconds + at * everySeconds, beats));

        var result = Run(Test with { Ectopy = new() { Runs = [.. runs] } });

        var finding = result.FindFinding("recovery-ectopy");
        Assert.Equal(sign is null, finding is null);
        Assert.Contains(sign ?? "", finding?.Text ?? "");
        Assert.Equal(sign is null ? 0 : 1, result.Moments.Count);
        Assert.DoesNotContain("No arrhythmia", result.Summary);
    }

    [Fact]
    public void An_escape_rhythm_is_no_ectopy()
    {
        var result = Run(With(new TimedArrhythmia(AvBlock, 400, 60) { Shape = ArrhythmiaShape.CompleteWide }));

        Assert.Equal(["av-block", "ventricular-rhythm"], result.Findings.Select(finding => finding.Id));
    }

    [Theory]
    [InlineData(VentricularTachycardia, 35, Severity.Critical)]
    [InlineData(VentricularTachycardia, 25, Severity.Abnormal)]
    [InlineData(VentricularFibrillation, 8, Severity.Critical)]
    [InlineData(Pause, 6.5, Severity.Critical)]
    [InlineData(Pause, 4, Severity.Abnormal)]
    [InlineData(WideComplex, 45, Severity.Abnormal)]
    [InlineData(AtrialFibrillation, 60, Severity.Abnormal)]
    public void The_kind_and_the_length_give_the_severity(EpisodeKind kind, double seconds, Severity severity) =>
        Assert.Equal(severity, Assert.Single(Run(With(new TimedArrhythmia(kind, 200, seconds))).Findings).Severity);

    [Fact]
    public void Fibrillation_from_the_start_is_no_alert_but_withholds_normal()
    {
        var result = Run(With(new TimedArrhythmia(AtrialFibrillation, 0, 100)));

        Assert.Equal(Severity.None, Assert.Single(result.Findings).Severity);
        Assert.NotNull(result.Limitation);
    }

    [Fact]
    public void Strips_and_many_unlabelled_beats_withhold_normal_and_a_few_do_not()
    {
        Assert.Contains("gaps", Run(Test with { StripEverySeconds = 60 }).Limitation);
        Assert.Contains("could not be labelled", RunWithUnlabelled(12).Limitation);
        Assert.Null(RunWithUnlabelled(3).Limitation);

        static AnalysisResult RunWithUnlabelled(int count) => Run(Test, beats =>
            beats.Select((beat, at) => at < count ? beat with { Label = BeatLabel.Other } : beat));
    }

    [Fact]
    public void A_recording_that_was_read_whole_has_no_arrhythmia()
    {
        Assert.Equal("No arrhythmia.", Run(Test).Summary);
        Assert.Equal("No arrhythmia.", Run(Strip).Summary);
        Assert.Equal("No arrhythmia on the strips.", Run(Test with { StripEverySeconds = 60 }).Summary);
        Assert.Equal(0, Run(Test).Value("pause-episodes"));
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(300, 320)]
    [InlineData(540, 560)]
    public void Time_with_no_readable_beats_is_counted_and_withholds_reassurance(double from, double to)
    {
        var result = Run(Test, beats => beats
            .Where(beat => beat.TimeSeconds < from || beat.TimeSeconds > to)
            .Select(beat => beat.TimeSeconds > to && beat.TimeSeconds - beat.RrSeconds <= to
                ? beat with { RrSeconds = null }
                : beat));

        Assert.StartsWith("An arrhythmia is not excluded. No beats could be read for 2", result.Summary);
        Assert.NotNull(result.Limitation);
        Assert.Equal(20.5, result.Value("unreadable-time"), 0.5);
        Assert.Equal("incomplete", result.FindFinding("coverage")?.Value);
        Assert.Equal(from, Assert.Single(result.Charts[0].X.Marks).Value, 1.0);
        Assert.Null(result.FindMeasurement("pause-episodes"));
    }

    [Theory]
    [InlineData(10, 5, true)]
    [InlineData(40, 5, false)]
    [InlineData(3, 1, false)]
    public void Unlabelled_beats_withhold_reassurance_if_they_are_many_or_in_a_row(int count, int step, bool reassures)
    {
        var result = Run(Test, beats => beats.Select((beat, at) =>
            at % step == 0 && at < count * step ? beat with { Label = BeatLabel.Other } : beat));

        Assert.Equal(count, result.Value("unlabelled-beats"));
        Assert.Equal(reassures, result.Summary == "No arrhythmia.");
    }

    [Fact]
    public void Fibrillation_with_no_beats_is_reported_and_reaches_no_plugin_that_needs_beats()
    {
        var test = Simulator.Run(Strip with { Arrhythmias = [new(VentricularFibrillation, 0, 10)] });
        var options = new PluginTestOptions { Rhythm = new() { Episodes = test.Truth.Episodes } };
        var uncalibrated = new Recording(100, test.Recording.Leads, test.Recording.Segments)
        {
            CalibrationProblem = "The unit is unknown.",
        };

        var result = PluginTest.Run(new ArrhythmiaPlugin(), uncalibrated, test.Clinical, options);
        var other = PluginTest.Run(new Plugins.Exercise.ExercisePlugin(), test.Recording, test.Clinical, options);

        Assert.Equal("ventricular-fibrillation", Assert.Single(result.Findings).Id);
        Assert.Contains("at least 10.0 s", result.Summary);
        Assert.Equal("No beats were found.", other.Summary);
    }

    [Fact]
    public void A_flat_recording_is_not_judged() =>
        Assert.False(PluginTest.Run(new ArrhythmiaPlugin(), Strip with { FlatLeads = ["II"] }).IsApplicable);

    private static Scenario With(params TimedArrhythmia[] arrhythmias) => Test with { Arrhythmias = arrhythmias };

    private static AnalysisResult Run(Scenario scenario, Func<IEnumerable<Beat>, IEnumerable<Beat>>? change = null)
    {
        var test = Simulator.Run(scenario);
        var rhythm = new Rhythm
        {
            Beats = [.. change?.Invoke(test.Truth.Beats) ?? test.Truth.Beats],
            Episodes = test.Truth.Episodes,
            Phases = test.Truth.Phases,
        };
        return PluginTest.Run(new ArrhythmiaPlugin(), test.Recording, test.Clinical, new() { Rhythm = rhythm });
    }
}
