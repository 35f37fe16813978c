using System.Globalization;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static EcgPacs.Reports.Concepts;
using static EcgPacs.Reports.ContentItem;

namespace EcgPacs.Reports;

/// <summary>
/// The phases of the test (TID 3303), each with a measurement group (TID 3304) for each of its times.
/// </summary>
internal static class PhaseContent
{
    private const string StagePrefix = "stage-";

    private static readonly Code Stress = Snomed("432655005", "Cardiac stress state");
    private static readonly Code Peak = Snomed("434161005", "Peak cardiac stress state");
    private static readonly Code Recovery = Snomed("432554001", "Cardiac stress recovery state");

    /// <summary>The rows of a measurement group that come before its ST levels, in order.</summary>
    private static readonly Code[] FirstRows =
    [
        Codes.TreadmillSpeed, Codes.TreadmillGrade, Codes.ErgometerPower, Codes.Workload, Codes.HeartRate,
        Codes.SystolicPressure, Codes.DiastolicPressure,
    ];

    public static List<ContentItem> Of(StudyResult result, MeasurementPool pool)
    {
        var phases = pool.Established
            .Where(value => HasRow(value.Measurement.Code))
            .Select(
                value => (Value: value, Phase: PhaseOf(value.Measurement.Phase, result), Time: TimeOf(value, result)))
            .Where(one => one is { Phase: not null, Time: not null })
            .OrderBy(one => one.Time)
            .GroupBy(one => one.Phase!)
            .Select(phase => Container(Findings)
                .ObservedAt(result.Header, phase.Key.StartSeconds ?? phase.First().Time!.Value)
                .AcquiredIn(
                    Coded(ProcedurePhase, phase.Key.State),
                    phase.Key.Stage is { } stage ? Number(Dcm("109055", "Protocol Stage"), stage, "{stage}") : null)
                .Contains(phase.GroupBy(one => Math.Round(one.Time!.Value), one => one.Value)
                    .Select(group => Group(group.Key, phase.Key, [.. group], result.Header, pool))))
            .ToList();

        // The template demands one phase at least.
        return phases.Count > 0
            ? phases
            : [Container(Findings).ObservedAt(result.Header, 0).AcquiredIn(Coded(ProcedurePhase, Undetermined))];
    }

    private static ContentItem Group(
        double seconds, TestPhase phase, List<Measured> values, StudyHeader header, MeasurementPool pool)
    {
        var levels = values.Where(value => value.Measurement.Code == Codes.StLevel).ToList();
        var inStage = seconds - phase.StartSeconds is { } elapsed ? Math.Max(0, elapsed) : (double?)null;
        return Container(Findings)
            .ObservedAt(header, seconds)
            .Contains(
                Number(TimeInStudy, seconds / 60, "min"),
                Number(Dcm("122710", "Time since start of stage"), inStage / 60, "min"))
            .Contains(FirstRows.Select(Row))
            .Contains(levels.Where(level => level.Measurement.Value >= 0)
                .Select(level => pool.StRow(level, Codes.MaximumStElevation, level.Measurement.Value)))
            .Contains(levels.Where(level => level.Measurement.Value < 0)
                .Select(level => pool.StRow(level, Codes.MaximumStDepression, -level.Measurement.Value)))
            .Contains(Row(Codes.DoubleProduct));

        ContentItem? Row(Code code) => pool.Row(values.FirstOrDefault(value => value.Measurement.Code == code));
    }

    private static bool HasRow(Code? code) =>
        code == Codes.StLevel || code == Codes.DoubleProduct || FirstRows.Contains(code);

    private static double? TimeOf(Measured value, StudyResult result) => value.Measurement switch
    {
        { TimeSeconds: { } seconds } => seconds,
        { Phase: "rest" } => result.Rhythm.Phases?.ExerciseStartSeconds,
        { Phase: "peak" } => result.Rhythm.Phases?.PeakSeconds,
        _ => null,
    };

    private static TestPhase? PhaseOf(string? name, StudyResult result)
    {
        var phases = result.Rhythm.Phases;
        return name switch
        {
            null => null,
            "rest" => new(RestingState, 0),
            "peak" => new(Peak, phases?.PeakSeconds),
            _ when name.Split('-')[0] == "exercise" => new(Stress, phases?.ExerciseStartSeconds),
            _ when name.Split('-')[0] == "recovery" => new(Recovery, phases?.RecoveryStartSeconds),
            _ when name.StartsWith(StagePrefix, StringComparison.Ordinal)
                && int.TryParse(name.AsSpan(StagePrefix.Length), CultureInfo.InvariantCulture, out var number) =>
                new(Stress, StartOf(number), number),
            _ => null,
        };

        double? StartOf(int number) => result.Clinical.Stages
            .FirstOrDefault(stage => stage.Kind == StageKind.Exercise && stage.Number == number)?.StartSeconds;
    }

    private sealed record TestPhase(Code State, double? StartSeconds, int? Stage = null);
}
