using System.Globalization;

namespace EcgPacs.Sdk;

/// <summary>
/// The one unit in which a physician reads the ST segment: millivolts. Measurements and charts keep "uV", and the host
/// shows those with "ST" in their name in millivolts.
/// </summary>
public static class StText
{
    /// <summary>The unit, for the heading of a column.</summary>
    public const string Unit = "mV";

    private const double MicrovoltsPerMillivolt = 1000;

    /// <summary>A size in microvolts with its unit, such as "0.20 mV".</summary>
    public static string Size(double microvolts, int decimals = 2) => $"{Number(microvolts, decimals)} {Unit}";

    /// <summary>A size in microvolts for a cell under the unit, such as "0.20".</summary>
    public static string Number(double microvolts, int decimals = 2) =>
        Rounded(microvolts, decimals).ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>A level in microvolts for a cell under the unit, such as "+0.05", "-0.20" or "0.00".</summary>
    public static string Level(double microvolts, int decimals = 2) =>
        (Rounded(microvolts, decimals) > 0 ? "+" : "") + Number(microvolts, decimals);

    /// <summary>A slope in microvolts a second with its unit, such as "-0.4 mV/s".</summary>
    public static string Slope(double microvoltsPerSecond) => $"{Level(microvoltsPerSecond, 1)} {Unit}/s";

    /// <summary>Adding zero takes the sign from a negative zero.</summary>
    private static double Rounded(double microvolts, int decimals) =>
        Math.Round(microvolts / MicrovoltsPerMillivolt, decimals, MidpointRounding.AwayFromZero) + 0.0;
}
