using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.Exercise;

/// <summary>How the heart rate rose and fell.</summary>
internal sealed class RateResponse(AnalysisContext context, Timeline timeline)
{
    /// <summary>A fall of this many beats a minute or fewer in the first minute is abnormal.</summary>
    private const double SlowRecovery = 12, SlowPassiveRecovery = 18;
    private const double LowChronotropicIndex = 0.80, LowChronotropicIndexOnBetaBlocker = 0.62;

    private static readonly string[] BetaBlockerNames =
        ["olol", "carvedilol", "labetalol", "sotalol", "beta block", "beta-block"];

    private double Rest => timeline.Phases.RestBeatsPerMinute;

    private double Peak => timeline.Phases.PeakBeatsPerMinute;

    private double? Predicted => AgePrediction.MaximumBeatsPerMinute(context.Clinical.AgeYears);

    private Stressor Stressor => Stressors.Of(context.Clinical);

    private bool IsExercise => Stressor == Stressor.Exercise;

    /// <summary>A vasodilator has no target rate, and an unnamed drug may be one.</summary>
    private bool HasTarget => Stressor is Stressor.Exercise or Stressor.Dobutamine;

    private double? Target => !HasTarget ? null : Predicted * AgePrediction.TargetPercent / 100;

    private double? Percent => AgePrediction.PercentOfMaximum(Peak, context.Clinical.AgeYears);

    private string? EffortObstacle => AgePrediction.EffortObstacle(context.Rhythm, context.Clinical.AgeYears);

    private bool? IsAdequate => this switch
    {
        { HasTarget: false } => null,
        { EffortObstacle: null } => true,
        _ when context.Rhythm.MayLackPeak => null,
        { Percent: < AgePrediction.TargetPercent } => false,
        _ => null,
    };

    /// <summary>The limits of recovery and of the chronotropic index describe the sinus node.</summary>
    private bool IsSinus => !context.Rhythm.IsPaced && !context.Rhythm.IsIrregular;

    private bool TakesBetaBlocker => context.Clinical.TakesBetaBlocker ?? context.Clinical.Drugs.Any(drug =>
        BetaBlockerNames.Any(name => drug.Contains(name, StringComparison.OrdinalIgnoreCase)));

    private double SlowFall => context.Clinical.IsRecoveryPassive == true ? SlowPassiveRecovery : SlowRecovery;

    /// <summary>
    /// With no stated stages, exercise is taken to end where the rate starts to fall. A slow fall that then speeds up,
    /// or does not go on, suggests that exercise went on.
    /// </summary>
    private bool IsRecoveryDoubtful => !timeline.Phases.IsFromStages
        && Recovery("recovery-1min")?.Value is { } first && first <= SlowFall
        && !(Recovery("recovery-2min")?.Value is { } second && second > 1.25 * first && second <= 3 * first);

    public double At(Checkpoint checkpoint) => checkpoint.Phase switch
    {
        "rest" => Rest,
        "peak" => Peak,
        _ => At(checkpoint.TimeSeconds),
    };

    public string Summary() =>
        Invariant($"Heart rate {Rest:0} to {Peak:0}/min")
        + (Percent is { } percent ? Invariant($" ({AgePrediction.Whole(percent)} % of predicted)") : "")
        + (timeline.ExerciseSeconds is { } seconds ? $" in {Timeline.Clock(seconds)} min" : "")
        + (Recovery("recovery-1min") is { } fall && !IsRecoveryDoubtful
            ? Invariant($", recovery {fall.Value:0}/min at 1 min")
            : "");

    public IEnumerable<Measurement> Measurements()
    {
        var lowIndex = TakesBetaBlocker ? LowChronotropicIndexOnBetaBlocker : LowChronotropicIndex;
        var index = IsExercise && IsSinus && timeline.HasRest && Predicted > Rest
            ? (Peak - Rest) / (Predicted - Rest)
            : null;
        var minutes = IsExercise ? timeline.ExerciseSeconds / 60 : null;
        Measurement?[] all =
        [
            .. timeline.Checkpoints.Select(at => new Measurement("heart-rate", "Heart rate", At(at), "/min")
            {
                Code = Codes.HeartRate,
                Phase = at.Phase,
                TimeSeconds = at.TimeSeconds,
                Prominence = at.Phase is "rest" or "peak" ? Prominence.Key : Prominence.Tabulated,
            }),
            new("heart-rate-rise", "Rise in heart rate", Peak - Rest, "/min") { Prominence = Prominence.DataOnly },
            new("peak-time", "Time of the peak in the recording", timeline.Phases.PeakSeconds, "s")
            {
                Prominence = Prominence.Tabulated,
            },
            Target is not { } target ? null : new("target-heart-rate", "Target heart rate", target, "/min")
            {
                Code = Codes.TargetHeartRate,
            },
            Percent is not { } percent ? null : new("percent-of-predicted", "Peak rate, of predicted", percent, "%")
            {
                Code = Codes.PercentOfPredictedHeartRate,
                NormalLow = IsAdequate is null ? null : AgePrediction.TargetPercent,
                Prominence = Prominence.Key,
            },
            minutes is null ? null : new("exercise-duration", "Exercise time", minutes.Value, "min")
            {
                Code = Codes.ExerciseDuration,
                Prominence = Prominence.Key,
            },
            Recovery("recovery-1min") is not { } first ? null : first with
            {
                NormalLow = IsSinus && !IsRecoveryDoubtful ? SlowFall + 1 : null,
                Prominence = IsRecoveryDoubtful ? Prominence.Normal : Prominence.Key,
            },
            Recovery("recovery-2min"),
            index is null ? null : new("chronotropic-index", "Chronotropic index", index.Value, "1")
            {
                NormalLow = lowIndex,
            },
        ];
        return all.OfType<Measurement>();
    }

    public Finding Adequacy()
    {
        var value = IsAdequate switch { true => "adequate", false => "inadequate", null => "unknown" };
        var text = Percent is not { } percent
            ? Invariant($"The age is unknown, so the peak of {Peak:0}/min cannot be compared with a target.")
            : Invariant($"The peak of {Peak:0}/min is {AgePrediction.Whole(percent)} % ")
                + Invariant($"of the predicted {Predicted:0}/min; ")
                + Invariant($"the target is {AgePrediction.TargetPercent} % ({Target:0}/min)")
                + (IsAdequate is null ? $", but {EffortObstacle}." : ".");
        const string NoTarget = "The heart rate does not show whether this drug had its effect.";
        return new Finding("adequacy", "Adequacy of the test", value, HasTarget ? text : NoTarget)
        {
            Code = Codes.TestAdequacy,
            IsAbnormal = !IsAdequate,
        };
    }

    public IEnumerable<string> Notes()
    {
        if (!IsExercise)
        {
            yield return "A drug was the stress, so recovery, the chronotropic index and METs are not given.";
            yield break;
        }

        if (!IsSinus)
        {
            yield return $"The rhythm is {(context.Rhythm.IsPaced ? "paced" : "irregular")}, so the chronotropic index "
                + "is not given, and heart-rate recovery has no normal limit.";
        }
        else if (TakesBetaBlocker)
        {
            yield return "The chronotropic index has the lower limit for patients on a beta blocker.";
        }

        if (IsRecoveryDoubtful)
        {
            yield return "Heart-rate recovery counts from the first fall, and exercise may have gone on after it, "
                + "so the slow fall is not flagged. State the stages to have it judged.";
        }

        if (Recovery("recovery-1min") is null)
        {
            yield return timeline.IsEndHidden
                ? "Heart-rate recovery is unknown, since an episode of another rhythm hides the end of exercise."
                : "Heart-rate recovery is unknown, since no sinus beats were recorded 1 minute after exercise.";
        }
    }

    public Chart Chart() => RateChart.Of(context.Rhythm, Target);

    private double At(double seconds) => context.Rhythm.HeartRateNear(seconds)!.BeatsPerMinute;

    /// <summary>In whole beats, as its limit is stated.</summary>
    private Measurement? Recovery(string phase) =>
        IsExercise && !timeline.IsEndHidden
        && timeline.Checkpoints.FirstOrDefault(checkpoint => checkpoint.Phase == phase) is { } at
            ? new("heart-rate-recovery", "Heart-rate recovery", Math.Round(Peak - At(at)), "/min")
            {
                Phase = phase,
                TimeSeconds = at.TimeSeconds,
            }
            : null;
}
