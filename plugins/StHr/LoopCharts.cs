using EcgPacs.Sdk;

namespace EcgPacs.Plugins.StHr;

/// <summary>The ST/HR diagrams of Bailón 2002, figures 2 and 4.</summary>
internal static class LoopCharts
{
    private const int MaxPanels = 18;
    private const int MaxDots = 600;

    private static readonly Axis Rate = new("Heart rate", "/min");
    private static readonly Axis Depression = new("ST depression", "uV")
    {
        Minimum = -50,
        Maximum = 100,
        Marks = [new(0, "")],
    };

    public static Chart Cleaned(List<LeadLoop> leads, LoopSpan? span, string stressName) => new(
        "ST/HR loops",
        Rate,
        Depression,
        [.. leads.Take(MaxPanels).Select(lead => new Panel(
            lead.Name, [.. Area(lead, span), .. Limbs(lead, stressName)])
        {
            Note = lead.Hysteresis is null ? null : $"{LoopReport.Millivolts(lead.Hysteresis)} mV",
        })])
    {
        Note = "Depression is upward. The hysteresis is the mean height of the shaded area: positive, the ischemic "
            + $"direction, when recovery lies above {stressName} and the loop turns anticlockwise.",
    };

    public static Chart BeforeAndAfter(LeadLoop lead, string stressName)
    {
        var beats = lead.Unprocessed.ToList();
        var shown = beats.Chunk(beats.Count / MaxDots + 1).Select(few => few[0]).ToList();
        var dots = Draw(
            "Single beats", SeriesStyle.Dots, shown.ConvertAll(one => (one.Beat.BeatsPerMinute, -one.Microvolts)));
        return new Chart(
            $"ST/HR diagram of {lead.Name}, before and after cleaning",
            Rate,
            Depression,
            [new("Before", [dots]), new("After", [.. Limbs(lead, stressName)])]);
    }

    private static IEnumerable<Series> Limbs(LeadLoop lead, string stressName)
    {
        var name = char.ToUpperInvariant(stressName[0]) + stressName[1..];
        yield return Draw(
            name, SeriesStyle.DirectedLine, [.. lead.Exercise.Points.Select(point => (point.X, point.Y))]);
        if (lead.Recovery is { } recovery)
        {
            yield return Draw("Recovery", SeriesStyle.DirectedLine,
                [.. recovery.Points.Reverse().Select(point => (point.X, point.Y))]);
        }
    }

    private static IEnumerable<Series> Area(LeadLoop lead, LoopSpan? span)
    {
        if (lead is { Hysteresis: not null, Recovery: { } recovery } && span is var (low, high, _, _))
        {
            yield return Draw("", SeriesStyle.Area,
                [.. lead.Exercise.Between(low, high), .. Enumerable.Reverse(recovery.Between(low, high))]);
        }
    }

    private static Series Draw(string name, SeriesStyle style, List<(double X, double Y)> points) =>
        new(name, points.ConvertAll(point => point.X), points.ConvertAll(point => point.Y)) { Style = style };
}
