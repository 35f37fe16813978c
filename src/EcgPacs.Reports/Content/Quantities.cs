using System.Globalization;
using System.Text.RegularExpressions;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>Measurements as people read them, the same in the PDF, the HL7 messages and the console.</summary>
public static partial class Quantities
{
    private const int MaxDecimals = 6;

    /// <summary>The name with lead and phase, such as "ST level, V5, peak".</summary>
    public static string Label(Measurement measurement) => Wording.Join(
        ", ", measurement.Name, measurement.Lead, measurement.Phase is { } phase ? Phase(phase) : null);

    /// <summary>The rounded value with its uncertainty and unit, such as "-150 ± 20 µV".</summary>
    public static string Text(Measurement measurement) => Wording.Join(" ", Number(measurement), Unit(measurement.Unit));

    /// <summary>The limits of normal, such as "≥ 85"; empty if there are none.</summary>
    public static string NormalRange(Measurement measurement) => (measurement.NormalLow, measurement.NormalHigh) switch
    {
        ({ } low, { } high) => $"{Exact(low)} to {Exact(high)}",
        ({ } low, null) => $"≥ {Exact(low)}",
        (null, { } high) => $"≤ {Exact(high)}",
        _ => "",
    };

    /// <summary>"L" under the limits of normal, "H" over them, "N" within them, and null if there are none.</summary>
    public static string? Flag(Measurement measurement) => measurement switch
    {
        { NormalLow: null, NormalHigh: null } => null,
        _ when measurement.Value < measurement.NormalLow => "L",
        _ when measurement.Value > measurement.NormalHigh => "H",
        _ => "N",
    };

    /// <summary>A UCUM unit in its usual print form; empty for a pure number.</summary>
    public static string Unit(string ucum)
    {
        var unit = ucum == "1" ? "" : ucum
            .Replace("[MET]", "METs", StringComparison.Ordinal)
            .Replace("[mi_i]/h", "mph", StringComparison.Ordinal)
            .Replace("deg", "°", StringComparison.Ordinal);
        return UnitSign().Replace(unit, sign => sign.Value switch
        {
            "u" => "µ",
            "." => "·",
            "2" => "²",
            "3" => "³",
            ['{', .., '}'] => sign.Value[1..^1],
            _ => "",
        });
    }

    internal static string Number(Measurement measurement) => Exact(Rounded(measurement))
        + (measurement.Uncertainty is { } margin ? $" ± {Exact(Math.Round(margin, Decimals(measurement)))}" : "");

    internal static double Rounded(Measurement measurement) => Round(measurement.Value, Decimals(measurement));

    internal static string Exact(double value) =>
        (Math.Round(value, MaxDecimals) + 0.0).ToString("0.######", CultureInfo.InvariantCulture);

    internal static string Phase(string phase) => Minutes().Replace(phase.Replace('-', ' '), " min");

    /// <summary>Seconds as minutes and seconds, such as "12:05".</summary>
    internal static string Clock(double seconds)
    {
        var whole = (long)Math.Round(Math.Abs(seconds));
        return Invariant($"{(seconds <= -0.5 ? "-" : "")}{whole / 60}:{whole % 60:00}");
    }

    /// <summary>Enough decimals for the unit, and more if rounding would carry the value across a limit.</summary>
    private static int Decimals(Measurement measurement)
    {
        var size = Math.Abs(measurement.Value);
        var isCoarse = measurement.Unit is "uV" or "ms" or "/min" or "mm[Hg]" or "W" or "%" or "s" or "deg";
        var decimals = size switch
        {
            >= 100 => 0,
            >= 10 => isCoarse ? 0 : 1,
            >= 1 => 1,
            _ => isCoarse || size == 0 ? 1 : Math.Min(MaxDecimals, 1 - (int)Math.Floor(Math.Log10(size))),
        };
        while (decimals < MaxDecimals
            && Flag(measurement with { Value = Round(measurement.Value, decimals) }) != Flag(measurement))
        {
            decimals++;
        }

        return decimals;
    }

    private static double Round(double value, int decimals) => Math.Round(value, decimals, MidpointRounding.AwayFromZero);

    [GeneratedRegex(@"\{[^}]*\}|(?<![a-zA-Z])u(?=[a-zA-Z])|(?<=[a-zA-Z])[23]|[.\[\]]")]
    private static partial Regex UnitSign();

    [GeneratedRegex(@"(?<=[0-9])min\b")]
    private static partial Regex Minutes();
}
