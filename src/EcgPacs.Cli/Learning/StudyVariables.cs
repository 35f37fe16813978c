using EcgPacs.Sdk;

namespace EcgPacs.Learning;

/// <summary>
/// The numbers of a study under the names that cohorts and models use. The command that writes cohorts and the plugin
/// that applies models both compile this file, so they cannot differ.
/// </summary>
internal static class StudyVariables
{
    /// <summary>
    /// The setting by which a plugin is known to apply models. Its results are no features: a model that was trained
    /// on a patient would give away the patient's label.
    /// </summary>
    public const string ModelDirectorySetting = "ModelDirectory";

    private const string ChestPain = "chest-pain-type";

    /// <summary>
    /// The clinical variables that every study may have, each with the option of analyze that gives it.
    /// </summary>
    public static IReadOnlyList<(string Name, string Option, Func<ClinicalData, double?> Of)> Clinical { get; } =
    [
        ("age", "--age", data => data.AgeYears),
        ("sex", "--sex", data => OneIf(data.Sex is { } sex ? sex == Sex.Male : null)),
        ("height", "--height", data => data.HeightCm),
        ("weight", "--weight", data => data.WeightKg),
        ("beta-blocker", "--beta-blocker", data => OneIf(data.TakesBetaBlocker)),
        (ChestPain, "--chest-pain", data => data.Variables.TryGetValue(ChestPain, out var type) ? type : null),
        ("exercise-angina", "--angina", data => OneIf(data.Angina is { } angina ? angina != Angina.None : null)),
    ];

    /// <param name="results">The results of the plugins, by their ids.</param>
    public static OrderedDictionary<string, double> Of(
        ClinicalData clinical, IEnumerable<KeyValuePair<string, AnalysisResult>> results)
    {
        IEnumerable<(string Name, double? Value)> all =
        [
            .. Clinical.Select(variable => (variable.Name, variable.Of(clinical))),
            .. results.SelectMany(result => result.Value.Measurements.Select(
                measurement => (NameOf(result.Key, measurement), (double?)measurement.Value))),
            .. clinical.Variables.OrderBy(variable => variable.Key, StringComparer.Ordinal)
                .Select(variable => (variable.Key, (double?)variable.Value)),
        ];
        var variables = new OrderedDictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in all.Where(variable => variable.Value is not null))
        {
            variables.TryAdd(name, value!.Value);
        }

        return variables;
    }

    /// <summary>The id of the plugin that a name would belong to.</summary>
    public static string PluginOf(string name) => name.Split('.')[0];

    private static string NameOf(string plugin, Measurement measurement) =>
        string.Join('.', new[] { plugin, measurement.Id, measurement.Lead, measurement.Phase }.OfType<string>());

    private static double? OneIf(bool? condition) => condition is { } known ? (known ? 1 : 0) : null;
}
