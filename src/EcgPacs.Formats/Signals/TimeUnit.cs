namespace EcgPacs.Formats;

internal static class TimeUnit
{
    /// <summary>The length of a unit in any of its usual spellings, or of "2 ms"; null for any other text.</summary>
    public static double? Seconds(string? unit) => unit?.Split(' ') is [var count, var name]
        ? Plausible.Number(count) * OfName(name)
        : OfName(unit);

    private static double? OfName(string? unit) => unit?.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "msec" or "msecs" or "millis" or "millisec" or "millisecond" or "milliseconds" => 1e-3,
        "us" or "\u00B5s" or "\u03BCs" or "usec" or "\u00B5sec" or "microsecond" or "microseconds" => 1e-6,
        "ns" or "nsec" or "nanosecond" or "nanoseconds" => 1e-9,
        "min" or "minute" or "minutes" => 60,
        _ => null,
    };
}
