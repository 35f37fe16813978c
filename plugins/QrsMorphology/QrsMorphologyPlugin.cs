using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.QrsMorphology;

/// <summary>
/// How the QRS complex changes with exercise: the depolarization indexes of Mateo 2001, the Athens score, and the
/// features of Llamedo 2012.
/// </summary>
public sealed class QrsMorphologyPlugin : IAnalysisPlugin
{
    /// <summary>A device that cuts under this rounds off the tips of the waves.</summary>
    private const double FaithfulLowPassHz = 100;

    public PluginDescription Description { get; } = new("qrs-morphology", "QRS morphology", "1.1.0", "EcgPacs")
    {
        Requires = new() { Exercise = true, MinimumSamplingRateHz = 200 },
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        if (context.Rhythm.IsPaced)
        {
            return AnalysisResult.NotApplicable("The rhythm is paced, so the QRS complex is not the heart's own.");
        }

        // A fast rhythm of another kind changes the complex too, and so does a second bout.
        var timeline = new Timeline(context);
        var beats = context.Rhythm.Beats.Where(beat => timeline.FollowsEffort(beat.TimeSeconds));
        var averages = new Averages(context.Recording, context.Rhythm with { Beats = [.. beats] });
        if (QrsChanges.Of(averages, context) is not { } changes)
        {
            return AnalysisResult.NotApplicable("No lead has clean normal beats both at the start and at the peak.");
        }

        cancellation.ThrowIfCancellationRequested();
        var athens = AthensScore.Of(changes, context);
        var features = FeatureSet.Of(averages, context, timeline);
        return new AnalysisResult
        {
            Summary = athens.Summary + Invariant($" QRS {changes.Rest.Waves.QrsDurationMs:0} ms at rest, ")
                + Invariant($"{changes.Peak.Waves.QrsDurationMs:0} ms at the peak."),
            Measurements = [.. athens.Measurements, .. ChangesReport.Measurements(changes), .. features.Measurements],
            Findings = [athens.Finding],
            Tables = [ChangesReport.Table(changes)],
            Charts = [ChangesReport.Complexes(changes), .. AthensChart.Of(athens, changes, averages)],
            Notes = [.. Notes(context, changes), .. features.Notes],
        };
    }

    private static IEnumerable<string> Notes(AnalysisContext context, QrsChanges changes)
    {
        var leads = context.Recording.Leads;
        if (leads.Select(lead => lead.Name).Except(changes.Leads.Select(lead => lead.Name)).ToList() is [_, ..] omitted)
        {
            yield return $"Not measured, for noise or no signal at rest or at the peak: {string.Join(", ", omitted)}.";
        }

        if (leads.Min(lead => lead.LowPassHz) is > 0 and < FaithfulLowPassHz and var lowPassHz)
        {
            yield return Invariant(
                $"The device's low-pass filter at {lowPassHz:0} Hz makes the waves lower and wider.");
        }

        if (context.Rhythm.Phases!.ExerciseStartSeconds < changes.Rest.Beat.TimeSeconds)
        {
            yield return "Little or no rest was recorded, so the start of exercise stands for rest.";
        }
    }
}
