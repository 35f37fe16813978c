namespace EcgPacs.Validation.St;

/// <summary>The course of an 11-minute test, with one of the four hysteresis values of Bailón 2002, figure 4.</summary>
internal sealed record LoopPattern(double HysteresisMicrovolts, double PeakDepressionMicrovolts)
{
    public const double EndSeconds = 660, PeakSeconds = 450;

    private const double RestSeconds = 30;
    private const double RestRate = 75, PeakRate = 160, LastingRate = 90, RecoveryTimeConstantSeconds = 100;

    public static IReadOnlyList<LoopPattern> All { get; } =
        [new(-281, 400), new(118, 150), new(-83, 120), new(73, 250)];

    /// <summary>In beats a minute, before its variation from beat to beat.</summary>
    public static double Rate(double seconds) => seconds <= PeakSeconds
        ? double.Lerp(RestRate, PeakRate, Math.Max(0, seconds - RestSeconds) / (PeakSeconds - RestSeconds))
        : double.Lerp(LastingRate, PeakRate, Math.Exp((PeakSeconds - seconds) / RecoveryTimeConstantSeconds));

    /// <summary>The beat times in seconds, with a respiratory arrhythmia of 1 %.</summary>
    public static List<double> Beats()
    {
        List<double> beats = [];
        for (var time = 1.0; time < EndSeconds - 1; time += 60 / Rate(time) * (1 + 0.01 * Math.Sin(1.7 * time)))
        {
            beats.Add(time);
        }

        return beats;
    }

    /// <summary>A parabola over the rate, plus in recovery a quarter sine whose mean is the hysteresis.</summary>
    public double DepressionMicrovolts(double seconds)
    {
        var rate = Rate(seconds);
        var exercise = PeakDepressionMicrovolts * Math.Pow((rate - RestRate) / (PeakRate - RestRate), 2);
        var recovered = seconds <= PeakSeconds ? 0 : (PeakRate - rate) / (PeakRate - Rate(PeakSeconds + 180));
        return exercise + HysteresisMicrovolts * Math.PI / 2 * Math.Sin(Math.PI / 2 * recovered);
    }
}
