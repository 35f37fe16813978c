using System.Globalization;
using EcgPacs.Sdk;

namespace EcgPacs.Validation;

/// <summary>
/// A maximal cycle test of exercise-actes. The database has RR intervals and no waveform, so a plain complex is drawn
/// at each real beat time. Where the intervals are missing the lead is flat.
/// </summary>
/// <param name="Name">The subject's number.</param>
/// <param name="Recording">The drawn lead.</param>
/// <param name="LoadStartSeconds">When the ergometer's power first rises above 0.</param>
/// <param name="LoadEndSeconds">When it leaves its highest step.</param>
internal sealed record CycleTest(string Name, Recording Recording, double LoadStartSeconds, double LoadEndSeconds)
{
    private const double RateHz = 250;

    public static IEnumerable<CycleTest> All() =>
        File.ReadLines(PublicData.PathOf("exercise-actes", "test_measure.csv"))
        .Skip(1)
        .Select(line => line.Split(','))
        .GroupBy(cells => cells[0], cells => new Row(Number(cells[1]), cells[2].Length > 0, Number(cells[4])))
        .Select(subject => Of(subject.Key, [.. subject]));

    private static CycleTest Of(string name, Row[] rows)
    {
        var origin = rows[0].Seconds - 0.5;
        var samples = new float[(int)((rows[^1].Seconds - origin + 0.5) * RateHz)];
        foreach (var centre in rows.Where(row => row.HasBeat).Select(row => (row.Seconds - origin) * RateHz))
        {
            for (var index = (int)centre - 20; index < centre + 80; index++)
            {
                var ms = (index - centre) * 1000 / RateHz;
                samples[index] +=
                    (float)(1200 * Bell(ms / 10) - 300 * Bell((ms - 25) / 8) + 250 * Bell((ms - 190) / 35));
            }
        }

        var highest = rows.Max(row => row.Watts);
        return new CycleTest(
            name,
            new Recording(RateHz, [new Lead("ECG")], [new Segment(0, [samples])]),
            rows.First(row => row.Watts > 0).Seconds - origin,
            rows.Last(row => row.Watts == highest).Seconds - origin);

        static double Bell(double deviations) => Math.Exp(-deviations * deviations / 2);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Row(double Seconds, bool HasBeat, double Watts);
}
