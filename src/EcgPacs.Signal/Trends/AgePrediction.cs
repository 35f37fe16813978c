namespace EcgPacs.Signal;

/// <summary>The heart rates that are expected at an age.</summary>
public static class AgePrediction
{
    /// <summary>The share of the predicted maximum, in percent, that makes a test adequate.</summary>
    public const double TargetPercent = 85;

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
}
