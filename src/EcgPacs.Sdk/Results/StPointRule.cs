namespace EcgPacs.Sdk;

/// <summary>How long after the J point the ST level is read.</summary>
/// <param name="AfterJMs">The time in ms; 40 to 120.</param>
/// <param name="FastAfterJMs">The time in ms at a fast heart rate; 40 to 120.</param>
/// <param name="FastAboveBeatsPerMinute">The rate above which the heart is fast.</param>
public sealed record StPointRule(double AfterJMs, double FastAfterJMs, double FastAboveBeatsPerMinute)
{
    /// <summary>80 ms, and 60 ms above 130 beats a minute.</summary>
    public static StPointRule Conventional { get; } = new(80, 60, 130);
}
