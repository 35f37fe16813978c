using EcgPacs.Plugins.Hfqrs;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Testing;
using MathNet.Numerics.Statistics;

namespace EcgPacs.Validation.Qrs;

/// <summary>The high-frequency QRS of real beats, at rest and replayed through a test, and of the simulator.</summary>
internal sealed class HfqrsSection : Section
{
    private static readonly Replay[] Replays =
    [
        new("As recorded", 0, 0, 0, 1),
        new("As recorded, at 500 Hz", 0, 0, 0, 2),
        new("Noise rising to 20 µV, mains harmonics of 10 µV", 0, 20, 10, 1),
        new("Noise rising to 60 µV", 0, 60, 0, 1),
        new("Noise rising to 30 µV, at 500 Hz", 0, 30, 0, 2),
        new("A fall of 65 %", 65, 0, 0, 1),
        new("A fall of 65 %, at 500 Hz", 65, 0, 0, 2),
        new("A fall of 65 %, noise rising to 20 µV, mains", 65, 20, 10, 1),
    ];

    public override string Name => "hfqrs";

    public override Score Run(bool inFull)
    {
        var figures = new List<Figure>();
        var records = PublicData.Files("ptb", "*.hea")
            .Select(path => PublicData.Read(path))
            .Select(recording => (Recording: recording, Rhythm: RhythmAnalyzer.Analyze(recording, new())))
            .Where(record => Math.Round(record.Rhythm.QrsDurationMs ?? 999) <= StLimits.WideQrsMs)
            .ToList();
        var replayed = records.Where((_, index) => inFull || index % 4 == 0)
            .Select(one => new ReplayedTest(one.Recording, one.Rhythm))
            .ToList();
        return new($"{Simulated(figures)}\n\n{AtRest(records, figures)}\n\n{Replayed(replayed, figures)}", figures);
    }

    private static MarkdownTable Simulated(List<Figure> figures)
    {
        var table = new MarkdownTable(
            "Simulated, no noise", "Largest error of the reduction (points)", "Of the RMS at rest (%)");
        foreach (var rateHz in (double[])[500, 1000])
        {
            var (reductionErrors, levelErrors) = (new List<double>(), new List<double>());
            foreach (var percent in (double[])[0, 30, 70])
            {
                var test = Simulator.Run(Scenario.Normal with
                {
                    SamplingRateHz = rateHz,
                    ExerciseSeconds = 240,
                    RecoverySeconds = 30,
                    Noise = Noise.None,
                    Qrs = new() { HighFrequencyReductionPercent = percent },
                });
                var result = PluginTest.Run(new HfqrsPlugin(), test.Recording, test.Clinical);
                foreach (var (lead, truth) in test.Truth.Leads)
                {
                    reductionErrors.Add(result.ValueOrNaN("relative-reduction", lead) - percent);
                    levelErrors.Add(100 * (result.ValueOrNaN("rms", lead, "rest") / truth.HighFrequencyMicrovolts - 1));
                }
            }

            table.Add(
                $"{rateHz} Hz: falls of 0, 30 and 70 % in 12 leads",
                $"{reductionErrors.Worst():0.0}",
                $"{levelErrors.Worst():0.0}");
            figures.Add(Figure.AtMost($"the error of a known reduction at {rateHz} Hz", reductionErrors.Worst(), 5));
        }

        return table;
    }

    private static MarkdownTable AtRest(List<(Recording Recording, Rhythm Rhythm)> records, List<Figure> figures)
    {
        var points = new List<CurvePoint>();
        foreach (var (recording, rhythm) in records)
        {
            var complexes = Complexes.Of(recording, rhythm, CancellationToken.None);
            Alignment.Refine(complexes);
            points.AddRange(Lead.StandardNames.Select(name =>
                Average.Before(recording.DurationSeconds, complexes, recording.IndexOfLead(name)!.Value).ToPoint()));
        }

        var rms = points.ConvertAll(point => point.RmsMicrovolts);
        var usualPercent = 100.0 * rms.Count(value => value is >= 1 and <= 10) / rms.Count;
        figures.Add(Figure.AtLeast("the share of ptb leads from 1 to 10 µV", usualPercent, 90));
        var table = new MarkdownTable(
            "At rest", "RMS: lowest, median, highest (µV)", "From 1 to 10 µV", "Median noise (µV)");
        table.Add(
            $"{records.Count} ptb records with a narrow QRS, 12 leads",
            $"{rms.Min():0.0}, {rms.Median():0.0}, {rms.Max():0.0}",
            $"{usualPercent:0} %",
            $"{points.Select(point => point.NoiseMicrovolts).Median():0.00}");
        return table;
    }

    private static MarkdownTable Replayed(List<ReplayedTest> tests, List<Figure> figures)
    {
        var table = new MarkdownTable(
            "Their beats replayed",
            "Tests: positive, negative, neither",
            "Leads judged",
            "Leads positive",
            "Reduction: median, largest (%)");
        foreach (var replay in Replays)
        {
            var results = tests
                .Select(test => test.Play(replay.FallPercent, replay.Noise, replay.Mains, replay.KeepEvery))
                .Select(recording => PluginTest.Run(new HfqrsPlugin(), recording, ReplayedTest.Clinical))
                .ToList();
            int Count(string verdict) => results.Count(result => result.FindFinding("ischemia")?.Value == verdict);
            var leads = results
                .SelectMany(_ => Lead.StandardNames, (result, lead) => (
                    Percent: result.ValueOrNaN("relative-reduction", lead),
                    Microvolts: result.ValueOrNaN("absolute-reduction", lead)))
                .Where(lead => !double.IsNaN(lead.Percent))
                .ToList();
            var (positive, negative) = (Count(Verdicts.Positive), Count(Verdicts.Negative));
            var percents = leads.ConvertAll(lead => lead.Percent);
            table.Add(
                replay.Name,
                $"{positive}, {negative}, {tests.Count - positive - negative}",
                $"{leads.Count} of {12 * tests.Count}",
                $"{leads.Count(lead => lead is { Percent: >= 50, Microvolts: >= 1 })}",
                leads.Count > 0 ? $"{percents.Median():0}, {percents.Max():0}" : "");
            var (wrong, undecided) = (replay.FallPercent > 0 ? negative : positive, tests.Count - positive - negative);
            figures.Add(Figure.AtMost($"the count of wrong verdicts in \"{replay.Name}\"", wrong, 0));
            if (replay.Noise == 0)
            {
                figures.Add(Figure.AtMost($"the count of undecided tests in \"{replay.Name}\"", undecided, 1));
            }
        }

        return table;
    }

    private sealed record Replay(string Name, double FallPercent, double Noise, double Mains, int KeepEvery);
}
