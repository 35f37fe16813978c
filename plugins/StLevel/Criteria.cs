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
internal sealed record Criteria(StPlacement Points, double LimitMicrovolts, double HorizontalMicrovoltsPerSecond)
{
    private const string PointMs = nameof(PointMs);
    private const string FastPointMs = nameof(FastPointMs);
    private const string FastAboveBeatsPerMinute = nameof(FastAboveBeatsPerMinute);

    /// <summary>This long after J the S wave is over, and the T wave has not begun at any rate.</summary>
    private const double EarlyPointSeconds = 0.03;

    /// <summary>The J point is read in a narrow window that starts there, clear of the S wave.</summary>
    private const double JWindowSeconds = 0.01;

    public static IReadOnlyDictionary<string, string> Defaults { get; } = new Dictionary<string, string>
    {
        [PointMs] = "80",
        [FastPointMs] = "60",
        [FastAboveBeatsPerMinute] = "130",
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

        var rule = new StPointRule(
            Setting(PointMs, 40, 120), Setting(FastPointMs, 40, 120), Setting(FastAboveBeatsPerMinute, 0, 300));
        return new Criteria(
            new StPlacement(context, rule),
            Setting(nameof(LimitMicrovolts), 50, 500),
            Setting(nameof(HorizontalMicrovoltsPerSecond), 0, 2000));
    }

    /// <summary>A change from twice the limit is marked, and raises an alert even where it cannot decide.</summary>
    public double MarkedMicrovolts => 2 * LimitMicrovolts;

    public string PointText => Points.Rule is var (ms, fastMs, fastAbove) && ms != fastMs
        ? Invariant($"J + {ms} ms (J + {fastMs} ms above {fastAbove}/min)")
        : Invariant($"J + {Points.Rule.AfterJMs} ms");

    /// <summary>The start of the segment, timed from the J point of rest, which later noise cannot move.</summary>
    public Probe EarlyLevel(NormalBeat beat) => new(
        Points.IsoelectricSeconds(beat), Points.RestingJSeconds(beat) + EarlyPointSeconds, StPlacement.WindowSeconds);

    /// <summary>The J point itself, timed in the same way.</summary>
    public Probe JLevel(NormalBeat beat) =>
        new(Points.IsoelectricSeconds(beat), Points.RestingJSeconds(beat) + JWindowSeconds / 2, JWindowSeconds);

    public Shape ShapeOf(double microvoltsPerSecond) =>
        microvoltsPerSecond > HorizontalMicrovoltsPerSecond ? Shape.Upsloping
        : microvoltsPerSecond < -HorizontalMicrovoltsPerSecond ? Shape.Downsloping
        : Shape.Horizontal;
}
