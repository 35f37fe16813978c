namespace EcgPacs.Testing;

/// <summary>
/// The ST segment of lead V5, 60 ms after the J point. Depression is positive here, and a negative value is
/// elevation. Each other lead shows a fixed share of it.
/// </summary>
public sealed record StResponse
{
    /// <summary>The depression at rest in µV.</summary>
    public double RestDepressionMicrovolts { get; init; }

    /// <summary>The depression that exercise has added by the peak, in µV. It grows in step with the rate.</summary>
    public double PeakDepressionMicrovolts { get; init; } = 25;

    /// <summary>
    /// The mean over heart rate of the depression in recovery minus that in exercise, in µV, from the rate
    /// 3 minutes into recovery up to the peak. Positive is ischemic.
    /// </summary>
    public double HysteresisMicrovolts { get; init; } = -30;

    /// <summary>The slope of the segment at the peak.</summary>
    public StShape Shape { get; init; } = StShape.Upsloping;
}

/// <summary>The slope of a simulated ST segment in lead V5.</summary>
public enum StShape
{
    /// <summary>Rising by 1.5 mV/s.</summary>
    Upsloping,

    /// <summary>Level.</summary>
    Horizontal,

    /// <summary>Falling by 1 mV/s.</summary>
    Downsloping,
}
