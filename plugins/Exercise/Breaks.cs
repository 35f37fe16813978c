using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Exercise;

/// <summary>Names what breaks the one climb and one fall of a test.</summary>
internal static class Breaks
{
    private const int MostListed = 5;

    /// <summary>A clause that starts with its semicolon; empty if there is no break.</summary>
    public static string Summary(Rhythm rhythm) =>
        (rhythm.ExercisePauses.Count > 0 ? "; a pause in the exercise" : "")
        + (rhythm.Phases!.SecondBoutSeconds is null ? "" : "; a second bout");

    public static IEnumerable<Finding> Findings(Rhythm rhythm, TestClock clock)
    {
        if (rhythm.ExercisePauses.Count > 0)
        {
            var times = rhythm.ExercisePauses.Take(MostListed)
                .Select(pause => $"from {clock.Describe(pause.StartSeconds)} to {clock.Describe(pause.EndSeconds)}");
            var text = $"The heart rate falls and climbs back {string.Join(" and ", times)}. "
                + "That is left out of ST/HR and of heart-rate variability.";
            yield return new Finding("exercise-pause", "Pause in the exercise", "present", text);
        }

        if (rhythm.Phases!.SecondBoutSeconds is { } seconds)
        {
            // Just before its start, the time still counts in recovery.
            var when = clock.DescribeWithRecording(Math.BitDecrement(seconds));
            var text = $"A second bout starts at {when}. Recovery ends there.";
            yield return new Finding("second-bout", "Second bout of exercise", "present", text);
        }
    }
}
