using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.Exercise;

/// <summary>The alerts on blood pressure. docs/methods/exercise.md gives the source of each limit.</summary>
/// <param name="timeline">Null if the heart rate shows no course of exercise.</param>
internal sealed class PressureResponse(ClinicalData clinical, Timeline? timeline)
{
    private const double HighestSystolicMmHg = 250;
    private const double HighestDiastolicMmHg = 115;
    private const double LargestFallMmHg = 20;
    private const double LowSystolicMmHg = 90;

    /// <summary>A systolic pressure of this or less is too low at any time, whatever it was before.</summary>
    private const double FloorMmHg = 80;

    /// <summary>An anxious patient's pressure may settle by this much before it starts to rise.</summary>
    private const double SettlingMmHg = 10;

    /// <summary>The cuff is often read just after the stop, when the pressure is still far above rest.</summary>
    private const double AfterExerciseSeconds = 30;

    /// <summary>An end that is inferred from the heart rate may be this early.</summary>
    private const double InferredEndSeconds = 15;

    // DICOM CID 3213.
    private static readonly Code Hypotension = new("429561008", "SCT", "Exertional hypotension");
    private static readonly Code Hypertension = new("429198000", "SCT", "Exertional hypertension");

    /// <summary>When exercise starts; null if neither the heart rate nor the stages tell.</summary>
    private double? StartSeconds => timeline?.Phases.ExerciseStartSeconds ?? FirstStageSeconds(StageKind.Exercise);

    private double EndSeconds =>
        timeline?.ExerciseEndSeconds ?? FirstStageSeconds(StageKind.Recovery) ?? double.PositiveInfinity;

    private BloodPressure? Rest => clinical.Pressures.LastOrDefault(reading => reading.TimeSeconds <= StartSeconds);

    public IEnumerable<Finding> Findings()
    {
        return new[] { TooLow() ?? UnderFloor(), TooHigh() }.OfType<Finding>();
    }

    private Finding? TooLow()
    {
        if (Stressors.Of(clinical) != Stressor.Exercise)
        {
            return LowUnderDrug();
        }

        return StartSeconds is null ? FallInUnknownPhase() : UnderRest() ?? FallFromTop() ?? LowInRecovery();
    }

    /// <summary>These need no earlier reading.</summary>
    private Finding? UnderFloor()
    {
        var inExercise = UpTo(EndSeconds + AfterExerciseSeconds).MinBy(reading => reading.SystolicMmHg);
        if (Stressors.Of(clinical) == Stressor.Exercise && inExercise?.SystolicMmHg < LowSystolicMmHg)
        {
            return Exertional(inExercise, $"the pressure was only {Describe(inExercise)}");
        }

        var lowest = clinical.Pressures.MinBy(reading => reading.SystolicMmHg);
        return lowest?.SystolicMmHg <= FloorMmHg ? Other(lowest, $"the pressure was only {Describe(lowest)}") : null;
    }

    /// <summary>A stress drug lowers the pressure in a healthy heart too, so only a low one counts.</summary>
    private Finding? LowUnderDrug() =>
        clinical.Pressures is [var first, ..]
            && FallFrom(first, first.TimeSeconds) is { To.SystolicMmHg: <= LowSystolicMmHg } fall
            ? Other(fall.To, $"the pressure fell to {Describe(fall.To)}, from a first reading of {Value(fall.From)}")
            : null;

    private Finding? UnderRest()
    {
        if (Rest is not { } rest)
        {
            return null;
        }

        var readings = UpTo(EndSeconds + AfterExerciseSeconds);
        var risesLater = readings.Exists(reading => reading.SystolicMmHg >= rest.SystolicMmHg);
        var lowest = readings
            .SkipWhile(reading => risesLater && rest.SystolicMmHg - reading.SystolicMmHg is > 0 and <= SettlingMmHg)
            .MinBy(reading => reading.SystolicMmHg);
        return lowest?.SystolicMmHg < rest.SystolicMmHg
            ? Exertional(lowest, $"the pressure fell to {Describe(lowest)}, under the {Value(rest)} at rest")
            : null;
    }

    private Finding? FallFromTop()
    {
        var readings = UpTo(EndSeconds + (timeline is { Phases.IsFromStages: false } ? InferredEndSeconds : 0));
        var worst = readings
            .Select((low, index) => new Fall(readings.Take(index + 1).MaxBy(top => top.SystolicMmHg)!, low))
            .MaxBy(fall => fall.MmHg);
        return worst?.MmHg > LargestFallMmHg
            ? Exertional(worst.To, $"the pressure fell from {Value(worst.From)} to {Describe(worst.To)}")
            : null;
    }

    /// <summary>The pressure falls in every recovery, so only a low one counts.</summary>
    private Finding? LowInRecovery() =>
        FallFrom(Rest, EndSeconds) is { To.SystolicMmHg: <= LowSystolicMmHg } fall
            ? Other(fall.To, $"the pressure fell to {Describe(fall.To)}, from {Value(fall.From)} at rest")
            : null;

    /// <summary>A fall from the top may be that of recovery, so only one under the first reading counts.</summary>
    private Finding? FallInUnknownPhase() =>
        clinical.Pressures is [var first, ..] && FallFrom(first, first.TimeSeconds) is { } fall
            ? Other(fall.To, $"the pressure fell to {Describe(fall.To)}, from a first reading of {Value(fall.From)}")
            : null;

    private Finding? TooHigh()
    {
        var highest = clinical.Pressures
            .Where(one => one.SystolicMmHg > HighestSystolicMmHg || one.DiastolicMmHg > HighestDiastolicMmHg)
            .MaxBy(reading => reading.SystolicMmHg);
        if (highest is null)
        {
            return null;
        }

        var text = $"Hypertension: the pressure reached {Describe(highest)}; "
            + Invariant($"the limit is {HighestSystolicMmHg}/{HighestDiastolicMmHg}.");
        return new Finding("hypertension", "Hypertension", "present", text)
        {
            Severity = Severity.Abnormal,
            ValueCode = highest.TimeSeconds > StartSeconds ? Hypertension : null,
            TimeSeconds = highest.TimeSeconds,
        };
    }

    private static Finding Exertional(BloodPressure reading, string what) =>
        new("exertional-hypotension", "Exertional hypotension", "present", $"Exertional hypotension: {what}.")
        {
            Severity = Severity.Abnormal,
            ValueCode = Hypotension,
            TimeSeconds = reading.TimeSeconds,
        };

    private static Finding Other(BloodPressure reading, string what) =>
        new("hypotension", "Hypotension", "present", $"Hypotension: {what}.")
        {
            Severity = Severity.Abnormal,
            TimeSeconds = reading.TimeSeconds,
        };

    /// <summary>The fall to the lowest reading after a time; null unless it passes the limit.</summary>
    private Fall? FallFrom(BloodPressure? from, double afterSeconds)
    {
        var lowest = clinical.Pressures.Where(reading => reading.TimeSeconds > afterSeconds)
            .MinBy(reading => reading.SystolicMmHg);
        return from is not null && from.SystolicMmHg - lowest?.SystolicMmHg > LargestFallMmHg
            ? new Fall(from, lowest!)
            : null;
    }

    /// <summary>The readings from the start of exercise to a time.</summary>
    private List<BloodPressure> UpTo(double seconds) =>
        [.. clinical.Pressures.Where(reading => reading.TimeSeconds > StartSeconds && reading.TimeSeconds <= seconds)];

    private double? FirstStageSeconds(StageKind kind) =>
        clinical.Stages.FirstOrDefault(stage => stage.Kind == kind)?.StartSeconds;

    private string Describe(BloodPressure reading)
    {
        if (reading.TimeSeconds < 0)
        {
            return $"{Value(reading)} before the recording";
        }

        var when = timeline?.Describe(reading.TimeSeconds) ?? TestClock.InRecording(reading.TimeSeconds);
        return $"{Value(reading)} at {when}";
    }

    private static string Value(BloodPressure reading) => reading.DiastolicMmHg is { } diastolic
        ? Invariant($"{reading.SystolicMmHg:0}/{diastolic:0} mmHg")
        : Invariant($"{reading.SystolicMmHg:0} mmHg");

    private sealed record Fall(BloodPressure From, BloodPressure To)
    {
        public double MmHg => From.SystolicMmHg - To.SystolicMmHg;
    }
}
