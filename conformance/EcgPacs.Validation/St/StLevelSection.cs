using EcgPacs.Plugins.StLevel;
using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Validation.St;

/// <summary>The conventional reading of simulated tests, with no noise and under real noise.</summary>
internal sealed class StLevelSection : Section
{
    private static readonly string[] AllVerdicts =
        [Verdicts.Positive, Verdicts.Equivocal, Verdicts.NonDiagnostic, Verdicts.Negative];

    private static readonly Scenario[] Pair = [Shorten(Scenario.Normal), Shorten(Scenario.Ischemic)];

    public override string Name => "st-level";

    public override Score Run(bool inFull)
    {
        var clean = WithoutNoise(inFull ? [200, 250, 360, 500, 1000, 2000] : [200, 1000]).ToList();
        var noise = new RealNoise();
        var tests = Array.ConvertAll(Pair, scenario => Simulator.Run(scenario with { SamplingRateHz = noise.RateHz }));
        var table = new MarkdownTable(
            "Noise (µV RMS)", "Normal: positive, equivocal, non-diagnostic, negative", "Ischemic: the same",
            "Levels given (%)", "Their mean abs. error (µV)", "Within their interval (%)");
        var (reversed, within) = (0, new List<bool>());
        foreach (var rms in (int[])[50, 100, 200, 400, 800])
        {
            var results = Array.ConvertAll(tests, test => WithNoise(test, noise, rms, inFull ? 18 : 3).ToList());
            var levels = tests.Zip(results)
                .SelectMany(pair => pair.Second.SelectMany(result => Levels(result, pair.First.Truth))).ToList();
            var given = levels.OfType<LevelError>().ToList();
            table.Add(
                $"{rms}", Tally(results[0]), Tally(results[1]), $"{100.0 * given.Count / levels.Count:0}",
                $"{given.Average(one => (double?)one.Microvolts):0}",
                $"{given.Average(one => (double?)(one.IsWithin ? 100 : 0)):0}");
            reversed += Count(results[0], Verdicts.Positive) + Count(results[1], Verdicts.Negative);
            within.AddRange(given.Select(one => one.IsWithin));
        }

        var worst = clean.Max(one => one?.Microvolts ?? double.PositiveInfinity);
        return new Score(
            $"With no noise the {clean.Count} levels err by {clean.Average(one => one?.Microvolts):0.0} µV on average, "
                + $"and by {worst:0.0} µV at most.\n\n{table}",
            [
                Figure.AtMost("The largest error of the ST level with no noise", worst, 25),
                Figure.AtMost("The count of verdicts on the wrong side", reversed, 0),
                Figure.AtLeast("The share of levels within their interval", within.Average(one => one ? 100 : 0), 85),
            ]);
    }

    private static Scenario Shorten(Scenario scenario) => scenario with
    {
        Leads = HysteresisExperiment.Leads,
        ExerciseSeconds = 420,
        RecoverySeconds = 180,
        Noise = Noise.None,
    };

    private static IEnumerable<LevelError?> WithoutNoise(double[] ratesHz) =>
        from rateHz in ratesHz
        from shape in Enum.GetValues<StShape>()
        let test = Simulator.Run(Pair[1] with { SamplingRateHz = rateHz, St = Pair[1].St with { Shape = shape } })
        from error in Levels(PluginTest.Run(new StLevelPlugin(), test.Recording, test.Clinical), test.Truth)
        select error;

    private static IEnumerable<AnalysisResult> WithNoise(SimulatedTest test, RealNoise noise, int rms, int count) =>
        Enumerable.Range(0, count).Select(run => PluginTest.Run(
            new StLevelPlugin(), noise.AddTo(test.Recording, RealNoise.Kind(run), rms, rms + run), test.Clinical));

    /// <summary>The error of each lead at rest and at the peak; null where the plugin gave no level.</summary>
    private static IEnumerable<LevelError?> Levels(AnalysisResult result, Truth truth) =>
        from lead in truth.Leads
        from at in new[] { (Phase: "rest", Beat: lead.Value.Rest), (Phase: "peak", Beat: lead.Value.Peak) }
        select result.FindMeasurement("st-level", lead.Key, at.Phase) is { } level
            ? new LevelError(Math.Abs(level.Value - at.Beat.StMicrovolts), level.Uncertainty)
            : null;

    private static string Tally(List<AnalysisResult> results) =>
        string.Join(", ", AllVerdicts.Select(verdict => Count(results, verdict)));

    private static int Count(List<AnalysisResult> results, string verdict) =>
        results.Count(result => (result.FindFinding("ischemia")?.Value ?? Verdicts.NonDiagnostic) == verdict);

    private sealed record LevelError(double Microvolts, double? Uncertainty)
    {
        public bool IsWithin => Microvolts <= Uncertainty;
    }
}
