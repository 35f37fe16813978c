using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Studies;
using EcgPacs.Workflow;

namespace EcgPacs.Server.Web.Studies;

/// <summary>
/// Averages and measures the beats of one version at any moment, with the code and at the points that its analysis
/// used. Preparing it reads the whole recording, and a moment then takes a few milliseconds.
/// </summary>
internal sealed class ComplexReader
{
    private const double BeforeMs = 260, AfterMs = 400;

    /// <summary>The beats that are drawn: those from which a clean lead's figures come, but no fewer than 16.</summary>
    private const double AroundSeconds = 8;
    private const int FewestBeats = 16;

    private const int MostRestingBeats = 300;
    private const double FinestRateHz = 500;

    private readonly AnalysisContext context;
    private readonly BeatAverager averager;
    private readonly NormalBeats? normal;
    private readonly StPointRule rule;
    private readonly double restEndSeconds;
    private readonly AveragedBeat? restingBeat;
    private readonly Lazy<Measuring> asAnalysed;

    /// <param name="recording">With all its leads, also those that the analysis left out.</param>
    public ComplexReader(Recording recording, StudyResult result)
    {
        Result = result;
        var leftOut = recording.Leads.Select(lead => lead.Name)
            .Except(result.Recording.Leads.Select(lead => lead.Lead.Name));
        context = new()
        {
            Recording = recording.WithoutLeads([.. leftOut]),
            Rhythm = result.Rhythm,
            Clinical = result.Clinical,
        };
        averager = new(context.Recording, result.Rhythm);
        normal = NormalBeats.Of(context);
        rule = result.Analyses.Where(analysis => !analysis.Plugin.IsInvestigational)
            .Select(analysis => analysis.Result?.StPoint).OfType<StPointRule>()
            .FirstOrDefault(StPointRule.Conventional);
        restEndSeconds = result.Rhythm.Phases is null
            ? (normal?.Nearest(0).TimeSeconds ?? 0) + Timeline.ReachSeconds
            : new Timeline(context).RestEndSeconds;
        restingBeat = averager.Average(
            [.. averager.NormalBeatsBetween(0, restEndSeconds).TakeLast(MostRestingBeats)], BeforeMs, AfterMs);
        asAnalysed = new(() => Measure(trial: null));
    }

    public StudyResult Result { get; }

    /// <summary>Rest, the stages, the peak and the minutes of recovery, at the times that the report reads.</summary>
    public IEnumerable<Checkpoint> Checkpoints()
    {
        if (Result.Rhythm.Phases is null)
        {
            return [];
        }

        var timeline = new Timeline(context);
        var times = StCurve.Times(context.Recording, timeline);
        return timeline.Checkpoints.Select(checkpoint => checkpoint with
        {
            TimeSeconds = times.DefaultIfEmpty(checkpoint.TimeSeconds)
                .MinBy(time => Math.Abs(time - checkpoint.TimeSeconds)),
        });
    }

    /// <param name="trial">Points to try out, in place of those that the version has.</param>
    public Complexes At(double seconds, HandPoints? trial = null)
    {
        BadInputException.ThrowIf(
            !(seconds >= 0 && seconds <= Result.Recording.DurationSeconds), "The time must lie within the recording.");
        var when = Result.Clock().DescribeWithRecording(seconds);
        var problem = Result.Recording.CalibrationProblem;
        if (normal is null)
        {
            return new(seconds, when, problem, null, null);
        }

        var measuring = trial is null ? asAnalysed.Value : Measure(trial);
        var now = Describe(
            AverageAt(seconds), seconds, measuring, curve => curve.Reaches(seconds) ? curve.At(seconds) : null);
        var rest = Describe(
            restingBeat, restingBeat?.TimeSeconds ?? 0, measuring, curve => curve.MeanUntil(restEndSeconds));
        return new(seconds, when, problem, now, rest);
    }

    private AveragedBeat? AverageAt(double seconds)
    {
        if (Math.Abs(normal!.Nearest(seconds).TimeSeconds - seconds) > Timeline.ReachSeconds)
        {
            return null;
        }

        var around = averager.NormalBeatsBetween(seconds - AroundSeconds, seconds + AroundSeconds);
        var beats = around.Count >= FewestBeats ? around : averager.NormalBeatsNearest(seconds, FewestBeats);
        return averager.Average(beats, BeforeMs, AfterMs);
    }

    private Measuring Measure(HandPoints? trial)
    {
        var points = new StPlacement(context, rule, trial);
        var readers = context.Recording.Leads.Select((_, lead) => normal!.Read(lead)).ToList();
        return new(
            points,
            readers.ConvertAll(reader => StCurve.OfLevel(reader, points.Level)),
            readers.ConvertAll(reader => StCurve.OfSlope(reader, points)));
    }

    private Complex? Describe(AveragedBeat? beat, double seconds, Measuring measuring, Func<StCurve, Estimate?> read)
    {
        if (beat is null)
        {
            return null;
        }

        var near = normal!.Nearest(seconds);
        var isoelectricMs = 1000 * measuring.Points.IsoelectricSeconds(near);
        var jMs = 1000 * measuring.Points.JSeconds(near);
        var step = Math.Max(1, (int)(beat.SamplingRateHz / FinestRateHz));
        var leads = context.Recording.Leads.Index().OrderBy(lead => Wording.PlaceOfLead(lead.Item.Name))
            .Select(lead => new ComplexLead(
                lead.Item.Name,
                beat.IsUsable(lead.Index) ? Samples(beat, lead.Index, isoelectricMs, step) : [],
                Figures(read(measuring.Levels[lead.Index]), read(measuring.Slopes[lead.Index]))));
        return new(
            beat.BeatCount,
            RateAt(seconds) ?? 60 / beat.RrSeconds,
            beat.MsAt(0),
            1000 * step / beat.SamplingRateHz,
            isoelectricMs,
            jMs,
            (1000 * measuring.Points.StSeconds(near)) - jMs,
            [.. leads]);
    }

    /// <summary>The trend's rate. The averaged beats' own is too low where each follows an ectopic beat.</summary>
    private double? RateAt(double seconds) =>
        Result.Rhythm.HeartRateNear(seconds) is { } near && Math.Abs(near.TimeSeconds - seconds) <= AroundSeconds
            ? near.BeatsPerMinute
            : null;

    private StReading? Figures(Estimate? level, Estimate? slope) =>
        level is { Uncertainty: <= StCurve.MaxUncertaintyMicrovolts } && slope is not null
        && Result.Recording.CalibrationProblem is null
            ? new(level.Y, level.Uncertainty, slope.Y)
            : null;

    private static int[] Samples(AveragedBeat beat, int lead, double isoelectricMs, int step)
    {
        const double halfWindowMs = 1000 * StPlacement.WindowSeconds / 2;
        var centreMs = Math.Max(isoelectricMs, halfWindowMs - BeforeMs);
        var zero = beat.MeanMicrovolts(lead, centreMs - halfWindowMs, centreMs + halfWindowMs);
        return [.. beat.Microvolts(lead).ToArray().Chunk(step).Select(few => (int)Math.Round(few[0] - zero))];
    }

    private sealed record Measuring(StPlacement Points, List<StCurve> Levels, List<StCurve> Slopes);
}
