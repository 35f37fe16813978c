using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// The level or the slope of one lead's ST segment through a test, smoothed no more than its noise demands. The report
/// and the console's complexes both read it, so their figures agree.
/// </summary>
public sealed class StCurve
{
    /// <summary>A report reads the curves this often, in seconds.</summary>
    public const double StepSeconds = 5;

    /// <summary>A level that is less certain than this, in µV, is too noisy to be used or shown.</summary>
    public const double MaxUncertaintyMicrovolts = 50;

    /// <summary>Widens the variance for motion in step with the beats, which their scatter does not show.</summary>
    private const double CorrelationFactor = 1.5;

    private static readonly LocalLine LevelSmoothing = new(Narrowest: 8, Widest: 30, TargetError: 10);
    private static readonly LocalLine SlopeSmoothing = LevelSmoothing with { TargetError = 120 };

    private readonly Estimate[] averages;
    private readonly double[] times;
    private readonly LocalLine smoothing;

    private StCurve(Estimate[] averages, LocalLine smoothing)
    {
        this.averages = averages;
        this.smoothing = smoothing;
        times = Array.ConvertAll(averages, average => average.X);
    }

    /// <summary>The time in seconds of the first average; null if there is none.</summary>
    public double? StartSeconds => times.Length > 0 ? times[0] : null;

    /// <summary>A level in µV, elevation positive.</summary>
    public static StCurve OfLevel(LevelReader lead, Func<NormalBeat, Probe> probe) => new(
        Array.ConvertAll(
            lead.Averages(probe),
            one => new Estimate(one.TimeSeconds, one.Microvolts, CorrelationFactor * one.ErrorVariance)),
        LevelSmoothing);

    /// <summary>The slope in µV/s, rising positive, of the chord from 20 ms after J to the ST point.</summary>
    public static StCurve OfSlope(LevelReader lead, StPlacement points) => new(
        Array.ConvertAll(lead.Averages(points.Rise), rise =>
        {
            var seconds = points.ChordSeconds(rise.BeatsPerMinute);
            return new Estimate(rise.TimeSeconds, rise.Microvolts / seconds, rise.ErrorVariance / (seconds * seconds));
        }),
        SlopeSmoothing);

    /// <summary>When a report reads the curves: every 5 s counted from the peak, or in the middle of a strip.</summary>
    public static IReadOnlyList<double> Times(Recording recording, Timeline timeline)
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

    /// <summary>Whether beats were measured within 10 s of a time in seconds.</summary>
    public bool Reaches(double seconds) =>
        times.FirstFrom(seconds - Timeline.ReachSeconds) is var near
        && near < times.Length && times[near] <= seconds + Timeline.ReachSeconds;

    /// <summary>The curve at a time in seconds; null if no beats were measured within 30 s.</summary>
    public Estimate? At(double seconds) => smoothing.At(averages, seconds);

    /// <summary>The mean from the start up to a time in seconds; null if no beats were measured until then.</summary>
    public Estimate? MeanUntil(double seconds) =>
        averages.TakeWhile(one => one.X <= seconds).ToList() is { Count: > 0 } first ? Estimate.Pool(first) : null;
}
