using EcgPacs.Learning;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Classifiers;

/// <summary>One model on one study.</summary>
/// <param name="Obstacle">Why its prediction must not be shown, as a sentence; null if it may be.</param>
internal sealed record ModelReading(string Id, Model Model, Prediction Prediction, string? Obstacle)
{
    private const int MostInputsNamed = 8;

    /// <param name="readable">The ids of the plugins whose measurements can be inputs.</param>
    public static ModelReading Of(
        InstalledModel installed,
        IReadOnlyDictionary<string, double> variables,
        AnalysisContext context,
        IReadOnlyList<string> readable)
    {
        var prediction = installed.Model.Predict(column => variables.TryGetValue(column, out var value) ? value : null);
        var unknown = prediction.Inputs.Where(input => input.Value is null)
            .Select(input => $"{input.Column} ({HowToGet(input.Column, context, readable)})").ToList();
        var unseen = prediction.Inputs
            .Where(input => input is { Value: not null, State: InputState.OutOfRange or InputState.Missing })
            .Select(input => Invariant($"{input.Column} = {input.Value:0.###}")).ToList();
        var obstacle = unknown.Count > 0 ? $"The model {installed.Id} lacks {List(unknown)}."
            : unseen.Count > 0 ? $"The model {installed.Id} was trained on no value near {List(unseen)}."
            : null;
        return new ModelReading(installed.Id, installed.Model, prediction, obstacle);
    }

    private static string HowToGet(string column, AnalysisContext context, IReadOnlyList<string> readable)
    {
        var plugin = StudyVariables.PluginOf(column.ToLowerInvariant());
        var option = StudyVariables.Clinical
            .FirstOrDefault(variable => variable.Name.Equals(column, StringComparison.OrdinalIgnoreCase)).Option;
        return !readable.Contains(plugin) || !column.Contains('.')
            ? $"from the order, or {option ?? $"--variable {column}=NUMBER"}"
            : context.Results.ContainsKey(plugin) ? "not measured in this study"
            : $"{plugin} gave no result";
    }

    private static string List(List<string> items) => string.Join(", ", items.Take(MostInputsNamed))
        + (items.Count > MostInputsNamed ? Invariant($" and {items.Count - MostInputsNamed} more") : "");
}
