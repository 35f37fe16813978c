using System.Globalization;
using EcgPacs.Sdk;

namespace EcgPacs.Validation;

/// <summary>
/// A maximal cycle test of exercise-actes. The database has RR intervals and no waveform, so a plain complex is drawn
/// at each real beat time. Where the intervals are missing the lead is flat.
/// </summary>
/// <param name="Name">The subject's number.</param>
/// <param name="Rows">Its lines of the database, in time order.</param>
internal sealed record CycleTest(string Name, IReadOnlyList<CycleTest.Row> Rows)
{
    private const double RateHz = 250;

    /// <summary>When the ergometer's power first rises above 0, in the drawn lead.</summary>
    public double LoadStartSeconds => Rows.First(row => row.Watts > 0).Seconds - OriginSeconds;

    /// <summary>When it leaves its highest step.</summary>
    public double LoadEndSeconds => Rows.MaxBy(row => (row.Watts, row.Seconds))!.Seconds - OriginSeconds;

    private double OriginSeconds => Rows[0].Seconds - 0.5;

    public static IEnumerable<CycleTest> All() =>
        File.ReadLines(PublicData.PathOf("exercise-actes", "test_measure.csv"))
        .Skip(1)
        .Select(line => line.Split(','))
        .GroupBy(
            cells => cells[0],
            cells => new Row(Number(cells[1]), cells[2].Length > 0 ? Number(cells[2]) : null, Number(cells[4])))
        .Select(subject => new CycleTest(subject.Key, [.. subject]));

    public Recording Draw()
    {
        var origin = OriginSeconds;
        var samples = new float[(int)((Rows[^1].Seconds - origin + 0.5) * RateHz)];
        foreach (var centre in Rows.Where(row => row.RrMs > 0).Select(row => (row.Seconds - origin) * RateHz))
        {
            for (var index = (int)centre - 20; index < centre + 80; index++)
            {
                var ms = (index - centre) * 1000 / RateHz;
                samples[index] +=
                    (float)(1200 * Bell(ms / 10) - 300 * Bell((ms - 25) / 8) + 250 * Bell((ms - 190) / 35));
            }
        }

        return new Recording(RateHz, [new Lead("ECG")], [new Segment(0, [samples])]);

        static double Bell(double deviations) => Math.Exp(-deviations * deviations / 2);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    internal sealed record Row(double Seconds, double? RrMs, double Watts);
}
