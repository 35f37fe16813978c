using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>How CardioSoft writes numbers, units and times.</summary>
internal static class CardioSoftValues
{
    /// <summary>Null for "--", and for a number that the device doubts with a question mark.</summary>
    public static double? Number(this XmlPart? part) => Plausible.Number(part?.Text);

    /// <summary>The unit in upper case, without marks: "KMH" for "km/h". Empty if none is stated.</summary>
    public static string Unit(this XmlPart? part) => string.Concat(
        (part?.Attribute("units") ?? "").Where(any => char.IsLetter(any) || any == '%')).ToUpperInvariant();

    /// <summary>An elapsed time; null if it is missing or impossible.</summary>
    public static double? Seconds(this XmlPart? time)
    {
        var hours = time?["Hour"].Number() ?? 0;
        var seconds = hours * 3600 + time?["Minute"].Number() * 60 + time?["Second"].Number();
        return seconds is >= 0 and var known && RecordingLimits.IsNear(known) ? known : null;
    }

    public static DateTime? Date(this XmlPart? date) => Plausible.Time(
        Invariant($"{date?["Year"].Number()}-{date?["Month"].Number()}-{date?["Day"].Number()}"), "yyyy-M-d");

    public static DateTime? DateAndTime(this XmlPart? time) =>
        time.Seconds() is { } seconds ? time.Date()?.AddSeconds(seconds) : null;
}
