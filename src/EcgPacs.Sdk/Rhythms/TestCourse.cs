namespace EcgPacs.Sdk;

/// <summary>Which boundaries of an exercise test are known, and which lie in a gap or behind an episode.</summary>
internal sealed class TestCourse
{
    /// <summary>The length of a strip.</summary>
    public const double ReachSeconds = 10;

    /// <summary>An average reaches about this far from its time.</summary>
    public const double EpisodeMarginSeconds = 4;

    private readonly Rhythm rhythm;
    private readonly ExercisePhases phases;
    private readonly IReadOnlyList<(double StartSeconds, double EndSeconds)> segments;

    public TestCourse(
        ExercisePhases phases,
        Rhythm rhythm,
        ClinicalData clinical,
        IReadOnlyList<(double StartSeconds, double EndSeconds)> segments)
    {
        this.phases = phases;
        this.rhythm = rhythm;
        this.segments = segments;
        OtherRhythms = [.. rhythm.Episodes.Where(ReplacesUsualRhythm)];
        IsStrips = segments.Count > 0
            && segments.Sum(one => one.EndSeconds - one.StartSeconds) < 0.75 * segments[^1].EndSeconds;
        Stages = [.. clinical.Stages.Where(stage =>
            stage.Kind == StageKind.Exercise && !(stage.StartSeconds >= phases.SecondBoutSeconds))];

        var startsWithFirstStage = !IsStrips && Stages is [{ Number: <= 1 }, ..];
        IsStartKnown =
            (phases.ExerciseStartSeconds > 0 || startsWithFirstStage) && IsExact(phases.ExerciseStartSeconds);

        var end = phases.RecoveryStartSeconds is { } time && IsExact(time) ? time : (double?)null;
        IsEndHidden = !phases.IsFromStages && OtherRhythms.Any(episode => episode.DurationSeconds > ReachSeconds
            && episode.StartSeconds - ReachSeconds < end && episode.EndSeconds + ReachSeconds > end);
        var isUnbroken = phases.IsFromStages || rhythm.ExercisePauses.Count == 0;
        ExerciseSeconds = IsStartKnown && isUnbroken && !IsEndHidden ? end - phases.ExerciseStartSeconds : null;
        ExerciseEndSeconds = end ?? PeakStripEndSeconds();
    }

    /// <summary>The episodes that replace the heart's usual rhythm.</summary>
    public IReadOnlyList<RhythmEpisode> OtherRhythms { get; }

    public bool IsStrips { get; }

    /// <summary>The stated stages of the first bout of exercise.</summary>
    public IReadOnlyList<Stage> Stages { get; }

    public bool IsStartKnown { get; }

    public bool IsEndHidden { get; }

    public double? ExerciseSeconds { get; }

    public double ExerciseEndSeconds { get; }

    public static List<(double StartSeconds, double EndSeconds)> SegmentsOf(Recording recording) =>
        [.. recording.Segments.Select(segment => (segment.StartSeconds, recording.EndSeconds(segment)))];

    /// <summary>The stages' own numbers if these tell them apart, and else their places from 1.</summary>
    public static List<int> NumbersOf(IReadOnlyList<Stage> stages)
    {
        var hasNumbers = stages.All(stage => stage.Number >= 0)
            && stages.DistinctBy(stage => stage.Number).Count() == stages.Count;
        return [.. stages.Select((stage, index) => hasNumbers ? stage.Number!.Value : index + 1)];
    }

    /// <summary>After a gap a stage starts with its first recording, which may be long after its true start.</summary>
    public bool IsExact(double seconds) => (phases.IsFromStages || !IsStrips)
        && !segments.Zip(segments.Skip(1)).Any(pair =>
            Math.Abs(pair.Second.StartSeconds - seconds) <= 1 && seconds - pair.First.EndSeconds > ReachSeconds);

    private double PeakStripEndSeconds()
    {
        var peak = phases.PeakSeconds;
        return segments.Where(strip => IsStrips && peak >= strip.StartSeconds && peak < strip.EndSeconds)
            .Select(strip => Math.Min(strip.EndSeconds, peak + ReachSeconds))
            .FirstOrDefault(peak);
    }

    /// <summary>Normal beats go on in bigeminy, and their averages pass over a brief episode.</summary>
    private bool ReplacesUsualRhythm(RhythmEpisode episode) => episode.Kind switch
    {
        EpisodeKind.Bigeminy => false,
        EpisodeKind.AtrialFibrillation => !rhythm.IsIrregular,
        EpisodeKind.Paced => !rhythm.IsPaced,
        _ => episode.DurationSeconds > EpisodeMarginSeconds,
    };
}
