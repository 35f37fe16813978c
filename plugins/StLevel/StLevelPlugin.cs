using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The conventional reading of the ST segment. See docs/methods/st-level.md.</summary>
public sealed class StLevelPlugin : IAnalysisPlugin
{
    public PluginDescription Description { get; } = new("st-level", "ST level", "1.1.0", "EcgPacs")
    {
        IsInvestigational = false,
        Requires = new() { MinimumSamplingRateHz = 100 },
        DefaultSettings = Criteria.Defaults,
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        if (context.Rhythm.Phases is not null)
        {
            var result = Analyze(context, hasCourse: true, cancellation);
            return MovedPoints.Checked(result, context, other => Analyze(other, hasCourse: true, cancellation));
        }

        return WithoutCourse.AsTest(context) is { } assumed
            ? Analyze(assumed, hasCourse: false, cancellation)
            : AnalysisResult.NotApplicable(WithoutCourse.Reason);
    }

    private static AnalysisResult Analyze(AnalysisContext context, bool hasCourse, CancellationToken cancellation)
    {
        var criteria = Criteria.From(context);
        if (NormalBeats.Of(context) is not { } beats)
        {
            return AnalysisResult.NotApplicable("No normal beats with clear QRS boundaries were found.");
        }

        var timeline = new Timeline(context);
        var times = StCurve.Times(context.Recording, timeline);
        List<LeadTrend> leads = [];
        foreach (var (index, lead) in context.Recording.Leads.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            leads.Add(new LeadTrend(lead.Name, beats.Read(index), criteria, timeline, times));
        }

        if (leads.All(lead => lead.Points.Count == 0))
        {
            return AnalysisResult.NotApplicable("No lead has enough normal beats to measure the ST level.");
        }

        var changes = new StChanges(context, leads, criteria, timeline);
        var wording = new StWording(changes, criteria, timeline);
        return hasCourse
            ? Result(context, changes, criteria, wording, timeline)
            : WithoutCourse.Result(context, changes, criteria, wording);
    }

    private static AnalysisResult Result(
        AnalysisContext context, StChanges changes, Criteria criteria, StWording wording, Timeline timeline)
    {
        var conclusion = new ConclusionRules(context, changes, wording, timeline).Reach();
        var elevations = new ElevationFindings(context, changes, criteria, wording).All();
        var duke = conclusion.IsStReadable && !context.Rhythm.MayLackPeak
            ? DukeScore.Of(context.Clinical, timeline, changes)
            : null;
        var report = new StReport(context.Rhythm, changes, criteria, timeline);
        var tables = new StTables(changes, criteria, timeline);
        return new AnalysisResult
        {
            Summary = conclusion.Summary,
            Findings = [.. conclusion.Findings(), .. elevations, .. report.Findings(), .. duke?.Findings() ?? []],
            Limitation = Limitation(conclusion, changes, wording),
            Measurements =
            [
                .. report.Extremes(conclusion.IsStReadable),
                .. duke is null ? [] : new[] { duke.Measurement() },
                .. report.ByLead(),
            ],
            Tables = [tables.Levels(), tables.Depressions()],
            Charts =
            [
                StCharts.WorstLeads(changes, criteria, wording),
                StCharts.Levels(changes.Leads, criteria),
                StCharts.Slopes(changes.Leads),
            ],
            StPoint = criteria.Points.Rule,
            Moments = [.. report.Moments()],
            Notes = [.. report.Notes(), .. duke?.Notes() ?? []],
        };
    }

    /// <summary>Depression that leaves the verdict alone, and yet is no normal result.</summary>
    private static string? Limitation(Conclusion conclusion, StChanges changes, StWording wording)
    {
        if (conclusion.Verdict == Verdicts.Negative && changes.Deepened is { } deepened)
        {
            var leads = wording.Names(deepened.ByLead.Select(one => one.Lead));
            return $"Resting ST depression deepened in {leads}, so ischemia is not ruled out.";
        }

        return changes.FirmWith(Exemption.LateDepression) is null
            ? null
            : "The ST segment was depressed late in recovery.";
    }
}
