using EcgPacs.Plugins.StHr;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.StHr;

public class StHrTests
{
    private static readonly Scenario Clean = ShortTests.Ischemic with { Noise = Noise.None };

    [Theory]
    [InlineData(-281, 500, Verdicts.Negative)]
    [InlineData(118, 200, Verdicts.Positive)]
    [InlineData(-83, 360, Verdicts.Negative)]
    [InlineData(73, 2000, Verdicts.Positive)]
    [InlineData(10, 250, Verdicts.Equivocal)]
    public void Measures_the_hysteresis_and_the_index(double hysteresis, double rateHz, string verdict)
    {
        var test = Simulator.Run(Clean with
        {
            SamplingRateHz = rateHz,
            St = Clean.St with { HysteresisMicrovolts = hysteresis },
        });

        var result = PluginTest.Run(new StHrPlugin(), test.Recording, test.Clinical);

        Assert.Equal(verdict, Finding(result).Value);
        foreach (var (lead, truth) in test.Truth.Leads)
        {
            Assert.Equal(truth.HysteresisMicrovolts!.Value, result.Value("hysteresis", lead), 5.0);
            Assert.Equal(truth.StHrIndex, result.Value("index", lead), 0.1);
        }
    }

    [Fact]
    public void Gives_the_slope_and_the_indexes_of_Mateo_with_their_signs()
    {
        var test = Simulator.Run(Clean with { Tones = [] });
        var index = test.Truth.Leads["V5"].StHrIndex;

        var result = PluginTest.Run(new StHrPlugin(), test.Recording, test.Clinical);

        Assert.Equal(index, result.Value("slope", "V5"), 0.15);
        Assert.Equal(-200, result.Value("st-peak", "V5"), 5.0);
        Assert.Equal(-index * 76, result.Value("delta-st", "V5"), 5.0);
        Assert.Equal(index * 76, result.Value("absolute-delta-st", "V5"), 5.0);
        Assert.Equal(-index, result.Value("delta-st-corrected", "V5"), 0.05);
        Assert.Equal(index, result.Value("absolute-delta-st-corrected", "V5"), 0.05);
    }

    [Theory]
    [InlineData(60, 77.9)]
    [InlineData(150, 64)]
    public void Reads_the_level_earlier_as_the_rate_rises(double beatsPerMinute, double ms) =>
        Assert.Equal(ms, 1000 * MeasuringPoints.StPointSeconds(beatsPerMinute), 0.1);

    [Theory]
    [InlineData(-20, 29, Verdicts.Negative, "-0.005 ± 0.004 mV in II")]
    [InlineData(-20, 35, Verdicts.Equivocal, "-0.020 ± 0.035 mV in V5")]
    [InlineData(70, 80, Verdicts.Equivocal, "+0.070 ± 0.080 mV in V5")]
    [InlineData(-200, 80, Verdicts.Negative, "-0.005 ± 0.004 mV in II")]
    public void Is_negative_only_if_no_lead_may_lie_above_the_cut_off(
        double value, double uncertainty, string verdict, string named)
    {
        var test = Simulator.Run(Scenario.Resting with { RestSeconds = 2, Leads = Clean.Leads });
        var context = new AnalysisContext { Recording = test.Recording, Clinical = new(), Rhythm = new() };
        var limb = new Limb([new AveragedLevel(0, 100, 0, 1, 1)], peakBeatsPerMinute: 100, isStrips: false);
        LeadLoop Loop(string name, Uncertain hysteresis) => new(name, limb, limb, []) { Hysteresis = hysteresis };

        var reading = new HysteresisReading(
            context,
            [Loop("II", new(-5, 4)), Loop("V2", new(-30, 4)), Loop("V5", new(value, uncertainty))],
            new LoopSpan(100, 150, 180, 600));

        Assert.Equal(verdict, reading.Finding().Value);
        Assert.Contains(named, reading.Summary());
    }

    [Fact]
    public void Leaves_aVR_and_V1_out_of_the_verdict()
    {
        var result = Run(Clean with
        {
            Leads = ["aVR", "V1", "V5"],
            St = Clean.St with { HysteresisMicrovolts = -150 },
        });

        Assert.Equal(75, result.Value("hysteresis", "aVR"), 5.0);
        Assert.Equal(Verdicts.Negative, Finding(result).Value);
        Assert.Contains("rests on V5 alone", Finding(result).Text);
    }

    [Theory]
    [InlineData(null, 12)]
    [InlineData(30.0, 35)]
    [InlineData(60.0, 35)]
    public void The_uncertainty_holds_the_truth_on_strips_too(double? stripEverySeconds, double widest)
    {
        var result = Run(ShortTests.Ischemic with { StripEverySeconds = stripEverySeconds });

        var hysteresis = result.FindMeasurement("hysteresis", "V5")!;
        Assert.InRange(hysteresis.Uncertainty!.Value, Math.Abs(hysteresis.Value - 60), widest);
        Assert.Equal(Verdicts.Positive, Finding(result).Value);
    }

    [Fact]
    public void Bursts_of_electrode_motion_hardly_move_the_hysteresis()
    {
        var test = Simulator.Run(Clean with { Leads = ["V5"] });
        var samples = test.Recording.Segments[0].Microvolts(0).ToArray();
        foreach (var beat in test.Truth.Beats.Where(
            (beat, index) => beat.TimeSeconds is > 360 and < 550 && index % 4 == 0))
        {
            // A slow bump on every fourth ST segment of recovery: unweighted, it would take 100 µV off the result.
            for (int first = (int)(250 * (beat.TimeSeconds - 0.03)), step = 0; step < 50; step++)
            {
                samples[first + step] += (float)(400 * Math.Pow(Math.Sin(Math.PI * step / 50), 2));
            }
        }

        var result = PluginTest.Run(
            new StHrPlugin(),
            new Recording(250, test.Recording.Leads, [new Segment(0, [samples])]),
            test.Clinical,
            new() { Rhythm = RhythmAnalyzer.Analyze(test.Recording, test.Clinical) });

        Assert.Equal(60, result.Value("hysteresis", "V5"), 8.0);
    }

    [Fact]
    public void Rejects_averages_above_the_median_plus_its_deviation_but_keeps_the_quietest_at_the_peak()
    {
        // The variances run 100, 200, 300, 400, 500: the median is 300 and its deviation 100.
        AveragedLevel[] averages = [.. Enumerable.Range(0, 200).Select(index =>
            new AveragedLevel(3 * index, 100, 0, 100, index is >= 95 and <= 105
                ? 5000 + Math.Abs(index - 103) : 100 * (1 + index % 5)))];

        var kept = NoisyAverages.Reject(averages, peakSeconds: 300);

        Assert.Equal([100, 200, 300, 400],
            kept.Where(one => one.TimeSeconds is > 60 and < 120).Select(one => one.NoiseVariance).Distinct().Order());
        Assert.Equal(309, Assert.Single(kept, one => one.NoiseVariance >= 5000).TimeSeconds);
    }

    [Theory]
    [InlineData("QRS complex is wide")]
    [InlineData("paced")]
    [InlineData("irregular")]
    [InlineData("Too much noise")]
    [InlineData("no other lead")]
    [InlineData("minute or more of recovery")]
    public void Is_non_diagnostic_with_the_reason(string reason)
    {
        var result = Run(reason switch
        {
            "QRS complex is wide" => Clean with { Qrs = new() { DurationMs = 150 } },
            "paced" => Clean with { Rhythm = RhythmKind.Paced, SamplingRateHz = 1000, Leads = ["V5"] },
            "irregular" => Clean with { Rhythm = RhythmKind.Irregular },
            "Too much noise" => ShortTests.Normal with { FlatLeads = ["II", "V2"] },
            "no other lead" => Clean with { Leads = ["V1"] },
            _ => Clean with { RecoverySeconds = 20 },
        });

        Assert.Equal(Verdicts.NonDiagnostic, Finding(result).Value);
        Assert.Contains(reason, Finding(result).Text);
        Assert.Contains(result.Measurements, one => one.Id == "index");
        Assert.Equal(
            reason is "QRS complex is wide" or "paced",
            result.Notes.Any(note => note.Contains("inside this QRS complex", StringComparison.Ordinal)));
    }

    [Fact]
    public void Counts_recovery_from_its_stated_start_when_the_peak_comes_earlier()
    {
        var test = Simulator.Run(Clean);
        var early = RhythmAnalyzer.Analyze(test.Recording, test.Clinical, peakSeconds: 345);

        var result = PluginTest.Run(new StHrPlugin(), test.Recording, test.Clinical, new() { Rhythm = early });

        var loop = result.Charts[0].Panels[0].Series[0];
        Assert.Equal(70 + 76 * (0.15 + 0.85 * Math.Exp(-1.5)), loop.X.Min(), 1.5);
    }

    [Fact]
    public void Says_when_the_recovery_is_short() =>
        Assert.Contains(Run(Clean with { RecoverySeconds = 100 }).Notes,
            note => note.Contains("set for 3 minutes", StringComparison.Ordinal));

    [Fact]
    public void Draws_each_limb_in_the_direction_of_time()
    {
        var series = Run(Clean).Charts[0].Panels.Single(panel => panel.Title == "V5").Series;

        Assert.Equal(
            [SeriesStyle.Area, SeriesStyle.DirectedLine, SeriesStyle.DirectedLine], series.Select(one => one.Style));
        Assert.Equal(series[1].X.Order(), series[1].X);
        Assert.Equal(series[2].X.OrderDescending(), series[2].X);
    }

    private static AnalysisResult Run(Scenario scenario) => PluginTest.Run(new StHrPlugin(), scenario);

    private static Finding Finding(AnalysisResult result) => result.FindFinding("ischemia")!;
}
