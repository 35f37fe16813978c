using EcgPacs.Sdk;

namespace EcgPacs.Reports.Tests;

public class TestClockTests
{
    private static readonly Rhythm Rhythm = Sample.Result.Rhythm;

    private static readonly ClinicalData Staged = new()
    {
        Stages =
        [
            new(60, StageKind.Exercise) { Number = 1 },
            new(240, StageKind.Exercise) { Number = 2 },
            new(420, StageKind.Recovery),
        ],
    };

    [Theory]
    [InlineData(40, "0:40 of rest")]
    [InlineData(60, "0:00 of stage 1 (1:00 of the recording)")]
    [InlineData(370.4, "2:10 of stage 2 (6:10 of the recording)")]
    [InlineData(420, "3:00 of stage 2 (7:00 of the recording)")]
    [InlineData(485, "1:05 of recovery (8:05 of the recording)")]
    public void A_time_is_its_stage_and_the_time_in_it(double seconds, string text) =>
        Assert.Equal(text, new TestClock(Rhythm, Staged, [(0, 600)]).DescribeWithRecording(seconds));

    [Theory]
    [InlineData("Bruce", "5:10 of exercise")]
    [InlineData("Dobutamine", "5:10 of stress")]
    public void With_no_stages_it_counts_from_the_start_of_the_stress(string protocol, string text) =>
        Assert.Equal(text, new TestClock(Rhythm, new() { Protocol = protocol }, [(0, 600)]).Describe(370));

    [Fact]
    public void A_stage_that_began_before_its_first_strip_has_no_time_of_its_own() => Assert.Equal(
        "4:05 of the recording (stage 2)",
        new TestClock(Rhythm, Staged, [(0, 10), (60, 70), (240, 250), (415, 425)]).DescribeWithRecording(245));

    [Fact]
    public void A_peak_just_after_the_end_of_exercise_reads_as_that_end()
    {
        var rhythm = Rhythm with { Phases = Rhythm.Phases! with { PeakSeconds = 420.3 } };

        Assert.Equal("3:00 of stage 2", new TestClock(rhythm, Staged, [(0, 600)]).Describe(420.3));
    }

    [Fact]
    public void A_resting_ecg_has_the_time_of_the_recording() =>
        Assert.Equal("0:04 of the recording", new TestClock(new(), new(), [(0, 10)]).Describe(4));

    [Theory]
    [InlineData(-204, "-0.20")]
    [InlineData(-4, "0.00")]
    [InlineData(55, "+0.06")]
    public void An_st_level_is_in_millivolts(double microvolts, string text) =>
        Assert.Equal(text, StText.Level(microvolts));

    [Theory]
    [InlineData("ST/HR hysteresis", "uV", "0.059 mV")]
    [InlineData("ΔSTc", "uV.min", "0.059 mV·min")]
    [InlineData("Stage voltage", "uV", "59 µV")]
    public void A_measurement_of_st_is_shown_in_millivolts(string name, string unit, string text) =>
        Assert.Equal(text, Quantities.Text(new Measurement("x", name, 59, unit)));
}
