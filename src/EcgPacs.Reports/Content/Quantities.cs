using System.Globalization;
using System.Text.RegularExpressions;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>Measurements as people read them, the same in the PDF, the HL7 messages and the console.</summary>
public static partial class Quantities
{
    internal const double MicrovoltsPerMillivolt = 1000;

    private const int MaxDecimals = 6;
    private const string Microvolt = "uV";

    private static readonly Code?[] StCodes =
        [Codes.StLevel, Codes.MaximumStDepression, Codes.MaximumStElevation, Codes.StHrIndex];

    /// <summary>The name with lead and phase, such as "ST level, V5, peak".</summary>
    public static string Label(Measurement measurement)
    {
        // "Heart-rate recovery, 1 min" needs no second "recovery".
        var phase = Minutes().Replace(measurement.Phase ?? "", "-min").Split('-');
        var isRepeated = phase.Length > 1 && measurement.Name.EndsWith(phase[0], StringComparison.OrdinalIgnoreCase);
        return Wording.Join(", ", measurement.Name, measurement.Lead, string.Join(' ', phase.Skip(isRepeated ? 1 : 0)));
    }

    /// <summary>The rounded value with its uncertainty and unit, such as "150 ± 20 ms".</summary>
    public static string Text(Measurement measurement) => Wording.Join(" ", Number(measurement), Unit(measurement));

    /// <summary>
    /// The limits of normal in the unit of <see cref="Text"/>, such as "≥ 85"; empty if there are none.
    /// </summary>
    public static string NormalRange(Measurement measurement) => ForReader(measurement) switch
    {
        { NormalLow: { } low, NormalHigh: { } high } => $"{Exact(low)} to {Exact(high)}",
        { NormalLow: { } low } => $"≥ {Exact(low)}",
        { NormalHigh: { } high } => $"≤ {Exact(high)}",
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

    public static string Unit(Measurement measurement) =>
        DurationSeconds(measurement) is null ? Unit(ForReader(measurement).Unit) : "min";

    public static string Number(Measurement measurement)
    {
        var shown = ForReader(measurement);
        var (value, margin) = (Rounded(shown) + 0.0, Round(shown.Uncertainty ?? 0, Decimals(shown)));
        var format = Invariant($"F{Decimals(shown)}");
        return DurationSeconds(shown) is { } seconds ? Clock(seconds)
            : margin > 0 ? $"{Fixed(value)} ± {Fixed(margin)}"
            : Exact(value);

        string Fixed(double number) => number.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The largest ST deviations are exchanged in millivolts, as the structured report has them.</summary>
    internal static Measurement InExchangedUnit(Measurement measurement) =>
        measurement.Code == Codes.MaximumStDepression || measurement.Code == Codes.MaximumStElevation
            ? InMillivolts(measurement)
            : measurement;

    /// <summary>
    /// Whether a reader gets a value of this name and unit in millivolts. The name tells, so that this also holds for
    /// stored results and for any vendor's plugin.
    /// </summary>
    internal static bool IsStInMicrovolts(string name, string ucum) => IsInMicrovolts(ucum) && StName().IsMatch(name);

    internal static string MillivoltUnit(string microvoltUnit) => StText.Unit + microvoltUnit[Microvolt.Length..];

    public static string WithMinusSigns(string text) => Hyphen().Replace(text, "−");

    internal static double Rounded(Measurement measurement) => Round(measurement.Value, Decimals(measurement));

    public static string Exact(double value) =>
        (Math.Round(value, MaxDecimals) + 0.0).ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>Seconds as minutes and seconds, such as "12:05".</summary>
    public static string Clock(double seconds) => (seconds <= -0.5 ? "-" : "") + TestClock.Minutes(Math.Abs(seconds));

    private static bool IsInMicrovolts(string ucum) => ucum is ['u', 'V'] or ['u', 'V', '.' or '/', ..];

    private static Measurement ForReader(Measurement measurement) =>
        StCodes.Contains(measurement.Code) || IsStInMicrovolts(measurement.Name, measurement.Unit)
            ? InMillivolts(measurement)
            : measurement;

    private static Measurement InMillivolts(Measurement measurement) => IsInMicrovolts(measurement.Unit)
        ? measurement with
        {
            Unit = MillivoltUnit(measurement.Unit),
            Value = measurement.Value / MicrovoltsPerMillivolt,
            Uncertainty = measurement.Uncertainty / MicrovoltsPerMillivolt,
            NormalLow = measurement.NormalLow / MicrovoltsPerMillivolt,
            NormalHigh = measurement.NormalHigh / MicrovoltsPerMillivolt,
        }
        : measurement;

    /// <summary>A plain length of time that reads best as minutes and seconds; else null.</summary>
    private static double? DurationSeconds(Measurement measurement) => measurement switch
    {
        not { Uncertainty: null, NormalLow: null, NormalHigh: null } => null,
        { Unit: "min", Value: >= 1 } => measurement.Value * 60,
        { Unit: "s", Value: >= 60 } => measurement.Value,
        _ => null,
    };

    /// <summary>Enough decimals for the unit, and more if rounding would carry the value across a limit.</summary>
    private static int Decimals(Measurement measurement)
    {
        var size = Math.Abs(measurement.Value);
        var isCoarse = measurement.Unit is "uV" or "ms" or "/min" or "mm[Hg]" or "W" or "%" or "s" or "deg";
        var decimals = size switch
        {
            _ when measurement.Unit == "mV" && (size is >= 0.001 or 0 || StCodes.Contains(measurement.Code)) => 3,
            _ when measurement.Unit == "mV.min" => 4,
            _ when measurement.Unit == "min" && size >= 1 => 2,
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

    private static double Round(double value, int decimals) =>
        Math.Round(value, decimals, MidpointRounding.AwayFromZero);

    [GeneratedRegex(@"\{[^}]*\}|(?<![a-zA-Z])u(?=[a-zA-Z])|(?<=[a-zA-Z])[23]|[.\[\]]")]
    private static partial Regex UnitSign();

    [GeneratedRegex("(?<![A-Za-z])ST(?![A-Z])")]
    private static partial Regex StName();

    [GeneratedRegex(@"(?<=[0-9])min\b")]
    private static partial Regex Minutes();

    [GeneratedRegex(@"(?<=^|[\s(])-(?=[0-9])")]
    private static partial Regex Hyphen();
}
