using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.Hrv;

/// <summary>Heart-rate variability in three periods of an exercise test (Mateo 2001, section 2.2.2).</summary>
public sealed class HrvPlugin : IAnalysisPlugin
{
    public PluginDescription Description { get; } = new("hrv", "Heart-rate variability", "1.1.0", "EcgPacs")
    {
        Requires = new() { Exercise = true, CalibratedAmplitudes = false },
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        var rhythm = context.Rhythm;
        if (rhythm.IsPaced || rhythm.IsIrregular)
        {
            var kind = rhythm.IsPaced ? "paced" : "irregular";
            return AnalysisResult.NotApplicable($"The rhythm is {kind}; heart-rate variability needs sinus rhythm.");
        }

        var timeline = new Timeline(context);
        var intervals = NormalIntervals.Of(rhythm.Beats).FindAll(one => timeline.FollowsEffort(one.MiddleSeconds));
        var (measured, omitted) = (new List<Variability>(), new List<string>());
        foreach (var period in Period.AllOf(rhythm.Phases!))
        {
            cancellation.ThrowIfCancellationRequested();
            var inPeriod = intervals.Where(period.Holds).ToList();
            if (period.WhyNotMeasurable(inPeriod, context) is { } reason)
            {
                omitted.Add($"{period.Name} was not measured: {reason}.");
            }
            else
            {
                measured.Add(Variability.Of(period, inPeriod));
            }
        }

        return measured.Count > 0
            ? HrvReport.Of(measured, omitted, context)
            : AnalysisResult.NotApplicable(
                $"It needs 2 minutes of unbroken sinus rhythm. {string.Join(" ", omitted)}");
    }
}
