using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.Exercise;

/// <summary>
/// The response to exercise: heart rate, workload, pressure and ectopy. See docs/methods/exercise.md.
/// </summary>
public sealed class ExercisePlugin : IAnalysisPlugin
{
    public PluginDescription Description { get; } = new("exercise", "Exercise response", "1.1.0", "EcgPacs")
    {
        IsInvestigational = false,
        Requires = new() { Beats = false, CalibratedAmplitudes = false },
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        if (context.Rhythm.Phases is null || context.Rhythm.Beats.Count == 0)
        {
            return WithoutCourse(context);
        }

        var timeline = new Timeline(context);
        var rates = new RateResponse(context, timeline);
        var stages = new StageTable(context, timeline, rates);
        var ectopy = new EctopyCount(context.Rhythm, timeline);
        return new AnalysisResult
        {
            Summary = $"{rates.Summary()}; {ectopy.Summary()}{Breaks.Summary(context.Rhythm)}.",
            Measurements =
                [.. rates.Measurements(), .. stages.Measurements(), .. stages.LastStage(), .. ectopy.Measurements()],
            Findings =
            [
                rates.Adequacy(),
                .. Alerts(context.Clinical, timeline),

                // The alert for a run comes from the plugin that judges the rhythm, with its length and rate.
                .. ectopy.Findings().Select(finding => finding with { Severity = Severity.None }),
                .. Breaks.Findings(context.Rhythm, new TestClock(context)),
            ],
            Tables = [stages.Table(), ectopy.Table()],
            Charts = [rates.Chart()],
            Notes = [.. TimingNotes(timeline), .. rates.Notes()],
        };
    }

    /// <summary>A heart that cannot speed up, or a test that was stopped at once, shows no course.</summary>
    private static AnalysisResult WithoutCourse(AnalysisContext context)
    {
        var reason = context.Rhythm.Beats.Count == 0
            ? context.Rhythm.NoBeatsReason ?? "No beats were found."
            : "The recording shows no rise in heart rate, which this analysis needs.";
        List<Finding> alerts = [.. Alerts(context.Clinical, timeline: null)];
        return alerts.Count == 0
            ? AnalysisResult.NotApplicable(reason)
            : new AnalysisResult
            {
                Summary = "No course of exercise was seen, so only the stated pressures and angina were judged.",
                Findings = alerts,
            };
    }

    private static IEnumerable<Finding> Alerts(ClinicalData clinical, Timeline? timeline)
    {
        foreach (var finding in new PressureResponse(clinical, timeline).Findings())
        {
            yield return finding;
        }

        if (clinical.Angina == Angina.Limiting)
        {
            yield return new Finding("angina", "Angina", "limiting", "Limiting angina: it stopped the test.")
            {
                Severity = Severity.Abnormal,
                ValueCode = new("300995000", "SCT", "Exercise-induced angina"),
            };
        }
    }

    private static IEnumerable<string> TimingNotes(Timeline timeline)
    {
        yield return timeline.Phases.IsFromStages
            ? "The phases follow the stated stages."
            : "No stages were stated, so the phases and the exercise time are inferred from the heart rate.";
        if (!timeline.HasRest)
        {
            yield return "No rest was recorded: the start of the recording stands in for it.";
        }

        if (timeline.IsStrips)
        {
            yield return "The test was recorded as strips: the true peak and ectopic beats may lie between them.";
        }

        if (timeline.ExerciseSeconds is null)
        {
            yield return "The exercise time is unknown, since its start, its end or a pause in it is not known.";
        }
    }
}
