using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Signal;

/// <summary>A row of a stage table: a named time at which values are reported.</summary>
/// <param name="Phase">Its name for <see cref="Measurement.Phase"/>, such as "stage-2" or "recovery-1min".</param>
/// <param name="Title">Its name for a reader.</param>
/// <param name="TimeSeconds">The time in seconds; for rest and for a stage, its last recorded beat.</param>
/// <param name="Kind">The part of the test that it lies in. The peak belongs to exercise.</param>
public sealed record Checkpoint(string Phase, string Title, double TimeSeconds, StageKind Kind)
{
    /// <summary>The stage that it ends; null for the peak, and for a time that ends no stage.</summary>
    public Stage? Stage { get; init; }
}

/// <summary>The times of an exercise test at which plugins report, so that their tables line up.</summary>
public sealed class Timeline
{
    /// <summary>A value is not taken from a beat further away than this, which is the length of a strip.</summary>
    public const double ReachSeconds = TestCourse.ReachSeconds;

    private const double EpisodeMarginSeconds = TestCourse.EpisodeMarginSeconds;
    private const double BruceStageSeconds = 180;
    private const int BruceStages = 7;
    private const int MaxStageRows = 24;

    /// <summary>An inferred start can be this far off, so a shorter last stage may never have begun.</summary>
    private const double ShortestDerivedStageSeconds = 30;

    private static readonly int[] RecoveryMinutes = [1, 2, 3, 4, 5, 6, 8, 10];

    private readonly double[] beatSeconds;
    private readonly Rhythm rhythm;
    private readonly TestCourse course;
    private readonly TestClock clock;

    /// <summary>Lays out a test.</summary>
    /// <exception cref="ArgumentException">The recording is a resting ECG.</exception>
    public Timeline(AnalysisContext context)
    {
        rhythm = context.Rhythm;
        Phases = rhythm.Phases ?? throw new ArgumentException("A resting ECG has no timeline.");
        beatSeconds = [.. rhythm.HeartRate.Select(point => point.TimeSeconds)];
        course = new TestCourse(Phases, rhythm, context.Clinical, TestCourse.SegmentsOf(context.Recording));
        clock = new TestClock(context);

        var stated = course.Stages;
        var derived = stated.Count == 0 && context.Clinical.Protocol == "Bruce" ? DeriveBruceStages() : [];
        AreStagesDerived = derived.Count > 0;
        Checkpoints = [.. AllCheckpoints(AreStagesDerived ? derived : stated).OfType<Checkpoint>()];
    }

    /// <summary>The phases, as the host found them.</summary>
    public ExercisePhases Phases { get; }

    /// <summary>Whether a quarter or more of the test lies in gaps, as with a strip for each stage.</summary>
    public bool IsStrips => course.IsStrips;

    /// <summary>Whether rest was recorded. If not, the start of the recording stands in for it.</summary>
    public bool HasRest => Phases.ExerciseStartSeconds > 0;

    /// <summary>Resting values are taken from 0 s up to this time in seconds.</summary>
    public double RestEndSeconds => Math.Max(Phases.ExerciseStartSeconds, beatSeconds.FirstOrDefault() + ReachSeconds);

    /// <summary>When exercise ends, in seconds; the peak or the end of its strip, if that was not recorded.</summary>
    public double ExerciseEndSeconds => course.ExerciseEndSeconds;

    /// <summary>Whether the end of exercise was inferred beside an episode, within which it may really lie.</summary>
    public bool IsEndHidden => course.IsEndHidden;

    /// <summary>The length of exercise in seconds; null unless its start, its end and any pause are known.</summary>
    public double? ExerciseSeconds => course.ExerciseSeconds;

    /// <summary>Whether no stages were stated, and those of Bruce were timed from the inferred start.</summary>
    public bool AreStagesDerived { get; }

    /// <summary>Rest, each stage (or every 3 minutes), the peak, and the minutes of recovery, where recorded.</summary>
    public IReadOnlyList<Checkpoint> Checkpoints { get; }

    /// <summary>A length of time as minutes and seconds, such as "9:05".</summary>
    public static string Clock(double seconds) => TestClock.Minutes(seconds);

    /// <summary>The part of the test in which a time in seconds lies. A second bout is exercise.</summary>
    public StageKind KindAt(double seconds)
    {
        if (seconds < Phases.ExerciseStartSeconds)
        {
            return StageKind.Rest;
        }

        var isAfterExercise = seconds > ExerciseEndSeconds && Phases.RecoveryStartSeconds is not null;
        return isAfterExercise && !(seconds >= Phases.SecondBoutSeconds) ? StageKind.Recovery : StageKind.Exercise;
    }

    /// <summary>
    /// Whether the heart is in its usual rhythm at a time in seconds, and for a few seconds around it.
    /// </summary>
    public bool IsInUsualRhythm(double seconds) => !course.OtherRhythms.Any(episode =>
        seconds > episode.StartSeconds - EpisodeMarginSeconds && seconds < episode.EndSeconds + EpisodeMarginSeconds);

    /// <summary>
    /// Whether the heart rate at a time in seconds is that of the test's one climb and one fall: in the usual rhythm,
    /// and neither in a pause of the exercise nor in a second bout.
    /// </summary>
    public bool FollowsEffort(double seconds) => IsInUsualRhythm(seconds) && !(seconds >= Phases.SecondBoutSeconds)
        && !rhythm.ExercisePauses.Any(pause => seconds > pause.StartSeconds && seconds < pause.EndSeconds);

    /// <summary>A phase's name for a heading: "Rest", "Exercise" or in a drug test "Stress", and "Recovery".</summary>
    public string TitleOf(StageKind kind) =>
        kind == StageKind.Exercise && clock.StressName == "stress" ? "Stress" : kind.ToString();

    /// <summary>A time in seconds for a reader, as <see cref="TestClock.Describe"/> writes it.</summary>
    public string Describe(double seconds) => clock.Describe(seconds);

    private List<Stage> DeriveBruceStages()
    {
        var count = (int)Math.Ceiling(((ExerciseSeconds ?? 0) - ShortestDerivedStageSeconds) / BruceStageSeconds);
        return [.. Enumerable.Range(0, count is > 0 and <= BruceStages ? count : 0).Select(index =>
            new Stage(Phases.ExerciseStartSeconds + index * BruceStageSeconds, StageKind.Exercise)
            {
                Number = index + 1,
            })];
    }

    private IEnumerable<Checkpoint?> AllCheckpoints(IReadOnlyList<Stage> stages)
    {
        var exerciseMinutes = Enumerable.Range(1, MaxStageRows).Select(row => 3 * row)
            .Where(minute => Phases.ExerciseStartSeconds + 60 * minute < Phases.PeakSeconds - ReachSeconds);
        return
        [
            new Checkpoint("rest", HasRest ? "Rest" : "Start", LastBeat(0, RestEndSeconds) ?? 0, StageKind.Rest),
            .. stages.Count > 0
                ? StageEnds(stages)
                : exerciseMinutes.Select(minute => Minute(StageKind.Exercise, Phases.ExerciseStartSeconds, minute)),
            new Checkpoint("peak", "Peak", Phases.PeakSeconds, StageKind.Exercise),
            .. RecoveryMinutes
                .Where(minute => KindAt(ExerciseEndSeconds + 60 * minute) == StageKind.Recovery)
                .Select(minute => Minute(StageKind.Recovery, ExerciseEndSeconds, minute)),
        ];
    }

    private IEnumerable<Checkpoint?> StageEnds(IReadOnlyList<Stage> stages)
    {
        var numbers = TestCourse.NumbersOf(stages);

        // A ramp can have hundreds of steps. Counting back keeps the last, which has the peak workload.
        var step = (stages.Count + MaxStageRows - 1) / MaxStageRows;
        for (var index = (stages.Count - 1) % step; index < stages.Count; index += step)
        {
            var (stage, number) = (stages[index], numbers[index]);
            var end = stages.ElementAtOrDefault(index + 1)?.StartSeconds ?? Phases.RecoveryStartSeconds
                ?? double.MaxValue;
            yield return LastBeat(stage.StartSeconds, end) is { } time
                ? new(Invariant($"stage-{number}"), Invariant($"Stage {number}"), time, StageKind.Exercise)
                {
                    Stage = stage,
                }
                : null;
        }
    }

    private Checkpoint? Minute(StageKind kind, double fromSeconds, int minute)
    {
        var name = kind.ToString();
        var title = Invariant($"{TitleOf(kind)} {minute} min");
        var wanted = fromSeconds + 60 * minute;
        var nearest = beatSeconds.DefaultIfEmpty(double.MaxValue).MinBy(time => Math.Abs(time - wanted));
        return Math.Abs(nearest - wanted) <= ReachSeconds
            ? new(Invariant($"{name.ToLowerInvariant()}-{minute}min"), title, nearest, kind)
            : null;
    }

    private double? LastBeat(double fromSeconds, double toSeconds) =>
        Array.FindLastIndex(beatSeconds, time => time < toSeconds) is >= 0 and var index
            && beatSeconds[index] >= fromSeconds
            ? beatSeconds[index]
            : null;
}
