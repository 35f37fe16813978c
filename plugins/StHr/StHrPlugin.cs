using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StHr;

/// <summary>ST depression against heart rate (Bailón 2002, Mateo 2001). See docs/methods/st-hr.md.</summary>
public sealed class StHrPlugin : IAnalysisPlugin
{
    public PluginDescription Description { get; } = new("st-hr", "ST/HR analysis", "1.1.0", "EcgPacs")
    {
        Requires = new() { Exercise = true, MinimumSamplingRateHz = 100 },
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        if (NormalBeats.Of(context) is not { } beats)
        {
            return AnalysisResult.NotApplicable("No normal beats with clear QRS boundaries were found.");
        }

        var timeline = new Timeline(context);
        var points = new MeasuringPoints(beats, context.Rhythm.PointsSetByHand());
        var span = LoopSpan.Of(context.Rhythm, timeline);
        List<LeadLoop> leads = [];
        foreach (var (index, lead) in context.Recording.Leads.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            if (LeadLoop.Measure(lead.Name, beats.Read(index), points, timeline, span) is { } loop)
            {
                leads.Add(loop);
            }
        }

        var stress = new TestClock(context).StressName;
        if (leads.Count == 0)
        {
            return AnalysisResult.NotApplicable(
                $"No lead has enough normal beats in {stress} to measure the ST level.");
        }

        var reading = new HysteresisReading(context, leads, span);
        return new AnalysisResult
        {
            Summary = reading.Summary(),
            Findings = [reading.Finding()],
            Measurements = [.. reading.Maxima(), .. leads.SelectMany(LoopReport.Measurements)],
            Tables = [LoopReport.Table(leads)],
            Charts =
            [
                LoopCharts.Cleaned(leads, span, stress),
                LoopCharts.BeforeAndAfter(reading.Largest ?? leads[0], stress),
            ],
            Notes = [.. Notes(context.Rhythm, timeline, points, span)],
        };
    }

    private static IEnumerable<string> Notes(Rhythm rhythm, Timeline timeline, MeasuringPoints points, LoopSpan? span)
    {
        if (rhythm.Beats.Any(beat => !timeline.FollowsEffort(beat.TimeSeconds)))
        {
            yield return "Episodes of another rhythm, pauses in the exercise and any second bout are left out.";
        }

        if (points.AreMoved)
        {
            yield return "A measuring point fell inside this QRS complex, and was moved to just outside it.";
        }

        if (timeline.IsStrips)
        {
            yield return "The loop is drawn straight between the strips, and the uncertainty is widened for that.";
        }

        if (span is { IsComplete: false })
        {
            yield return $"The hysteresis covers {Timeline.Clock(span.RecoverySeconds)} min of recovery, "
                + "and its cut-off was set for 3 minutes.";
        }

        if (!timeline.HasRest)
        {
            yield return "No rest was recorded: the index and the changes count from the start of the recording.";
        }
    }
}
