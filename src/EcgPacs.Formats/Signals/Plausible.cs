using System.Globalization;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats;

/// <summary>
/// Files put 0, 999 or 1900-01-01 for what they do not know. These give null for what no patient has.
/// </summary>
internal static class Plausible
{
    public static double? AgeYears(double? years) =>
        ClinicalRanges.AgeYears.Keep(years) is { } age ? Math.Floor(age) : null;

    public static double? HeightCm(double? cm) => ClinicalRanges.HeightCm.Keep(cm);

    public static double? WeightKg(double? kg) => ClinicalRanges.WeightKg.Keep(kg);

    public static double? PressureMmHg(double? mmHg) => ClinicalRanges.PressureMmHg.Keep(mmHg);

    public static double? FilterHz(double? hz) => hz > 0 ? hz : null;

    public static DateTime? Time(DateTime? time) => time?.Year is >= 1900 and <= 2200 ? time : null;

    public static Sex? Sex(string? text) => text?.Trim().ToUpperInvariant() switch
    {
        "F" or "FEMALE" => Sdk.Sex.Female,
        "M" or "MALE" => Sdk.Sex.Male,
        _ => null,
    };

    /// <summary>A name in DICOM's form; null if both parts are missing.</summary>
    public static string? Name(string? family, string? given) =>
        $"{family}^{given}".TrimEnd('^') is { Length: > 0 } name ? name : null;

    /// <summary>A finite number of a header, with a point or a comma as its decimal mark.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    public static DateTime? Time(string text, params string[] forms) =>
        DateTime.TryParseExact(text, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? Time(time)
            : null;
}
