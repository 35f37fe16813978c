using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Classifiers;

/// <summary>Applies the installed models to a study. See docs/classifiers.md.</summary>
public sealed class ClassifiersPlugin : IAnalysisPlugin
{
    /// <summary>The first reading of a model is slow, so it is done while the worker reads its first study.</summary>
    public ClassifiersPlugin() => InstalledModels.Read(InstalledModels.DefaultSettings);

    public PluginDescription Description { get; } = new("classifiers", "Classifiers", "1.1.0", "EcgPacs")
    {
        Requires = new() { Exercise = true, CalibratedAmplitudes = false },
        ReadsAllResults = true,
        DefaultSettings = InstalledModels.DefaultSettings,
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        var installed = InstalledModels.Read(context.Settings);
        var variables = StudyVariables.Of(context.Clinical, context.Results);
        var readings = installed.Models.ConvertAll(model => ModelReading.Of(model, variables));
        var applied = readings.FindAll(reading => reading.Obstacle is null);
        List<string> others = [.. installed.Problems, .. readings.Select(reading => reading.Obstacle).OfType<string>()];
        if (applied.Count > 0)
        {
            return ModelReport.Of(applied, others, context);
        }

        // A broken file is for the administrator to put right, so it must not pass as a property of the study.
        var reason = ModelReport.Fit(others.Count > 0 ? string.Join(' ', others) : "No model is installed.");
        return installed.Problems.Count > 0
            ? throw new InvalidDataException(reason)
            : AnalysisResult.NotApplicable(reason);
    }
}
