using static System.FormattableString;

namespace EcgPacs.Sdk;

/// <summary>The one way in which a plugin is called, so that the test kit and the host cannot differ.</summary>
internal static class PluginCall
{
    /// <summary>Checks the plugin's requirements, runs it, and checks its result.</summary>
    /// <exception cref="InvalidDataException">The result breaks a rule of the contract.</exception>
    public static AnalysisResult Run(IAnalysisPlugin plugin, AnalysisContext context, CancellationToken cancellation)
    {
        DescriptionRules.Check(plugin.Description);
        var result = UnmetRequirement(plugin.Description.Requires, context) is { } reason
            ? AnalysisResult.NotApplicable(reason)
            : plugin.Analyze(context, cancellation);
        ResultRules.Check(result, context.Recording);
        return ArtefactRule.Apply(result, context.Rhythm);
    }

    /// <summary>The plugin's default settings with the site's values in their place.</summary>
    /// <exception cref="InvalidDataException">The site set a name that the plugin does not have.</exception>
    public static IReadOnlyDictionary<string, string> Settings(
        PluginDescription plugin, IReadOnlyDictionary<string, string> site)
    {
        // Environment variables are often in upper case.
        var settings = plugin.DefaultSettings.ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in site)
        {
            if (!settings.ContainsKey(name))
            {
                var known = settings.Count == 0 ? "none" : string.Join(", ", settings.Keys);
                throw new InvalidDataException($"The plugin {plugin.Id} has no setting {name}. Its settings: {known}.");
            }

            settings[name] = value;
        }

        return settings.AsReadOnly();
    }

    /// <summary>A description in which <see cref="PluginDescription.ReadsAllResults"/> is spelt out as ids.</summary>
    public static PluginDescription WithAllReads(PluginDescription plugin, IEnumerable<PluginDescription> installed)
    {
        if (!plugin.ReadsAllResults)
        {
            return plugin;
        }

        var earlier = installed.ToList();
        HashSet<string> later = [plugin.Id];
        while (earlier.Find(other => other.ReadsAllResults || other.ReadsResultsOf.Any(later.Contains)) is { } late)
        {
            later.Add(late.Id);
            earlier.Remove(late);
        }

        return plugin with { ReadsResultsOf = [.. plugin.ReadsResultsOf.Union(earlier.Select(other => other.Id))] };
    }

    private static string? UnmetRequirement(Requirements needs, AnalysisContext context)
    {
        var (recording, rhythm) = (context.Recording, context.Rhythm);
        if (needs.Beats && rhythm.Beats.Count == 0)
        {
            return rhythm.NoBeatsReason ?? "No beats were found.";
        }

        if (needs.Exercise && rhythm.Phases is null)
        {
            return "The recording shows no rise in heart rate, which this analysis needs.";
        }

        if (needs.CalibratedAmplitudes && recording.CalibrationProblem is { } problem)
        {
            return problem;
        }

        if (recording.SamplingRateHz < needs.MinimumSamplingRateHz)
        {
            return Invariant($"It needs {needs.MinimumSamplingRateHz:0.#} Hz or more; ")
                + Invariant($"the recording has {recording.SamplingRateHz:0.#} Hz.");
        }

        var missing = needs.Leads.Where(name => recording.IndexOfLead(name) is null).ToList();
        return missing.Count > 0 ? $"It needs leads that were not recorded: {string.Join(", ", missing)}." : null;
    }
}
