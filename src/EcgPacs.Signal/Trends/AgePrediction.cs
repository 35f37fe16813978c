using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Signal;

/// <summary>The heart rates that are expected at an age.</summary>
public static class AgePrediction
{
    /// <summary>The share of the predicted maximum, in percent, that makes a test adequate.</summary>
    public const double TargetPercent = 85;

    /// <summary>Whether the patient is known to be under 18, so that an adult's limits may not hold.</summary>
    public static bool IsChild(double? ageYears) => ageYears < 18;

    /// <summary>220 − age in beats a minute; null if the age is unknown, or is none that a person has.</summary>
    public static double? MaximumBeatsPerMinute(double? ageYears) => ageYears is >= 0 and <= 130
        ? 220 - ageYears
        : null;

    /// <summary>A rate in percent of the predicted maximum; null if the age is unknown.</summary>
    public static double? PercentOfMaximum(double beatsPerMinute, double? ageYears) =>
        100 * beatsPerMinute / MaximumBeatsPerMinute(ageYears);

    /// <summary>Such a percentage as a whole number for a reader. A missed target is never rounded up to it.</summary>
    public static double Whole(double percent) =>
        Math.Min(Math.Round(percent), percent < TargetPercent ? TargetPercent - 1 : double.MaxValue);

    /// <summary>
    /// Why the heart rate does not prove an adequate effort, as a clause that can follow "but"; null if it does.
    /// Without that proof, a test that found nothing is not negative.
    /// </summary>
    public static string? EffortObstacle(Rhythm rhythm, double? ageYears) =>
        rhythm.Phases is not { } phases ? "there was no exercise"
        : rhythm.MayLackPeak ? "the recording is incomplete, and may lack the peak"
        : PercentOfMaximum(phases.PeakBeatsPerMinute, ageYears) is not { } percent
            ? "the age is unknown, so the effort cannot be judged"
        : percent < TargetPercent
            ? Invariant($"only {Whole(percent)} % of the predicted maximum heart rate was reached")
        : rhythm.IsPaced ? "in a paced rhythm the rate does not show the effort"
        : rhythm.IsIrregular ? "in an irregular rhythm the rate does not show the effort"
        : null;
}
