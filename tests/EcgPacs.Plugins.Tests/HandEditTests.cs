using CsCheck;
using EcgPacs.Plugins.Arrhythmia;
using EcgPacs.Plugins.Exercise;
using EcgPacs.Plugins.RestingEcg;
using EcgPacs.Plugins.StHr;
using EcgPacs.Plugins.StLevel;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests;

/// <summary>What the plugins make of a reading that a physician has changed.</summary>
public sealed class HandEditTests
{
    private static readonly Case Normal = new(ShortTests.Normal);
    private static readonly Case Ischemic = new(ShortTests.Ischemic);

    private static readonly Case Ectopic = new(ShortTests.Normal with
    {
        Ectopy = new() { VentricularPercent = 2, SupraventricularPercent = 2 },
    });

    private static readonly Case Racing = new(ShortTests.Normal with
    {
        Arrhythmias =
        [
            new(EpisodeKind.VentricularTachycardia, 150, 35) { BeatsPerMinute = 190 },
            new(EpisodeKind.Pause, 400, 7),
            new(EpisodeKind.AtrialFibrillation, 450, 110) { BeatsPerMinute = 145 },
        ],
    });

    [Fact]
    public void Relabelling_a_beat_changes_it_alone_and_three_in_a_row_are_a_run()
    {
        var three = Normal.Machine.Beats.SkipWhile(beat => beat.TimeSeconds < 300).Take(3).ToList();

        var rhythm = Normal.With([.. three.Select(beat => Relabel(beat, BeatLabel.Ventricular))]);

        Assert.Equal(
            three.Select(beat => beat with { Label = BeatLabel.Ventricular }),
            rhythm.Beats.Except(Normal.Machine.Beats));
        var run = Assert.Single(rhythm.Episodes);
        Assert.Equal((EpisodeKind.VentricularTachycardia, 3), (run.Kind, run.Beats));
        Assert.Contains(Normal.Run(new ArrhythmiaPlugin(), rhythm).Findings, one => one.Severity > Severity.None);
    }

    [Theory]
    [InlineData(BeatLabel.Ventricular, BeatLabel.Supraventricular)]
    [InlineData(BeatLabel.Supraventricular, BeatLabel.Other)]
    public void A_family_is_the_beats_of_one_shape_and_label(BeatLabel from, BeatLabel to)
    {
        var first = Ectopic.Machine.Beats.First(beat => beat.Label == from);

        var changed = Ectopic.With(Relabel(first, to, isForFamily: true)).Beats.Except(Ectopic.Machine.Beats).ToList();

        var truly = Ectopic.Test.Truth.Beats.Where(beat => beat.Label == from).ToList();
        Assert.InRange(changed.Count, truly.Count / 2, truly.Count);
        Assert.All(changed, beat => Assert.Equal(to, beat.Label));
        Assert.All(changed, beat => Assert.Contains(truly, one => Math.Abs(one.TimeSeconds - beat.TimeSeconds) < 0.1));
    }

    [Theory]
    [InlineData(EpisodeKind.SupraventricularTachycardia)]
    [InlineData(EpisodeKind.WideComplex)]
    [InlineData(EpisodeKind.AtrialFibrillation)]
    [InlineData(EpisodeKind.Paced)]
    [InlineData(EpisodeKind.VentricularFibrillation)]
    public void A_tachycardia_under_another_name_keeps_its_place_and_is_still_no_effort(EpisodeKind kind)
    {
        var run = Racing.Episode(EpisodeKind.VentricularTachycardia);

        var rhythm = Racing.With(Relabel(run, kind));

        var renamed = Assert.Single(rhythm.Episodes, episode => episode.StartSeconds < 300);
        Assert.Equal(
            (kind, run.StartSeconds, run.EndSeconds), (renamed.Kind, renamed.StartSeconds, renamed.EndSeconds));
        Assert.Equal(ShortTests.Normal.PeakBeatsPerMinute, rhythm.HeartRate.Max(point => point.BeatsPerMinute), 5.0);
        Assert.DoesNotContain(rhythm.Beats, beat => run.Holds(beat.TimeSeconds) && beat.Label == BeatLabel.Normal);
    }

    [Fact]
    public void Fibrillation_that_is_called_sinus_rhythm_gives_its_rate_back()
    {
        var fibrillation = Racing.Episode(EpisodeKind.AtrialFibrillation);

        var rhythm = Racing.With(Relabel(fibrillation, null));

        Assert.Equal(Racing.Machine.Episodes.Except([fibrillation]), rhythm.Episodes);
        Assert.DoesNotContain(Racing.Machine.HeartRate, point => point.TimeSeconds is > 480 and < 500);
        Assert.Contains(rhythm.HeartRate, point => point.TimeSeconds is > 480 and < 500);
    }

    [Fact]
    public void A_ventricular_family_called_supraventricular_makes_its_run_so()
    {
        var run = Racing.Episode(EpisodeKind.VentricularTachycardia);
        var beat = Racing.Machine.Beats.First(one => one.TimeSeconds > run.StartSeconds + 10);

        var rhythm = Racing.With(Relabel(beat, BeatLabel.Supraventricular, isForFamily: true));

        Assert.Equal(
            EpisodeKind.SupraventricularTachycardia, Assert.Single(rhythm.Episodes, one => one.Holds(170)).Kind);
    }

    [Fact]
    public void An_artefact_has_no_beats_and_no_episodes_and_is_time_that_was_not_read()
    {
        var rhythm = Racing.With(Artefact(145, 190), Artefact(398, 410), Artefact(490, 500));

        Assert.DoesNotContain(rhythm.Beats, beat => beat.TimeSeconds is > 145 and < 190);
        Assert.Null(rhythm.Beats.First(beat => beat.TimeSeconds > 190).RrSeconds);
        Assert.Equal(
            [EpisodeKind.AtrialFibrillation, EpisodeKind.AtrialFibrillation], rhythm.Episodes.Select(one => one.Kind));
        Assert.Equal(Racing.Machine.Episodes.Select(one => one.Kind).Distinct().Order(), rhythm.KindsUnderArtefacts);
        var result = Racing.Run(new ArrhythmiaPlugin(), rhythm);
        Assert.InRange(result.FindMeasurement("unreadable-time")!.Value, 67, 72);
        Assert.StartsWith("An arrhythmia is not excluded", result.Limitation);
    }

    [Fact]
    public void No_artefact_makes_an_ischemic_test_negative() =>
        Gen.Select(Gen.Double[0, 550], Gen.Double[1, 400]).Check(6, (start, seconds) =>
        {
            var rhythm = Ischemic.With(Artefact(start, start + seconds));

            Assert.DoesNotContain(
                new IAnalysisPlugin[] { new StLevelPlugin(), new StHrPlugin() }
                    .SelectMany(plugin => Ischemic.Run(plugin, rhythm).Findings),
                finding => finding.Value == Verdicts.Negative);
        });

    [Theory]
    [InlineData(5, 20, Verdicts.Negative)]
    [InlineData(200, 204, Verdicts.Negative)]
    [InlineData(200, 215, Verdicts.NonDiagnostic)]
    [InlineData(357, 360, Verdicts.NonDiagnostic)]
    [InlineData(420, 450, Verdicts.NonDiagnostic)]
    public void A_test_stays_negative_only_if_the_artefact_is_brief_or_at_rest(double start, double end, string verdict)
    {
        var result = Normal.Run(new StLevelPlugin(), Normal.With(Artefact(start, end)));

        Assert.Equal(verdict, result.FindFinding("ischemia")!.Value);
        Assert.Equal(verdict == Verdicts.Negative, result.Measurements.Any(one => one.Code == Codes.DukeScore));
    }

    [Theory]
    [InlineData(0, 560)]
    [InlineData(1, 560)]
    [InlineData(3, 557)]
    public void A_recording_that_is_all_artefact_gives_no_verdict_and_no_fault(double start, double end)
    {
        var rhythm = Normal.With(Artefact(start, end));

        IAnalysisPlugin[] plugins =
            [new StLevelPlugin(), new ArrhythmiaPlugin(), new ExercisePlugin(), new RestingEcgPlugin()];
        Assert.DoesNotContain(
            plugins.SelectMany(plugin => Normal.Run(plugin, rhythm).Findings), one => one.Value == Verdicts.Negative);
    }

    [Fact]
    public void The_st_level_is_read_between_the_points_that_were_set()
    {
        // On the P wave and on the T wave, where no machine would read.
        var points = new HandPoints { IsoelectricMs = -150, JMs = 100, StAfterJMs = 110 };
        var quiet = new Case(ShortTests.Normal with { Noise = Noise.None });
        var rhythm = quiet.With(new() { Points = new() { JMs = 20 } }, new() { Points = points });

        var level = quiet.Run(new StLevelPlugin(), rhythm).FindMeasurement("st-level", "V5", "rest")!.Value;

        var resting = rhythm.Beats.Where(beat => beat.TimeSeconds is > 2 and < 38).ToList();
        var v5 = quiet.Test.Recording.Segments[0].Microvolts(2).ToArray();
        double Sample(double ms) => resting.Average(beat => Enumerable.Range(-2, 5).Average(near =>
            v5[(int)Math.Round((beat.TimeSeconds * 250) + (ms / 4)) + near]));
        Assert.Equal(Sample(210) - Sample(-150), level, 5.0);
        Assert.True(Math.Abs(level - quiet.Test.Truth.Leads["V5"].Rest.StMicrovolts) > 30);
        Assert.All(resting, beat => Assert.Equal(0.1, beat.QrsOffsetSeconds!.Value - beat.TimeSeconds, 1e-9));
        var averager = new BeatAverager(quiet.Test.Recording, rhythm);
        var average = averager.Average(averager.NormalBeatsBetween(2, 38), 200, 300)!;
        Assert.Equal(0, average.MeanMicrovolts(2, -160, -140), 3.0);
        Assert.Equal(points, Assert.Single(rhythm.Edits).Points);
    }

    [Theory]
    [InlineData(null, 120.0)]
    [InlineData(65.0, 110.0)]
    public void Points_that_take_a_positive_test_away_leave_a_reservation(double? jMs, double stAfterJMs)
    {
        var edit = new HandEdit { Points = new() { JMs = jMs, StAfterJMs = stAfterJMs } };

        var result = Ischemic.Run(new StLevelPlugin(), Ischemic.With(edit));

        Assert.NotEqual(Verdicts.Positive, result.FindFinding("ischemia")!.Value);
        Assert.Contains("At the machine's own: Positive. Horizontal ST depression", result.Limitation);
        Assert.Null(Normal.Run(new StLevelPlugin(), Normal.With(edit)).Limitation);
    }

    [Theory]
    [InlineData(200, Verdicts.Negative)]
    [InlineData(358, Verdicts.NonDiagnostic)]
    public void A_run_of_unclassified_beats_at_the_peak_is_no_negative_test(double start, string verdict)
    {
        var run = Normal.Machine.Beats.Where(beat => beat.TimeSeconds > start && beat.TimeSeconds < start + 15);

        var rhythm = Normal.With([.. run.Select(beat => Relabel(beat, BeatLabel.Other))]);

        Assert.Equal(verdict, Normal.Run(new StLevelPlugin(), rhythm).FindFinding("ischemia")!.Value);
    }

    [Theory]
    [InlineData(166, 167, Severity.Critical)]
    [InlineData(155, 180, Severity.Critical)]
    [InlineData(145, 170, Severity.Abnormal)]
    public void An_artefact_within_a_sustained_run_leaves_it_critical(double start, double end, Severity severity)
    {
        var result = Racing.Run(new ArrhythmiaPlugin(), Racing.With(Artefact(start, end)));

        Assert.Equal(severity, result.FindFinding("ventricular-tachycardia")!.Severity);
    }

    [Fact]
    public void An_edit_that_finds_nothing_changes_nothing()
    {
        var rhythm = Racing.With(
            new() { Beat = new(403, BeatLabel.Ventricular) }, Artefact(-30, -10), new() { Points = new() });

        Assert.Empty(rhythm.Edits);
        Assert.Equal(Racing.Machine.Beats, rhythm.Beats);
        Assert.Equal(Racing.Machine.Episodes, rhythm.Episodes);
        Assert.Equal(Racing.Machine.HeartRate, rhythm.HeartRate);
    }

    private static HandEdit Relabel(Beat beat, BeatLabel label, bool isForFamily = false) =>
        new() { Beat = new(beat.TimeSeconds, label) { IsForFamily = isForFamily } };

    private static HandEdit Relabel(RhythmEpisode episode, EpisodeKind? kind) =>
        new() { Episode = new(episode.Kind, episode.StartSeconds, episode.EndSeconds, kind) };

    private static HandEdit Artefact(double start, double end) => new() { Artefact = new(start, end) };

    private sealed class Case(Scenario scenario)
    {
        public SimulatedTest Test => field ??= Simulator.Run(scenario);

        public Rhythm Machine => field ??= With();

        public RhythmEpisode Episode(EpisodeKind kind) => Machine.Episodes.Single(episode => episode.Kind == kind);

        public Rhythm With(params HandEdit[] edits) =>
            RhythmAnalyzer.AnalyzeWithEdits(Test.Recording, Test.Clinical, edits);

        public AnalysisResult Run(IAnalysisPlugin plugin, Rhythm rhythm) =>
            PluginTest.Run(plugin, Test.Recording, Test.Clinical, new() { Rhythm = rhythm });
    }
}
