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
    /// <summary>A lead is read through a phase if it has a level for this share of its time.</summary>
    private const double MinCoverage = 2.0 / 3;

    /// <summary>If the level rises during rest, so much of its start is the baseline.</summary>
    private const double FirstRestSeconds = 15;

    /// <summary>Only a lead with elevation needs them.</summary>
    private readonly Lazy<StCurve> earlyLevels, jLevels;

    public LeadTrend(string name, LevelReader reader, Criteria criteria, Timeline timeline, IReadOnlyList<double> times)
    {
        Name = name;
        earlyLevels = new(() => StCurve.OfLevel(reader, criteria.EarlyLevel));
        jLevels = new(() => StCurve.OfLevel(reader, criteria.JLevel));
        var levels = StCurve.OfLevel(reader, criteria.Points.Level);
        var slopes = StCurve.OfSlope(reader, criteria.Points);
        foreach (var time in times)
        {
            if (levels.Reaches(time) && levels.At(time) is { Uncertainty: <= StCurve.MaxUncertaintyMicrovolts } level)
            {
                Points.Add(new StPoint(level, slopes.At(time)!));
            }
        }

        RestEndSeconds = EndBeforeRise(levels, timeline, criteria) ?? timeline.RestEndSeconds;
        Rest = levels.MeanUntil(RestEndSeconds) is { Uncertainty: <= StCurve.MaxUncertaintyMicrovolts } rest
            ? new StPoint(rest, slopes.MeanUntil(RestEndSeconds)!)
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

    public StPoint? At(Checkpoint checkpoint) =>
        checkpoint.Kind == StageKind.Rest ? Rest : Near(checkpoint.TimeSeconds);

    /// <summary>How far the level has risen since rest, in µV; null if either is unknown.</summary>
    public double? ChangeAt(double seconds) => Near(seconds)?.Level.Y - Rest?.Level.Y;

    /// <summary>The same for the start of the segment.</summary>
    public double? EarlyChangeAt(double seconds) => ChangeIn(earlyLevels.Value, seconds);

    /// <summary>The same for the J point.</summary>
    public double? JChangeAt(double seconds) => ChangeIn(jLevels.Value, seconds);

    private double? ChangeIn(StCurve curve, double seconds) =>
        curve.At(seconds)?.Y - curve.MeanUntil(RestEndSeconds)?.Y;

    /// <summary>
    /// Elevation that begins during rest must not become its own baseline. Depression may: standing up causes it.
    /// </summary>
    private double? EndBeforeRise(StCurve levels, Timeline timeline, Criteria criteria)
    {
        if (levels.StartSeconds + FirstRestSeconds is not { } end)
        {
            return null;
        }

        var first = levels.MeanUntil(end)!;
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
}
