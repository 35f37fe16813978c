using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EcgPacs.Hl7;

/// <summary>A time of the DTM or TS type.</summary>
/// <param name="Clock">The time on the sender's clock. Parts that were left out have their lowest value.</param>
/// <param name="UtcOffset">Null if none was given: that of MSH-7 then holds, or else the sender's zone.</param>
/// <param name="HasDay">False if only a year, or a year and a month, were given.</param>
public sealed partial record Hl7Time(DateTime Clock, TimeSpan? UtcOffset, bool HasDay)
{
    /// <summary>The date as written, never shifted between zones; null without a day.</summary>
    public DateOnly? Date => HasDay ? DateOnly.FromDateTime(Clock) : null;

    /// <summary>Reads YYYY[MM[DD[HH[MM[SS[.S]]]]]][+/-ZZZZ], or the same in ISO 8601; null for anything else.</summary>
    public static Hl7Time? Parse(string? text)
    {
        text = text?.Trim() ?? "";
        var match = Dtm().Match(text) is { Success: true } dtm ? dtm : Iso8601().Match(text);
        var digits = string.Concat(match.Groups["digits"].Captures.Select(capture => capture.Value));
        if (!match.Success || !DateTime.TryParseExact(
            digits + "00000101000000"[digits.Length..], "yyyyMMddHHmmss", CultureInfo.InvariantCulture,
            DateTimeStyles.None, out var clock))
        {
            return null;
        }

        clock = clock.AddTicks(Number(match.Groups["fraction"].Value.PadRight(7, '0')));
        TimeSpan? offset = match.Groups["sign"].Value switch
        {
            "" => null,
            "Z" => TimeSpan.Zero,
            var sign => new TimeSpan(Number(match.Groups["hours"].Value), Number(match.Groups["minutes"].Value), 0)
                * (sign == "-" ? -1 : 1),
        };
        return offset?.Duration() > TimeSpan.FromHours(14) ? null : new(clock, offset, digits.Length >= 8);
    }

    public static string Format(DateOnly date) => date.ToString("yyyyMMdd", CultureInfo.InvariantCulture);

    public static string Format(DateTimeOffset time) => Format(time.DateTime, time.Offset);

    /// <summary>A time to the second, with its offset if that is known.</summary>
    public static string Format(DateTime clock, TimeSpan? utcOffset) => utcOffset is { } offset
        ? Invariant($"{clock:yyyyMMddHHmmss}{(offset < TimeSpan.Zero ? '-' : '+')}{offset:hhmm}")
        : Invariant($"{clock:yyyyMMddHHmmss}");

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex("""
        ^((?<digits>([0-9]{2}){2,7}) | (?<digits>[0-9]{14})\.(?<fraction>[0-9]{1,7}))
        ((?<sign>[+-])(?<hours>[0-9]{2})(?<minutes>[0-5][0-9]))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Dtm();

    [GeneratedRegex("""
        ^(?<digits>[0-9]{4})(-(?<digits>[0-9]{2})){2}
        ([T\ ](?<digits>[0-9]{2})(:(?<digits>[0-9]{2})){1,2}(\.(?<fraction>[0-9]{1,7}))?
        ((?<sign>Z) | (?<sign>[+-])(?<hours>[0-9]{2}):?(?<minutes>[0-5][0-9]))?)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Iso8601();
}
