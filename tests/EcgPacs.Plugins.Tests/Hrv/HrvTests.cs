using EcgPacs.Plugins.Hrv;
using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.Hrv;

public class HrvTests
{
    private static readonly string[] Bands = ["power-vlf", "power-lf", "power-hf", "power-vhf"];
    private static readonly string[] Periods = ["p1", "p2", "p3"];

    // The recovery is nearly straight, so that all VLF power is the tone's.
    private static readonly Scenario FourTones = Scenario.Normal with
    {
        Leads = ["V5"],
        SamplingRateHz = 100,
        Noise = Noise.None,
        RestSeconds = 20,
        ExerciseSeconds = 300,
        RecoverySeconds = 160,
        RestBeatsPerMinute = 90,
        RecoveryTimeConstantSeconds = 600,
        Tones = [new(0.022, 0.03), new(0.1, 0.03), new(0.28, 0.02), new(0.55, 0.01)],
    };

    [Theory]
    [InlineData(0, 0, 0.1)]
    [InlineData(2, 0, 0.2)]
    [InlineData(0, 2, 0.2)]
    public void A_tone_of_depth_a_has_the_power_half_a_squared(double ventricular, double atrial, double tolerance)
    {
        var result = OnTrueBeats(
            FourTones with { Ectopy = new() { VentricularPercent = ventricular, SupraventricularPercent = atrial } });

        foreach (var (band, tone) in Bands.Zip(FourTones.Tones))
        {
            Assert.All(Periods, period =>
                Assert.Equal(1, Value(result, band, period) / (tone.Depth * tone.Depth / 2), tolerance));
        }

        Assert.Equal(ventricular + atrial > 0, Value(result, "bridged-time", "p2") > 0);
    }

    [Fact]
    public void A_tone_near_half_the_heart_rate_keeps_its_power_and_its_band()
    {
        var result = OnTrueBeats(FourTones with { Tones = [new(0.95, 0.02)] });

        Assert.Equal(2e-4, Value(result, "power-vhf", "p2"), 1e-5);
        Assert.All(Bands[..3], band => Assert.InRange(Value(result, band, "p2"), 0, 2e-6));
    }

    [Fact]
    public void Ectopic_beats_put_no_power_into_a_quiet_band()
    {
        var result = OnTrueBeats(FourTones with
        {
            Tones = [new(0.1, 0.05), new(0.6, 0.005)],
            Ectopy = new() { VentricularPercent = 1, SupraventricularPercent = 1 },
        });

        Assert.Equal(1.25e-5, Value(result, "power-vhf", "p2"), 2e-6);
        Assert.InRange(Value(result, "power-hf", "p2"), 0, 5e-6);
    }

    [Fact]
    public void An_even_rise_in_rate_has_a_slope_and_no_variability()
    {
        var result = OnTrueBeats(FourTones with { Tones = [] });

        Assert.All(Periods[..2], period =>
        {
            Assert.Equal((160 - 90) / 5.0, Value(result, "heart-rate-slope", period), 0.05);
            Assert.InRange(Value(result, "sdnn", period), 0, 0.1);
        });
        Assert.True(Value(result, "heart-rate-slope", "p3") < 0);
    }

    [Fact]
    public void Sdnn_and_rmssd_of_one_tone_follow_their_closed_forms()
    {
        var result = OnTrueBeats(FourTones with { Tones = [new(0.25, 0.04)] });

        // In P2 the rate runs from 132 to 160. An interval is the mean of the tone over its length.
        const double IntervalSeconds = 60.0 / 146, HalfTurn = Math.PI * 0.25 * IntervalSeconds;
        var sdnnMs = 1000 * IntervalSeconds * 0.04 / Math.Sqrt(2) * Math.Sin(HalfTurn) / HalfTurn;
        Assert.Equal(1, Value(result, "sdnn", "p2") / sdnnMs, 0.03);
        Assert.Equal(1, Value(result, "rmssd", "p2") / (2 * Math.Sin(HalfTurn) * sdnnMs), 0.03);
    }

    [Fact]
    public void Premature_beats_that_are_labelled_normal_are_still_left_out()
    {
        var test = Simulator.Run(FourTones with { Ectopy = new() { SupraventricularPercent = 2 } });
        var mislabelled = test.Truth.Beats.Select(beat => beat with { Label = BeatLabel.Normal });

        var result = Run(test, test.TrueRhythm() with { Beats = [.. mislabelled] });

        Assert.Equal(5e-5, Value(result, "power-vhf", "p2"), 1e-5);
    }

    [Fact]
    public void Vhf_ends_at_half_the_mean_heart_rate()
    {
        var slow = OnTrueBeats(
            FourTones with { RestBeatsPerMinute = 35, PeakBeatsPerMinute = 90, Tones = [new(0.1, 0.03)] });

        Assert.Null(slow.FindMeasurement("power-vhf", phase: "p1"));
        Assert.Equal(79.0 / 120, slow.Charts[0].Panels[1].Series[0].X[^1], 0.01);
        Assert.Contains(slow.Notes, note => note.Contains("0.66 Hz in P2", StringComparison.Ordinal));
    }

    [Fact]
    public void A_short_recovery_leaves_out_p3_alone()
    {
        var result = OnTrueBeats(FourTones with { RecoverySeconds = 90 });

        Assert.Equal(["p1", "p2"], result.Measurements.Select(item => item.Phase).Distinct());
        Assert.Contains("P3 was not measured: too little of the recovery was recorded.", result.Notes);
    }

    [Fact]
    public void Strips_and_frequent_ectopic_beats_are_not_applicable()
    {
        var strips = FourTones with { StripEverySeconds = 60 };
        var ectopic = FourTones with { Ectopy = new() { VentricularPercent = 30 } };

        ResultAssert.NotApplicable("only 20 s of it were recorded", OnTrueBeats(strips));
        ResultAssert.NotApplicable("ectopic or unreadable beats take up", OnTrueBeats(ectopic));
    }

    [Fact]
    public void Only_sinus_rhythm_under_exercise_is_applicable()
    {
        var test = Simulator.Run(FourTones);

        ResultAssert.NotApplicable("irregular", Run(test, test.TrueRhythm() with { IsIrregular = true }));
        ResultAssert.NotApplicable("paced", Run(test, test.TrueRhythm() with { IsPaced = true }));
        ResultAssert.NotApplicable("no rise in heart rate", Run(test, test.TrueRhythm() with { Phases = null }));
    }

    private static AnalysisResult OnTrueBeats(Scenario scenario)
    {
        var test = Simulator.Run(scenario);
        return Run(test, test.TrueRhythm());
    }

    private static AnalysisResult Run(SimulatedTest test, Rhythm rhythm) =>
        PluginTest.Run(new HrvPlugin(), test.Recording, test.Clinical, new() { Rhythm = rhythm });

    private static double Value(AnalysisResult result, string id, string period) => result.Value(id, null, period);
}
