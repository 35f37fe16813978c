using EcgPacs.Learning;
using EcgPacs.Plugins.Classifiers;
using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.Classifiers;

public sealed class ClassifiersTests : IDisposable
{
    private static readonly ClassifiersPlugin Plugin = new();
    private static readonly Model Bundled =
        Model.Read(Path.Combine(AppContext.BaseDirectory, "models", "uci-heart.json"));

    private static readonly SimulatedTest Short = Simulator.Run(
        Scenario.Ischemic with { Leads = ["V5"], SamplingRateHz = 250, ExerciseSeconds = 180, RecoverySeconds = 30 });

    private static readonly Rhythm TrueRhythm = new() { Beats = Short.Truth.Beats, Phases = Short.Truth.Phases };

    private static readonly ClinicalData Patient = new()
    {
        AgeYears = 62,
        Sex = Sex.Male,
        Angina = Angina.Limiting,
        Variables = new Dictionary<string, double> { ["chest-pain-type"] = 4 },
    };

    private readonly TemporaryFolder models = new();

    public void Dispose() => models.Dispose();

    [Fact]
    public void The_bundled_model_reads_its_inputs_from_the_study_in_the_units_of_its_training()
    {
        var result = PluginTest.Run(Plugin, Short.Recording, Patient, new() { OtherPlugins = PresetTests.Measuring });

        // 2 mm of depression at 146/min, by the model file's own formula.
        double[] features = [62, 1, 0, 0, 0, 146, 1, 200];
        var logOdds = Bundled.Intercept
            + Bundled.Terms.Zip(
                features, (term, value) => term.Coefficient * (value - term.Mean) / term.StandardDeviation).Sum();
        var probability = result.FindMeasurement("probability", phase: "uci-heart")!.Value;
        Assert.Equal(logOdds, Math.Log(probability / (1 - probability)), 0.25);
        Assert.Equal(6, Assert.Single(result.Tables).Rows.Count);
        Assert.All(["626 patients", "1980s", "Cleveland 0.8", "Detrano"], part => Assert.Contains(
            part, string.Concat(result.Notes)));
    }

    [Fact]
    public void A_missing_input_is_named_in_the_words_of_a_physician()
    {
        var results = Conventional();
        results.Remove("st-level");

        var result = Run(new ClinicalData { Sex = Sex.Female, AgeYears = 50 }, results);

        Assert.False(result.IsApplicable);
        Assert.Equal(
            "The model uci-heart lacks inputs. Not stated: the type of chest pain before the test; whether angina "
                + "occurred in the test. Not measured: ST depression beyond rest (mV).",
            result.Summary);
    }

    [Fact]
    public void A_model_reads_the_measurements_of_a_plugin_that_is_not_bundled()
    {
        Install("acme.json", "acme-qt.qt.V5.peak");
        var qt = new Measurement("qt", "QT", Bundled.Terms[0].Mean, "ms") { Lead = "V5", Phase = "peak" };

        var result = Run(Patient, new() { ["acme-qt"] = Measured(qt) });

        var probability = result.FindMeasurement("probability", phase: "acme")!.Value;
        Assert.Equal(1 / (1 + Math.Exp(-Bundled.Intercept)), probability, 1e-9);
    }

    [Fact]
    public void A_resting_ecg_gets_no_probability()
    {
        Install("age.json", "age");

        Assert.False(Run(Patient, rhythm: TrueRhythm with { Phases = null }).IsApplicable);
    }

    [Theory]
    [InlineData(9, 4, "9 for the age")]
    [InlineData(62, 5, "5 for the type of chest pain")]
    public void A_value_unlike_any_in_training_gets_no_probability(double age, double pain, string named)
    {
        var result = Run(
            Patient with { AgeYears = age, Variables = new Dictionary<string, double> { ["chest-pain-type"] = pain } });

        Assert.False(result.IsApplicable);
        Assert.Contains(named, result.Summary);
    }

    [Fact]
    public void A_slight_extrapolation_and_a_non_diagnostic_input_are_cautions()
    {
        var results = Conventional();
        results["st-level"] = results["st-level"] with
        {
            Findings =
                [new("ischemia", "Ischemia", Verdicts.NonDiagnostic, "Too much noise.") { Code = Codes.EcgFinding }],
        };

        var result = Run(Patient with { AgeYears = 84 }, results);

        Assert.Contains("with a caution", result.Summary);
        Assert.Contains(result.Notes, note => note.EndsWith("trained on: Age (years).", StringComparison.Ordinal));
        Assert.Contains(result.Notes, note => note.EndsWith("Too much noise.", StringComparison.Ordinal));
    }

    [Fact]
    public void A_model_that_lacks_an_input_or_is_broken_hides_no_other()
    {
        Install("By Age.JSON", "AGE");
        Install("by-age.json", "age");
        Install("smokers.json", "smoking");
        File.WriteAllText(models["broken.json"], "{");

        var result = Run(Patient);

        Assert.Equal(["by-age", "uci-heart"], result.Measurements.Select(measurement => measurement.Phase));
        Assert.EndsWith("3 more could not be applied.", result.Summary);
        var notes = string.Join('\n', result.Notes);
        Assert.All(
            ["Not stated: smoking.", "broken.json: it cannot be read", "another model is named by-age"],
            part => Assert.Contains(part, notes));
        Assert.DoesNotContain(models.Path, notes);
    }

    [Theory]
    [InlineData("models", "false", "full path")]
    [InlineData("", "maybe", "true or false")]
    public void A_bad_setting_fails_with_its_name(string directory, string useBundled, string cause)
    {
        var context = ContextOf(Patient, Conventional(), TrueRhythm) with
        {
            Settings =
                new Dictionary<string, string> { ["ModelDirectory"] = directory, ["UseBundledModels"] = useBundled },
        };

        Assert.Contains(
            cause, Record.Exception(() => Plugin.Analyze(context, TestContext.Current.CancellationToken))?.Message);
    }

    [Fact]
    public void Long_texts_in_a_model_fit_the_limits_of_a_result()
    {
        var words = new string('x', 5000);
        File.WriteAllText(
            models["long.json"],
            (Bundled with { Outcome = words, Description = words, Terms = [Bundled.Terms[0] with { Name = words }] })
                .ToJson());

        Assert.NotNull(Run(Patient).FindMeasurement("probability", phase: "long"));
    }

    private static AnalysisResult Measured(params Measurement[] measurements) =>
        new() { Summary = "Measured.", Measurements = measurements };

    private static Dictionary<string, AnalysisResult> Conventional() => new()
    {
        ["exercise"] = Measured(new Measurement("heart-rate", "Heart rate", 146, "/min") { Phase = "peak" }),
        ["st-level"] = Measured(new Measurement("largest-new-depression", "Depression", 200, "uV")),
    };

    private static AnalysisContext ContextOf(
        ClinicalData clinical, Dictionary<string, AnalysisResult> results, Rhythm rhythm) =>
        new() { Recording = Short.Recording, Rhythm = rhythm, Clinical = clinical, Results = results };

    private void Install(string name, string column) =>
        File.WriteAllText(
            models[name], (Bundled with { Terms = [Bundled.Terms[0] with { Column = column, Name = null }] }).ToJson());

    /// <summary>Runs it as the host does, after plugins that give these results.</summary>
    private AnalysisResult Run(
        ClinicalData clinical, Dictionary<string, AnalysisResult>? results = null, Rhythm? rhythm = null) =>
        PluginTest.Run(Plugin, Short.Recording, clinical, new()
        {
            Rhythm = rhythm ?? TrueRhythm,
            Settings = new Dictionary<string, string> { ["ModelDirectory"] = models.Path },
            OtherPlugins = [.. (results ?? Conventional()).Select(given => new Given(given.Key, given.Value))],
        });

    private sealed class Given(string id, AnalysisResult result) : IAnalysisPlugin
    {
        public PluginDescription Description { get; } = new(id, id, "1", "Test");

        public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation) => result;
    }
}
