using CsCheck;
using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Signal.Tests;

public class BeatDetectionTests
{
    private static readonly SimulatedTest Resting = Simulator.Run(Ecg.AtRest(60));

    [Theory]
    [InlineData(200, 30, 120)]
    [InlineData(360, 70, 220)]
    [InlineData(2000, 60, 160)]
    public void Finds_every_beat_at_any_rate(double samplingRateHz, double rest, double peak)
    {
        var scenario = Ecg.ShortTest with { RestBeatsPerMinute = rest, PeakBeatsPerMinute = peak };
        var test = Simulator.Run(scenario with { SamplingRateHz = samplingRateHz });

        AssertBeats(test, Ecg.Analyze(test.Recording));
    }

    [Fact]
    public void Labels_ectopic_beats_and_a_couplet()
    {
        var ectopy = new Ectopy { VentricularPercent = 3, SupraventricularPercent = 3, Runs = [new(20, 2)] };
        var test = Simulator.Run(Ecg.ShortTest with { PeakBeatsPerMinute = 140, Ectopy = ectopy });

        AssertBeats(test, Ecg.Analyze(test.Recording));
    }

    [Fact]
    public void Finds_a_run_of_smooth_ventricular_beats_under_load()
    {
        var test = Simulator.Run(Ecg.ShortTest with { Ectopy = new Ectopy { Runs = [new(90, 5), new(180, 8)] } });

        var beats = Ecg.Analyze(test.Recording).Beats.Where(beat => beat.Label == BeatLabel.Ventricular).ToArray();

        // Complexes this smooth lie near the threshold, so a run is counted short: the second, at 225 a minute, most.
        Assert.InRange(beats.Count(beat => beat.TimeSeconds < 100), 4, 5);
        Assert.InRange(beats.Count(beat => beat.TimeSeconds > 100), 6, 8);
    }

    [Fact]
    public void A_wide_dominant_beat_is_normal()
    {
        var test = Simulator.Run(Ecg.ShortTest with { Qrs = new QrsResponse { DurationMs = 150 } });

        var rhythm = Ecg.Analyze(test.Recording);

        AssertBeats(test, rhythm);
        Assert.InRange(rhythm.QrsDurationMs!.Value, 138, 162);
        Assert.False(rhythm.IsPaced);
    }

    [Theory]
    [InlineData(RhythmKind.Sinus, false, false)]
    [InlineData(RhythmKind.Paced, true, false)]
    [InlineData(RhythmKind.Irregular, false, true)]
    public void Tells_the_kind_of_rhythm(RhythmKind kind, bool isPaced, bool isIrregular)
    {
        var rhythm = Ecg.Analyze(Simulator.Run(Ecg.AtRest(60) with { Rhythm = kind }).Recording);

        Assert.Equal((isPaced, isIrregular), (rhythm.IsPaced, rhythm.IsIrregular));
    }

    [Fact]
    public void Gain_polarity_offset_and_hum_change_no_beat() =>
        Gen.Select(Gen.Double[0.2, 5], Gen.Bool, Gen.Double[-1e5, 1e5], Gen.Int[5, 6].Select(tens => 10 * tens)).Check(
            8,
            (gain, isInverted, offset, mainsHz) =>
            {
                var rhythm = Ecg.Analyze(Resting.Recording.Changed((value, seconds, _) =>
                    offset + gain * ((isInverted ? -value : value) + 500 * double.SinPi(2 * mainsHz * seconds))));

                AssertBeats(Resting, rhythm);
                Assert.InRange(rhythm.QrsDurationMs!.Value, 80, 100);
            });

    [Fact]
    public void Aligns_beats_to_a_fraction_of_a_sample()
    {
        var times = Ecg.Times(30, seconds => 70 + 5 * Math.Sin(seconds));

        var offsets =
            Ecg.Analyze(Ecg.Drawn(500, times)).Beats.Zip(times, (beat, time) => beat.TimeSeconds - time).ToArray();

        Assert.InRange(offsets.Max() - offsets.Min(), 0, 0.0004);
    }

    [Fact]
    public void Survives_and_reports_leads_that_fall_off_clip_or_drown()
    {
        var noise = Ecg.Noise(3000);
        var recording = Resting.Recording.Changed((value, seconds, lead) => (lead, seconds) switch
        {
            (0, >= 10 and < 20) => 4000,
            (1, >= 30 and < 45) => value + noise(),
            (2, _) => Math.Min(value, 600),
            _ => value,
        });

        var rhythm = Ecg.Analyze(recording);

        AssertBeats(Resting, rhythm);
        Assert.Collection(
            LeadWarnings.Describe(recording, rhythm, new(rhythm, new(), [])),
            warning => Assert.Equal("Lead I is flat from 0:10 of the recording to 0:20 of the recording", warning),
            warning => Assert.Equal("Lead III is clipped throughout", warning),
            warning => Assert.Matches(
                "^Lead II is too noisy to measure from 0:(2[89]|3[01]) of the recording to 0:4[4-7] of", warning));
    }

    [Fact]
    public void No_interval_spans_a_stretch_in_which_every_lead_is_off()
    {
        var recording = Resting.Recording.Changed((value, seconds, _) => seconds is >= 20 and < 30 ? 0 : value);

        var rhythm = Ecg.Analyze(recording);

        Assert.Null(rhythm.Beats.First(beat => beat.TimeSeconds > 20).RrSeconds);
        Assert.Equal(
            ["All leads are flat from 0:20 of the recording to 0:30 of the recording"],
            LeadWarnings.Describe(recording, rhythm, new(rhythm, new(), [])));
    }

    [Theory]
    [InlineData(500, 60, 0, "flat")]
    [InlineData(500, 60, 300, "noise")]
    [InlineData(250, 10, 300, "noise")]
    [InlineData(500, 0.002, 300, "too short")]
    [InlineData(20, 60, 300, "20 Hz")]
    public void Gives_a_reason_instead_of_an_invented_rhythm(double rateHz, double seconds, double rms, string reason)
    {
        var noise = Ecg.Noise(rms);

        var rhythm = Ecg.Analyze(Ecg.Of(rateHz, Ecg.Sampled(rateHz, seconds, _ => noise())));

        Assert.Empty(rhythm.Beats);
        Assert.Contains(reason, rhythm.NoBeatsReason, StringComparison.Ordinal);
    }

    [Fact]
    public void Any_excerpt_at_any_scale_gives_ordered_beats_inside_it_or_a_reason() =>
        Gen.Select(Gen.Int[0, 20_000], Gen.Int[1, 4000], Gen.Int[-30, 30], Gen.Double[100, 1000]).Check(
            300,
            (start, length, exponent, rateHz) =>
            {
                var recording =
                    Ecg.Of(rateHz, Resting.Recording.Segments[0].Microvolts(0).Slice(start, length).ToArray())
                    .Changed((value, _, _) => value * Math.Pow(10, Math.Abs(exponent) < 20 ? 0 : exponent));

                var rhythm = Ecg.Analyze(recording);

                Assert.Equal(rhythm.Beats.Count == 0, rhythm.NoBeatsReason is not null);
                Assert.All(rhythm.Beats, beat => Assert.InRange(beat.TimeSeconds, 0, recording.DurationSeconds));
                Assert.All(rhythm.Beats, beat => Assert.False(beat.RrSeconds <= 0));
            });

    /// <summary>Compares all beats but those that an end of the recording cuts into.</summary>
    private static void AssertBeats(SimulatedTest expected, Rhythm found)
    {
        var inside = expected.Truth.Beats.Skip(1).SkipLast(1).ToArray();
        Assert.Equal(
            inside,
            found.Beats.Where(beat =>
                beat.TimeSeconds > inside[0].TimeSeconds - 0.1 && beat.TimeSeconds < inside[^1].TimeSeconds + 0.1),
            (left, right) => left.Label == right.Label && Math.Abs(left.TimeSeconds - right.TimeSeconds) < 0.03);
    }
}
