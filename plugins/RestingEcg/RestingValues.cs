using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.RestingEcg;

/// <summary>The numbers of the resting beat.</summary>
internal sealed class RestingValues(AnalysisContext context, RestingReading reading)
{
    private const int MaxLeadColumns = 18;

    /// <summary>An adult's limits of normal in ms; that of the QRS complex is the AHA/ACCF/HRS's of 2009.</summary>
    private const double ShortestPrMs = 120, LongestPrMs = 200, LongestQrsMs = 110;

    /// <summary>The normal axis of an adult in degrees, from the same statement.</summary>
    private const double LeftmostDegrees = -30, RightmostDegrees = 90;

    private static readonly (string Id, string Point, int AfterJMs)[] StPoints =
        [("st-level-j", "J", 0), ("st-level-j60", "J + 60 ms", 60), ("st-level", "J + 80 ms", 80)];

    /// <summary>That of the exercise test, so that its report has one resting rate.</summary>
    private double? Rate => context.Rhythm.Phases?.RestBeatsPerMinute ?? reading.BeatsPerMinute;

    private double? RrSeconds => 60 / Rate;

    private double? FridericiaMs => RrSeconds is { } rr ? reading.QtMs / Math.Cbrt(rr) : null;

    private double? BazettMs => RrSeconds is { } rr ? reading.QtMs / Math.Sqrt(rr) : null;

    private bool IsCalibrated => context.Recording.CalibrationProblem is null;

    public string Summary()
    {
        (double? Value, string Text)[] parts =
        [
            (Rate, Invariant($"{Rate:0}/min")),
            (reading.PrMs, Invariant($"PR {reading.PrMs:0} ms")),
            (reading.QrsMs, Invariant($"QRS {reading.QrsMs:0} ms")),
            (FridericiaMs, Invariant($"QTc {FridericiaMs:0} ms")),
            (reading.AxisDegrees, Invariant($"axis {reading.AxisDegrees:0;-0;0}°")),
        ];
        return string.Join(", ", parts.Where(part => part.Value is not null).Select(part => part.Text));
    }

    public IEnumerable<Measurement> Intervals() => new[]
    {
        Interval("heart-rate", "Heart rate at rest", Rate, "/min"),
        Interval("pr-interval", "PR interval", reading.PrMs, "ms", ShortestPrMs, LongestPrMs),
        Interval("qrs-duration", "QRS duration", reading.QrsMs, "ms", high: LongestQrsMs),
        Interval("qt-interval", "QT interval", reading.QtMs, "ms"),
        Interval("qtc-interval", "QTc (Fridericia)", FridericiaMs, "ms"),
        Interval("qtc-bazett", "QTc (Bazett)", BazettMs, "ms"),
        Interval("qrs-axis", "QRS axis", reading.AxisDegrees, "deg", LeftmostDegrees, RightmostDegrees),
    }.OfType<Measurement>();

    public IEnumerable<Measurement> Voltages()
    {
        if (reading.Hypertrophy?.SokolowLyonMicrovolts is { } sokolowLyon)
        {
            yield return new("sokolow-lyon-voltage", "Sokolow-Lyon voltage", sokolowLyon, "uV");
        }

        if (reading.Hypertrophy?.CornellMicrovolts is { } cornell)
        {
            yield return new("cornell-voltage", "Cornell voltage", cornell, "uV");
        }
    }

    public IEnumerable<Measurement> StLevels()
    {
        foreach (var (id, point, afterJMs) in StPoints)
        {
            foreach (var (index, lead) in context.Recording.Leads.Index())
            {
                if (IsCalibrated && reading.StMicrovolts(index, afterJMs) is { } level)
                {
                    yield return new(id, $"Resting ST level at {point}", level, "uV")
                    {
                        Lead = lead.Name,
                        Prominence = Prominence.Tabulated,
                    };
                }
            }
        }
    }

    public IEnumerable<Table> Tables()
    {
        if (!IsCalibrated)
        {
            yield break;
        }

        var names = context.Recording.Leads.Take(MaxLeadColumns).Select(lead => lead.Name).ToList();
        IEnumerable<string> Cells(int afterJMs) => names.Select((_, lead) =>
            reading.StMicrovolts(lead, afterJMs) is { } level ? StText.Level(level) : "");
        yield return new Table(
            $"Resting ST level ({StText.Unit})",
            ["At", .. names],
            [.. StPoints.Select(point => (string[])[point.Point, .. Cells(point.AfterJMs)])])
        {
            Note = "Against the PQ level; elevation is positive. An empty cell was too noisy or had no signal.",
        };
    }

    /// <summary>In whole units, as the limits are. The first page of an exercise test has other key values.</summary>
    private Measurement? Interval(
        string id, string name, double? value, string unit, double? low = null, double? high = null) =>
        value is not { } known ? null : new(id, name, Math.Round(known), unit)
        {
            NormalLow = low,
            NormalHigh = high,
            Prominence = context.Rhythm.Phases is null ? Prominence.Key : Prominence.Normal,
        };
}
