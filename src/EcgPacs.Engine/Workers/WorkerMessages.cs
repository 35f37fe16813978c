using System.Text.Json.Serialization;
using EcgPacs.Engine.Plugins;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Engine.Workers;

/// <summary>What the host asks of a worker. Each request gets one reply.</summary>
[JsonDerivedType(typeof(OpenStudy), "open")]
[JsonDerivedType(typeof(DescribePlugin), "describe")]
[JsonDerivedType(typeof(RunPlugin), "run")]
internal abstract record WorkerRequest;

/// <summary>Read a study and find its beats. The reply is an <see cref="OpenedStudy"/>.</summary>
internal sealed record OpenStudy(AnalysisRequest Request) : WorkerRequest;

/// <summary>Load a plugin. The reply is a <see cref="DescribedPlugin"/>.</summary>
internal sealed record DescribePlugin(PluginFolder Folder) : WorkerRequest;

/// <summary>Run a plugin on the open study. The reply is a <see cref="PluginOutcome"/>.</summary>
internal sealed record RunPlugin(
    PluginFolder Folder,
    IReadOnlyDictionary<string, string> Settings,
    IReadOnlyDictionary<string, AnalysisResult> Results,
    int TimeLimitSeconds) : WorkerRequest;

internal sealed record OpenedStudy(
    StudyResult? Result, string? FaultyPath = null, string? Problem = null, bool HasNoWaveform = false);

internal sealed record DescribedPlugin(PluginDescription? Description, string? Problem = null);

internal sealed record PluginOutcome(AnalysisStatus Status, string? Reason = null, AnalysisResult? Result = null)
{
    /// <summary>The raw ECG at the moments that the plugin named.</summary>
    public IReadOnlyList<Strip> Strips { get; init; } = [];
}
