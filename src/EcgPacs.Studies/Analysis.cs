using EcgPacs.Sdk;

namespace EcgPacs.Studies;

/// <summary>What became of one plugin on one study.</summary>
public sealed record Analysis(PluginDescription Plugin, AnalysisStatus Status)
{
    /// <summary>Why it was not applicable or failed; null if it completed.</summary>
    public string? Reason { get; init; }

    /// <summary>What it found; null unless it completed.</summary>
    public AnalysisResult? Result { get; init; }

    /// <summary>The settings that it ran with.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();
}

public enum AnalysisStatus
{
    Completed,
    NotApplicable,
    Failed,
}
