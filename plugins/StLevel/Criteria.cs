using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The shapes of a depressed ST segment.</summary>
internal enum Shape
{
    Upsloping,
    Horizontal,
    Downsloping,
}

/// <summary>Where the ST segment is read, and what counts as abnormal. These are the plugin's settings.</summary>
internal sealed record Criteria(
    double PointMs,
    double FastPointMs,
    double FastAboveBeatsPerMinute,
    double LimitMicrovolts,
    double HorizontalMicrovoltsPerSecond)
{
    /// <summary>The slope is that of the chord from this long after J to the measuring point.</summary>
    private const double SlopeStartSeconds = 0.02;

    /// <summary>One cycle of 50 Hz, so that mains hum cancels.</summary>
    private const double WindowSeconds = 0.02;

    /// <summary>The PQ level is read from 30 to 10 ms before the QRS onset.</summary>
    private const double PqBeforeOnsetSeconds = 0.02;

    public static IReadOnlyDictionary<string, string> Defaults { get; } = new Dictionary<string, string>
    {
        [nameof(PointMs)] = "80",
        [nameof(FastPointMs)] = "60",
        [nameof(FastAboveBeatsPerMinute)] = "130",
        [nameof(LimitMicrovolts)] = "100",
        [nameof(HorizontalMicrovoltsPerSecond)] = "500",
    };

    public static Criteria From(AnalysisContext context)
    {
        double Setting(string name, double low, double high) =>
            context.NumberSetting(name) is var value && value >= low && value <= high
                ? value
                : throw new FormatException(
                    Invariant($"The setting {name} must be from {low} to {high}, but is {value}."));

        return new Criteria(
            Setting(nameof(PointMs), 40, 120),
            Setting(nameof(FastPointMs), 40, 120),
            Setting(nameof(FastAboveBeatsPerMinute), 0, 300),
            Setting(nameof(LimitMicrovolts), 50, 500),
            Setting(nameof(HorizontalMicrovoltsPerSecond), 0, 2000));
    }

    public string PointText => PointMs == FastPointMs
        ? Invariant($"J + {PointMs} ms")
        : Invariant($"J + {PointMs} ms (J + {FastPointMs} ms above {FastAboveBeatsPerMinute}/min)");

    public static Probe AgainstPq(NormalBeat beat, double pointSeconds, double widthSeconds = WindowSeconds) =>
        new(beat.OnsetSeconds - PqBeforeOnsetSeconds, pointSeconds, widthSeconds);

    public Probe Level(NormalBeat beat) => AgainstPq(beat, beat.OffsetSeconds + PointSeconds(beat.BeatsPerMinute));

    /// <summary>How far the segment rises along the chord that gives its slope.</summary>
    public Probe Rise(NormalBeat beat) =>
        new(beat.OffsetSeconds + SlopeStartSeconds, beat.OffsetSeconds + PointSeconds(beat.BeatsPerMinute),
            WindowSeconds);

    public double ChordSeconds(double beatsPerMinute) => PointSeconds(beatsPerMinute) - SlopeStartSeconds;

    public Shape ShapeOf(double microvoltsPerSecond) =>
        microvoltsPerSecond > HorizontalMicrovoltsPerSecond ? Shape.Upsloping
        : microvoltsPerSecond < -HorizontalMicrovoltsPerSecond ? Shape.Downsloping
        : Shape.Horizontal;

    private double PointSeconds(double beatsPerMinute) =>
        (beatsPerMinute > FastAboveBeatsPerMinute ? FastPointMs : PointMs) / 1000;
}
