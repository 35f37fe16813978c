namespace EcgPacs.Testing;

/// <summary>The noise of a simulated test, as RMS in a chest lead. The defaults are a clean test.</summary>
public sealed record Noise
{
    /// <summary>No noise at all.</summary>
    public static Noise None { get; } = new() { MuscleMicrovolts = 0, WanderMicrovolts = 0 };

    /// <summary>Muscle noise at rest in µV, mostly from 10 to 150 Hz; 0 or more.</summary>
    public double MuscleMicrovolts { get; init; } = 5;

    /// <summary>Baseline wander at rest in µV, from 0.05 to 0.45 Hz; 0 or more.</summary>
    public double WanderMicrovolts { get; init; } = 25;

    /// <summary>Mains hum in µV, with a third harmonic a tenth as large; 0 or more. It ignores the effort.</summary>
    public double MainsMicrovolts { get; init; }

    /// <summary>The mains frequency in Hz.</summary>
    public double MainsHz { get; init; } = 50;

    /// <summary>How many times larger muscle noise and wander are at the peak than at rest; 0 or more.</summary>
    public double PeakFactor { get; init; } = 3;
}
