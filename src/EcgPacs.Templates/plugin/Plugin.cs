using EcgPacs.Sdk;

namespace My.Analysis;

/// <summary>Measures how far the heart rate rose. Replace it with your own analysis.</summary>
public sealed class Plugin : IAnalysisPlugin
{
    public PluginDescription Description { get; } =
        new(Id: "sample-plugin-id", Name: "Sample plugin title", Version: "1.0.0", Vendor: "Your company")
        {
            Requires = new() { Exercise = true },
        };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        var phases = context.Rhythm.Phases!; // Not null, because exercise is required above.
        var risePerMinute = phases.PeakBeatsPerMinute - phases.RestBeatsPerMinute;
        return new AnalysisResult
        {
            Summary = FormattableString.Invariant($"The heart rate rose by {risePerMinute:0}/min."),
            Measurements =
            [
                new("heart-rate-rise", "Rise in heart rate", risePerMinute, "/min") { Prominence = Prominence.Key },
            ],
        };
    }
}
