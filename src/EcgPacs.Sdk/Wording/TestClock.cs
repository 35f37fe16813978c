using static System.FormattableString;

namespace EcgPacs.Sdk;

/// <summary>A stretch of a test in which times are counted. It lasts until the next one starts.</summary>
/// <param name="Name">Its name in a sentence: "rest", "stage 2", "exercise", "recovery", "the second bout".</param>
/// <param name="StartSeconds">Where it starts in the recording, in seconds.</param>
/// <param name="IsStartKnown">False if it truly began at some other time, as before its first strip.</param>
public sealed record TestPart(string Name, double StartSeconds, bool IsStartKnown);

/// <summary>The one way to write a time for a physician: the stage, and the time in it.</summary>
public sealed class TestClock
{
    /// <summary>The clock of the study that a plugin is given.</summary>
    public TestClock(AnalysisContext context)
        : this(context.Rhythm, context.Clinical, TestCourse.SegmentsOf(context.Recording))
    {
    }

    /// <summary>The clock of a study whose recorded stretches are given in seconds, in their order.</summary>
    public TestClock(
        Rhythm rhythm, ClinicalData clinical, IReadOnlyList<(double StartSeconds, double EndSeconds)> segments)
    {
        StressName = Stressors.Of(clinical) == Stressor.Exercise ? "exercise" : "stress";
        Parts = rhythm.Phases is { } phases
            ? [.. PartsOf(phases, new TestCourse(phases, rhythm, clinical, segments)).OrderBy(one => one.StartSeconds)]
            : [];
    }

    /// <summary>What the phase between rest and recovery is called: "exercise", or "stress" in a drug test.</summary>
    public string StressName { get; }

    /// <summary>The parts of the test in their order; none in a resting ECG.</summary>
    public IReadOnlyList<TestPart> Parts { get; }

    /// <summary>A length of time in seconds as minutes and seconds, such as "9:05".</summary>
    public static string Minutes(double seconds)
    {
        var whole = (long)Math.Round(Math.Max(0, seconds), MidpointRounding.AwayFromZero);
        return Invariant($"{whole / 60}:{whole % 60:00}");
    }

    /// <summary>
    /// How long something lasted, in seconds, as "4.2 s", "35 s" or "3:28 min". Under 30 s it is rounded down, so that
    /// a length under a limit never reads as the limit.
    /// </summary>
    public static string Length(double seconds) => seconds switch
    {
        < 30 => Invariant($"{Math.Floor(10 * seconds) / 10:0.0} s"),
        < 120 => Invariant($"{(long)Math.Round(seconds)} s"),
        _ => $"{Minutes(seconds)} min",
    };

    /// <summary>A time in seconds where the stages are not known, such as "9:10 of the recording".</summary>
    public static string InRecording(double seconds) => $"{Minutes(seconds)} of the recording";

    /// <summary>The part in which a time in seconds lies; null in a resting ECG.</summary>
    public TestPart? PartAt(double seconds) => Parts.LastOrDefault(part => part.StartSeconds <= seconds);

    /// <summary>
    /// A time in seconds, such as "2:10 of stage 3" or "1:00 of recovery". If the start of its part is not known, it is
    /// "9:10 of the recording (stage 3)".
    /// </summary>
    public string Describe(double seconds) => PartAt(seconds) switch
    {
        null => InRecording(seconds),
        { IsStartKnown: false } part => $"{InRecording(seconds)} ({part.Name})",
        var part => $"{Minutes(seconds - part.StartSeconds)} of {part.Name}",
    };

    /// <summary>The same where the reader must find the place: "2:10 of stage 3 (9:10 of the recording)".</summary>
    public string DescribeWithRecording(double seconds) => PartAt(seconds) is { IsStartKnown: true, StartSeconds: > 0 }
        ? $"{Describe(seconds)} ({InRecording(seconds)})"
        : Describe(seconds);

    private IEnumerable<TestPart> PartsOf(ExercisePhases phases, TestCourse course)
    {
        if (phases.ExerciseStartSeconds > 0)
        {
            yield return new("rest", 0, IsStartKnown: true);
        }

        var stages = course.Stages.Where(stage => !(stage.StartSeconds >= phases.RecoveryStartSeconds)).ToList();
        if (stages.Count == 0 || stages[0].StartSeconds > phases.ExerciseStartSeconds)
        {
            yield return new(StressName, phases.ExerciseStartSeconds, course.IsStartKnown);
        }

        foreach (var (stage, number) in stages.Zip(TestCourse.NumbersOf(course.Stages)))
        {
            var isKnown = stage.StartSeconds > 0 ? course.IsExact(stage.StartSeconds) : course.IsStartKnown;
            yield return new(Invariant($"stage {number}"), stage.StartSeconds, isKnown);
        }

        if (phases.RecoveryStartSeconds is { } recoverySeconds)
        {
            // The peak is often at the last instant of exercise, and must not read as "0:00 of recovery".
            var end = course.ExerciseEndSeconds;
            end = phases.PeakSeconds - end is > 0 and < 0.5 ? phases.PeakSeconds : end;
            yield return stages.Exists(stage => stage.StartSeconds > end)
                ? new("recovery", recoverySeconds, IsStartKnown: false)
                : new("recovery", Math.BitIncrement(end), !course.IsEndHidden);
        }

        if (phases.SecondBoutSeconds is { } boutSeconds)
        {
            yield return new("the second bout", boutSeconds, course.IsExact(boutSeconds));
        }
    }
}
