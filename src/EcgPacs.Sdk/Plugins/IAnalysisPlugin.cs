namespace EcgPacs.Sdk;

/// <summary>
/// An analysis. A plugin folder holds one public class with this interface and a constructor without parameters.
/// The host calls it for one study at a time, in a worker process. Keep no state between calls.
/// </summary>
public interface IAnalysisPlugin
{
    /// <summary>What the plugin is and needs.</summary>
    PluginDescription Description { get; }

    /// <summary>Analyses one study. An exception marks this analysis as failed and affects no other.</summary>
    /// <param name="context">The study. It has beats, and meets <see cref="PluginDescription.Requires"/>.</param>
    /// <param name="cancellation">Signalled when the plugin's time is up.</param>
    AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation);
}
