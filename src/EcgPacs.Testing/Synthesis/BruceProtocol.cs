using EcgPacs.Sdk;

namespace EcgPacs.Testing;

/// <summary>The stages and pressures that a stress system would state for a simulated test.</summary>
internal static class BruceProtocol
{
    private const double StageSeconds = 180;
    private const double KmPerMile = 1.609344;
    private const double RecoveryPressureEverySeconds = 120;

    /// <summary>A cuff reading is timed this long before the end of its stage.</summary>
    private const double CuffLeadSeconds = 5;

    private static readonly double[] MilesPerHour = [1.7, 2.5, 3.4, 4.2, 5.0, 5.5, 6.0];

    public static ClinicalData State(Scenario scenario, Course course, Recording recording)
    {
        if (!scenario.StatesStages || !course.HasExercise)
        {
            return scenario.Clinical;
        }

        var stages = Stages(course).ToList();
        var ends = stages.Skip(1).Select(stage => stage.StartSeconds).Append(course.EndSeconds).ToList();
        var recorded = stages.Zip(ends)
            .Select(pair => FirstRecordedSeconds(recording, pair.First.StartSeconds) is { } start && start < pair.Second
                ? pair.First with { StartSeconds = start }
                : null);
        var readings = ends.Where(end => end <= course.PeakSeconds)
            .Concat(Enumerable.Range(1, (int)(scenario.RecoverySeconds / RecoveryPressureEverySeconds))
                .Select(number => course.PeakSeconds + number * RecoveryPressureEverySeconds));
        return scenario.Clinical with
        {
            Stages = [.. recorded.OfType<Stage>()],
            Pressures = [.. readings.Select(end => Pressure(course, end - CuffLeadSeconds))],
        };
    }

    private static IEnumerable<Stage> Stages(Course course)
    {
        if (course.ExerciseStartSeconds > 0)
        {
            yield return new Stage(0, StageKind.Rest);
        }

        var count = Math.Ceiling((course.PeakSeconds - course.ExerciseStartSeconds) / StageSeconds);
        for (var index = 0; index < Math.Min(count, MilesPerHour.Length); index++)
        {
            yield return new Stage(course.ExerciseStartSeconds + index * StageSeconds, StageKind.Exercise)
            {
                Number = index + 1,
                SpeedKmPerHour = Math.Round(MilesPerHour[index] * KmPerMile, 2),
                GradePercent = 10 + 2 * index,
            };
        }

        if (course.EndSeconds > course.PeakSeconds)
        {
            yield return new Stage(course.PeakSeconds, StageKind.Recovery);
        }
    }

    private static double? FirstRecordedSeconds(Recording recording, double seconds) =>
        recording.SegmentAt(seconds) is not null
            ? seconds
            : recording.Segments.FirstOrDefault(segment => segment.StartSeconds > seconds)?.StartSeconds;

    private static BloodPressure Pressure(Course course, double seconds)
    {
        var effort = course.Effort(seconds);
        return new BloodPressure(seconds, 2 * Math.Round(62 + 30 * effort), 2 * Math.Round(39 + 3 * effort));
    }
}
