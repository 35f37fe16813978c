using EcgPacs.Learning;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Classifiers;

/// <summary>One model on one study.</summary>
/// <param name="Obstacle">Why its prediction must not be shown, for the physician; null if it may be.</param>
internal sealed record ModelReading(string Id, Model Model, Prediction Prediction, string? Obstacle)
{
    private const int MostInputsNamed = 8;

    /// <summary>The SDK's clinical variables in a physician's words, whatever a model calls them.</summary>
    private static readonly Dictionary<string, string> ClinicalFacts = new(StringComparer.OrdinalIgnoreCase)
    {
        ["age"] = "the age",
        ["sex"] = "the sex",
        ["height"] = "the height",
        ["weight"] = "the weight",
        ["beta-blocker"] = "whether a beta blocker is taken",
        ["chest-pain-type"] = "the type of chest pain before the test",
        ["exercise-angina"] = "whether angina occurred in the test",
    };

    public static ModelReading Of(InstalledModel installed, IReadOnlyDictionary<string, double> variables)
    {
        var prediction = installed.Model.Predict(column => variables.TryGetValue(column, out var value) ? value : null);
        prediction = prediction with { Inputs = [.. prediction.Inputs.Select(InReadersUnit)] };
        return new ModelReading(installed.Id, installed.Model, prediction, ObstacleTo(installed.Id, prediction.Inputs));
    }

    /// <summary>The id of the plugin that measures an input; null for a clinical fact.</summary>
    public static string? PluginOf(Contribution input) =>
        input.Column.Split('.') is [var plugin, _, ..] ? plugin.ToLowerInvariant() : null;

    /// <summary>A model takes the ST segment in the unit of the features, and a physician reads millivolts.</summary>
    private static Contribution InReadersUnit(Contribution input) =>
        input.Name.Contains("ST", StringComparison.Ordinal) && input.Name.Contains("(µV", StringComparison.Ordinal)
            ? input with
            {
                Name = input.Name.Replace("(µV", $"({StText.Unit}", StringComparison.Ordinal),
                Value = input.Value / 1000,
            }
            : input;

    private static string? ObstacleTo(string id, IReadOnlyList<Contribution> inputs)
    {
        var unknown = inputs.Where(input => input.Value is null).ToLookup(input => PluginOf(input) is null, Words);
        var unseen = inputs
            .Where(input => input is { Value: not null, State: InputState.OutOfRange or InputState.Missing })
            .Select(input => Invariant($"{input.Value:0.###} for {Words(input)}")).ToList();
        return unknown.Count > 0
            ? $"The model {id} lacks inputs.{List("Not stated", unknown[true])}{List("Not measured", unknown[false])}"
            : unseen.Count > 0 ? $"The model {id} does not fit this patient.{List("Unlike any in training", unseen)}"
            : null;
    }

    private static string Words(Contribution input) => ClinicalFacts.GetValueOrDefault(input.Column, input.Name);

    private static string List(string heading, IEnumerable<string> items) => items.ToList() is [_, ..] all
        ? $" {heading}: {string.Join("; ", all.Take(MostInputsNamed))}"
            + (all.Count > MostInputsNamed ? Invariant($"; and {all.Count - MostInputsNamed} more.") : ".")
        : "";
}
