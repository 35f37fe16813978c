using EcgPacs.Formats;
using EcgPacs.Sdk;

namespace EcgPacs.Engine;

/// <summary>A study to analyse.</summary>
/// <param name="Files">The paths of its files.</param>
public sealed record AnalysisRequest(IReadOnlyList<string> Files)
{
    public ReadOptions ReadOptions { get; init; } = new();

    /// <summary>What a person corrected. It takes the place of what the files say.</summary>
    public ClinicalData ClinicalOverrides { get; init; } = new();

    /// <summary>What the order or the command line says. It counts only where the files are silent.</summary>
    public ClinicalData ClinicalFallback { get; init; } = new();

    /// <summary>The peak as a person corrected it, in seconds.</summary>
    public double? PeakSeconds { get; init; }

    /// <summary>The names of leads that a person left out.</summary>
    public IReadOnlyList<string> ExcludedLeads { get; init; } = [];

    /// <summary>What a physician changed in the machine's reading, in the order of the changes.</summary>
    public IReadOnlyList<HandEdit> Edits { get; init; } = [];

    /// <summary>The moments whose ECG a physician wants in the report.</summary>
    public IReadOnlyList<Moment> ChosenStrips { get; init; } = [];

    /// <summary>
    /// Whether the result is to hold strips and averaged beats, which only a report to look at needs.
    /// </summary>
    public bool WithTraces { get; init; } = true;

    /// <summary>Runs only these plugins and those that they read; null runs all.</summary>
    public IReadOnlyList<string>? PluginIds { get; init; }
}
