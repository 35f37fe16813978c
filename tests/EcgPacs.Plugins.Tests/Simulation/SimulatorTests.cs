using System.Text.Json;
using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.Simulation;

public class SimulatorTests
{
    private static readonly Scenario Brief = Scenario.Noisy with
    {
        SamplingRateHz = 500,
        RestSeconds = 10,
        ExerciseSeconds = 20,
        RecoverySeconds = 0,
    };

    [Fact]
    public void Gives_the_same_samples_for_a_seed_whatever_other_leads_are_asked_for()
    {
        var all = Simulator.Run(Brief).Recording;

        Assert.Equal(Samples(all, "V5"), Samples(Simulator.Run(Brief with { Leads = ["V5"] }).Recording, "V5"));
        Assert.NotEqual(
            Samples(all, "V5"), Samples(Simulator.Run(Brief with { Leads = ["V5"], Seed = 2 }).Recording, "V5"));
    }

    [Fact]
    public void Limb_leads_obey_Einthoven_and_Goldberger_noise_included()
    {
        var recording = Simulator.Run(Brief).Recording;
        var (one, two, three, foot) =
            (Samples(recording, "I"), Samples(recording, "II"), Samples(recording, "III"), Samples(recording, "aVF"));

        Assert.InRange(one.Select((_, at) => Math.Abs(one[at] + three[at] - two[at])).Max(), 0, 0.01);
        Assert.InRange(one.Select((_, at) => Math.Abs(two[at] - one[at] / 2 - foot[at])).Max(), 0, 0.01);
    }

    [Fact]
    public void The_samples_hold_the_true_amplitudes_at_the_true_times()
    {
        var test = Simulator.Run(Scenario.Ischemic with
        {
            Leads = ["V5"],
            ExerciseSeconds = 200,
            RecoverySeconds = 1,
            Noise = Noise.None,
            Ectopy = new(),
        });
        var (samples, truth) = (Samples(test.Recording, "V5"), test.Truth.Leads["V5"].Peak);
        var beat = test.Truth.Beats.Last(beat => beat.TimeSeconds < 260);
        var (onset, j) = ((int)(1000 * beat.QrsOnsetSeconds!), (int)(1000 * beat.QrsOffsetSeconds!));

        Assert.Equal(-200, truth.StMicrovolts, 0.01);
        Assert.Equal(truth.StMicrovolts, samples[j + 60] - samples[onset - 10], 1.0);
        Assert.Equal(truth.RMicrovolts, samples[onset..j].Max(), 5.0);
        Assert.Equal(truth.SMicrovolts, -samples[onset..j].Min(), 5.0);
    }

    [Fact]
    public void The_samples_hold_the_true_hysteresis()
    {
        var test = Simulator.Run(ShortTests.Ischemic with { Leads = ["V5"], Noise = Noise.None, Tones = [] });
        var samples = Samples(test.Recording, "V5");
        double MeanDepression(double fromSeconds, double toSeconds, double lowestRate)
        {
            var points = test.Truth.Beats.Where(beat => beat.TimeSeconds > fromSeconds && beat.TimeSeconds < toSeconds)
                .Select(beat => (Rate: 60 / beat.RrSeconds!.Value,
                    Depression: -samples[(int)(250 * (beat.QrsOffsetSeconds!.Value + 0.06))]))
                .Where(point => point.Rate >= lowestRate).ToList();
            return points.Zip(points.Skip(1), (a, b) => (b.Rate - a.Rate) * a.Depression)
                .Sum() / (points[^1].Rate - points[0].Rate);
        }

        var lowest = 60 / test.Truth.Beats.Last(beat => beat.TimeSeconds < 540).RrSeconds!.Value;

        Assert.Equal(60, MeanDepression(360, 540, 0) - MeanDepression(40, 360, lowest), 2.0);
        Assert.Equal(60, test.Truth.Leads["V5"].HysteresisMicrovolts);
    }

    [Fact]
    public void Beats_follow_the_integral_of_the_modulated_rate()
    {
        var truth = Simulator.Run(Scenario.Resting with
        {
            Leads = ["II"],
            SamplingRateHz = 100,
            RestBeatsPerMinute = 60,
            Tones = [new(0.1, 0.05)],
        }).Truth;
        static double Integral(double t) => t - 0.05 / (Math.Tau * 0.1) * Math.Cos(Math.Tau * 0.1 * t);

        Assert.All(truth.Beats.Index(), one =>
            Assert.Equal(one.Index, Integral(one.Item.TimeSeconds) - Integral(truth.Beats[0].TimeSeconds), 1e-6));
    }

    [Theory]
    [InlineData(40, 0, 0)]
    [InlineData(0, 200, 0)]
    [InlineData(0, 0, 30)]
    public void Noise_has_its_stated_size(double muscle, double wander, double mains)
    {
        var clean = Scenario.Resting with { Leads = ["V5"], SamplingRateHz = 500, Noise = Noise.None };
        var noisy = clean with
        {
            Noise = new() { MuscleMicrovolts = muscle, WanderMicrovolts = wander, MainsMicrovolts = mains },
        };

        var power = Samples(Simulator.Run(noisy).Recording, "V5").Zip(Samples(Simulator.Run(clean).Recording, "V5"))
            .Average(pair => Math.Pow(pair.First - pair.Second, 2));

        Assert.Equal(1, Math.Sqrt(power) / (muscle + wander + mains), 0.1);
    }

    [Fact]
    public void Strips_keep_only_their_own_beats_and_start_each_stage_at_its_first_strip()
    {
        var test = Simulator.Run(Scenario.Strips with { Leads = ["II"], SamplingRateHz = 100 });

        Assert.Equal(16, test.Recording.Segments.Count);
        Assert.Equal(16, test.Truth.Beats.Count(beat => beat.RrSeconds is null));
        Assert.Equal([0, 110, 290, 470, 650], test.Clinical.Stages.Select(stage => stage.StartSeconds));
    }

    [Fact]
    public void The_truth_of_every_named_scenario_survives_json()
    {
        foreach (var scenario in Scenario.Named.Values)
        {
            var json = JsonSerializer.Serialize(
                Simulator.Run(scenario with { Leads = ["V5"], SamplingRateHz = 100 }).Truth);

            Assert.Equal(json, JsonSerializer.Serialize(JsonSerializer.Deserialize<Truth>(json)));
        }
    }

    [Fact]
    public void Names_what_is_wrong_with_a_scenario()
    {
        static string Error(Scenario scenario) =>
            Assert.Throws<ArgumentException>(() => Simulator.Run(scenario)).Message;

        Assert.Contains("no lead V10", Error(Brief with { Leads = ["V10"] }));
        Assert.Contains("PeakBeatsPerMinute", Error(Brief with { PeakBeatsPerMinute = 50 }));
        Assert.Contains("SamplingRateHz", Error(Brief with { SamplingRateHz = double.NaN }));
    }

    private static float[] Samples(Recording recording, string lead) =>
        recording.Segments[0].Microvolts(recording.IndexOfLead(lead)!.Value).ToArray();
}
