using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The ST segment of one lead at one time.</summary>
/// <param name="Level">In µV against the PQ level, elevation positive.</param>
/// <param name="Slope">In µV/s, rising positive.</param>
internal sealed record StPoint(Estimate Level, Estimate Slope)
{
    public double TimeSeconds => Level.X;

    /// <summary>In mV/s.</summary>
    public string SlopeText => StText.Level(Slope.Y, decimals: 1);
}

/// <summary>The ST level and slope of one lead through the test.</summary>
internal sealed class LeadTrend
{
    public const double StepSeconds = 5;

    /// <summary>A level that is less certain than this, in µV, is too noisy to be used or shown.</summary>
    private const double MaxUncertaintyMicrovolts = 50;

    /// <summary>A lead is read through a phase if it has a level for this share of its time.</summary>
    private const double MinCoverage = 2.0 / 3;

    /// <summary>Widens the variance for motion in step with the beats, which their scatter does not show.</summary>
    private const double CorrelationFactor = 1.5;

    /// <summary>If the level rises during rest, so much of its start is the baseline.</summary>
    private const double FirstRestSeconds = 15;

    private static readonly LocalLine LevelSmoothing = new(Narrowest: 8, Widest: 30, TargetError: 10);
    private static readonly LocalLine SlopeSmoothing = LevelSmoothing with { TargetError = 120 };

    /// <summary>Only a lead with elevation needs them.</summary>
    private readonly Lazy<Estimate[]> earlyLevels, jLevels;

    public LeadTrend(string name, LevelReader reader, Criteria criteria, Timeline timeline, IReadOnlyList<double> times)
    {
        Name = name;
        earlyLevels = new(() => Levels(reader, criteria.EarlyLevel));
        jLevels = new(() => Levels(reader, criteria.JLevel));
        var levels = Levels(reader, criteria.Level);
        Estimate[] slopes = [.. reader.Averages(criteria.Rise).Select(rise =>
        {
            var seconds = criteria.ChordSeconds(rise.BeatsPerMinute);
            return new Estimate(rise.TimeSeconds, rise.Microvolts / seconds, rise.ErrorVariance / (seconds * seconds));
        })];

        var near = 0;
        foreach (var time in times)
        {
            while (near < levels.Length && levels[near].X < time - Timeline.ReachSeconds)
            {
                near++;
            }

            if (near < levels.Length && levels[near].X <= time + Timeline.ReachSeconds
                && LevelSmoothing.At(levels, time) is { Uncertainty: <= MaxUncertaintyMicrovolts } level)
            {
                Points.Add(new StPoint(level, SlopeSmoothing.At(slopes, time)!));
            }
        }

        RestEndSeconds = EndBeforeRise(levels, timeline, criteria) ?? timeline.RestEndSeconds;
        Rest = AtRest(levels) is { Uncertainty: <= MaxUncertaintyMicrovolts } rest
            ? new StPoint(rest, AtRest(slopes)!)
            : null;

        // An episode of another rhythm is no fault of the lead.
        bool Counts(double time, StageKind kind) => timeline.KindAt(time) == kind && timeline.IsInUsualRhythm(time);
        bool IsCovered(StageKind kind) => Points.Count(point => Counts(point.TimeSeconds, kind))
            >= MinCoverage * times.Count(time => Counts(time, kind));
        IsRead = Rest is not null && Near(timeline.Phases.PeakSeconds) is not null
            && (timeline.IsStrips || Near(timeline.ExerciseEndSeconds) is not null)
            && IsCovered(StageKind.Exercise) && IsCovered(StageKind.Recovery);
    }

    public string Name { get; }

    /// <summary>In time order, without the times at which the lead is missing or too noisy.</summary>
    public List<StPoint> Points { get; } = [];

    /// <summary>The baseline ends here: with rest, or sooner if the level rose during rest.</summary>
    public double RestEndSeconds { get; }

    /// <summary>The mean over the baseline; null if unknown.</summary>
    public StPoint? Rest { get; }

    /// <summary>
    /// Whether it is known at rest, at the peak, at the end of exercise and for most of the test.
    /// </summary>
    public bool IsRead { get; }

    /// <summary>When the trends are read: every 5 s counted from the peak, or once in the middle of a strip.</summary>
    public static List<double> Times(Recording recording, Timeline timeline)
    {
        var peak = timeline.Phases.PeakSeconds;
        int Step(double seconds) => (int)Math.Ceiling((seconds - peak) / StepSeconds);
        return [.. recording.Segments.SelectMany(segment =>
        {
            var (start, end) = (segment.StartSeconds, recording.EndSeconds(segment));
            return timeline.IsStrips && end - start <= 2 * Timeline.ReachSeconds
                ? [(start + end) / 2]
                : Enumerable.Range(Step(start), Step(end) - Step(start)).Select(step => peak + step * StepSeconds);
        })];
    }

    public StPoint? At(Checkpoint checkpoint) =>
        checkpoint.Kind == StageKind.Rest ? Rest : Near(checkpoint.TimeSeconds);

    /// <summary>How far the level has risen since rest, in µV; null if either is unknown.</summary>
    public double? ChangeAt(double seconds) => Near(seconds)?.Level.Y - Rest?.Level.Y;

    /// <summary>The same for the start of the segment.</summary>
    public double? EarlyChangeAt(double seconds) => ChangeIn(earlyLevels.Value, seconds);

    /// <summary>The same for the J point.</summary>
    public double? JChangeAt(double seconds) => ChangeIn(jLevels.Value, seconds);

    private static Estimate[] Levels(LevelReader reader, Func<NormalBeat, Probe> probe) => Array.ConvertAll(
        reader.Averages(probe),
        one => new Estimate(one.TimeSeconds, one.Microvolts, CorrelationFactor * one.ErrorVariance));

    private double? ChangeIn(Estimate[] series, double seconds) =>
        LevelSmoothing.At(series, seconds)?.Y - AtRest(series)?.Y;

    /// <summary>
    /// Elevation that begins during rest must not become its own baseline. Depression may: standing up causes it.
    /// </summary>
    private double? EndBeforeRise(Estimate[] levels, Timeline timeline, Criteria criteria)
    {
        if (levels.Length == 0)
        {
            return null;
        }

        var end = levels[0].X + FirstRestSeconds;
        var first = Estimate.Pool([.. levels.TakeWhile(one => one.X <= end)]);
        var hasRisen = Points.Select(point => point.Level)
            .Where(level => level.X > end && level.X <= timeline.RestEndSeconds)
            .Any(level => level.Y - Math.Max(0, first.Y) - level.Uncertainty - first.Uncertainty
                >= criteria.LimitMicrovolts);
        return hasRisen ? end : null;
    }

    private StPoint? Near(double seconds) =>
        Points.MinBy(point => Math.Abs(point.TimeSeconds - seconds)) is { } nearest
        && Math.Abs(nearest.TimeSeconds - seconds) <= Timeline.ReachSeconds
            ? nearest
            : null;

    private Estimate? AtRest(Estimate[] series) =>
        series.TakeWhile(one => one.X <= RestEndSeconds).ToList() is { Count: > 0 } rest
            ? Estimate.Pool(rest)
            : null;
}
