using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports.Tests;

public class DeviceComparisonTests
{
    private static readonly DeviceValues Device = new()
    {
        Peak = new() { BeatsPerMinute = 149, StLevels = [new("II", 30), new("V5", -170)] },
        Trend =
        [
            new() { TimeSeconds = 85, BeatsPerMinute = 98, StLevels = [new("V5", -40)] },
            new() { TimeSeconds = 97, BeatsPerMinute = 99, StLevels = [new("V5", -60)] },
        ],
    };

    [Fact]
    public void Each_of_our_levels_meets_the_summary_or_a_near_entry_of_the_device()
    {
        static Measurement Level(string phase, double seconds, double microvolts) =>
            new("st", "ST level", microvolts, "uV")
            {
                Code = Codes.StLevel,
                Lead = "V5",
                Phase = phase,
                TimeSeconds = seconds,
            };
        var report = Sample.With(Sample.Completed(Sample.Established, new()
        {
            Summary = "Levels.",
            Measurements = [Level("stage-1", 94, -50), Level("stage-2", 200, -90), Level("peak", 300, -180)],
        }));
        report = report with { Result = report.Result with { DeviceValues = Device } };

        var moments = Reading.Json(report)["deviceComparison"]!["moments"]!.AsArray();
        var words = Reading.Pages(report).Words();

        Assert.Equal(["stage-1", "peak"], moments.Select(moment => (string?)moment!["phase"]));
        Assert.Equal(99, (double)moments[0]!["beatsPerMinute"]!["device"]!);
        Assert.Contains("V5 −0.06 / −0.05 −0.17 / −0.18 II +0.03 / –", words);
    }

    [Fact]
    public void Without_values_of_the_device_nothing_is_compared()
    {
        Assert.Null(Reading.Json(Sample.Report)["deviceComparison"]);
        Assert.Empty(DeviceTables.Of(Sample.Result));
    }
}
