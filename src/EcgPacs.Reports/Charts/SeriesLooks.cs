using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>
/// Gives each name in a chart a colour, and a dash and a marker that tell it apart in grey, and draws it.
/// </summary>
internal sealed class SeriesLooks
{
    private const double DotDiameter = 1.3;
    private const double ArrowSpacing = 48;
    private const int FewMarkers = 30;

    private static readonly Colour[] Colours =
        [Colour.Navy, new(0xC8501E), new(0x1F8A70), new(0x7A4FA3), new(0xB08900), new(0x3E8FD0), Colour.Ink];

    private static readonly double[]?[] Dashes = [null, [3, 1.8], [0.4, 1.7], [5, 1.8, 0.4, 1.8], [7, 2]];

    /// <summary>The corners of each marker: a circle, a square, a triangle.</summary>
    private static readonly int[] MarkerCorners = [12, 4, 3];

    private readonly Dictionary<string, int> places;
    private readonly string? background;

    public SeriesLooks(Chart chart)
    {
        // Lines get the strongest colours, ahead of the dots and areas behind them.
        var ordered = chart.Panels.SelectMany(panel => panel.Series)
            .OrderBy(series =>
                series.Style switch { SeriesStyle.Dots or SeriesStyle.Area => 2, SeriesStyle.Markers => 1, _ => 0 })
            .DistinctBy(series => series.Name)
            .ToList();
        places = ordered.Index().ToDictionary(one => one.Item.Name, one => one.Index);
        background = ordered.Find(series => series.Style is SeriesStyle.Dots or SeriesStyle.Area)?.Name;
        Legend = [.. ordered.Where(series => series.Name != "")];
    }

    /// <summary>One series for each name.</summary>
    public IReadOnlyList<Series> Legend { get; }

    /// <summary>The first set of dots or area with a name of its own is grey: it is background.</summary>
    public Colour ColourOf(Series series) =>
        series.Name == background ? Colour.Muted : Colours[places[series.Name] % Colours.Length];

    /// <summary>Draws any style but bars, whose width depends on their neighbours.</summary>
    public void Draw(Picture picture, Series series, Point[] points)
    {
        var (index, colour) = (places[series.Name], ColourOf(series));
        var pen = new Pen(colour, 0.9, Dashes[index % Dashes.Length]);
        switch (series.Style)
        {
            case var _ when points.Length == 0:
                break;
            case SeriesStyle.Dots:
                var dots = Thinning.Dots(points, DotDiameter).Select(point => new[] { point });
                picture.Add(new Strokes([.. dots], new Pen(colour.Tint(0.55), DotDiameter)));
                break;
            case SeriesStyle.Area:
                picture.Add(new Fill(Thinning.Line(points), colour.Tint(0.2)));
                break;
            case SeriesStyle.Markers:
                var size = points.Length > FewMarkers ? 0.55 : 1;
                foreach (var point in Thinning.Dots(points, 1))
                {
                    picture.Add(new Fill(Marker(point, index, size), colour));
                }

                break;
            case var _ when points.Max(point => Distance(point, points[0])) < 5:
                // A short strip in a long test would be a speck.
                picture.Line(Thinning.Line(points), new Pen(colour, 2));
                break;
            default:
                picture.Line(Thinning.Line(points), pen);
                if (series.Style == SeriesStyle.DirectedLine)
                {
                    DrawArrows(picture, points, colour);
                }

                break;
        }
    }

    public void DrawSwatch(Picture picture, Series series, double x, double y, double width)
    {
        switch (series.Style)
        {
            case SeriesStyle.Area or SeriesStyle.Bars:
                picture.Box(x, y - 2.5, width, 5, ColourOf(series).Tint(series.Style == SeriesStyle.Area ? 0.2 : 0.85));
                break;
            case SeriesStyle.Markers:
                Draw(picture, series, [new(x + (width / 2), y)]);
                break;
            case SeriesStyle.Dots:
                Draw(picture, series, [new(x + 3, y + 1), new(x + 6, y - 1), new(x + 9, y + 1)]);
                break;
            default:
                Draw(picture, series with { Style = SeriesStyle.Line }, [new(x, y), new(x + width, y)]);
                break;
        }
    }

    private static Point[] Marker(Point centre, int index, double size)
    {
        var corners = MarkerCorners[index % MarkerCorners.Length];
        var radius = size * (corners > 4 ? 1.9 : 2.5);
        return [.. Enumerable.Range(0, corners).Select(corner => Math.Tau * corner / corners)
            .Select(angle => new Point(centre.X + (radius * Math.Sin(angle)), centre.Y - (radius * Math.Cos(angle))))];
    }

    /// <summary>Arrowheads along a coarse copy of the line, so that they follow its course and not its noise.</summary>
    private static void DrawArrows(Picture picture, Point[] points, Colour colour)
    {
        const double MinStep = 4;
        List<(Point From, Point To)> steps = [];
        var last = points[0];
        foreach (var point in points.Where(point => Distance(point, last) >= MinStep))
        {
            steps.Add((last, point));
            last = point;
        }

        var count = Math.Clamp((int)(steps.Sum(step => Distance(step.From, step.To)) / ArrowSpacing), 1, 4);
        var arrows = Enumerable.Range(0, count).Select(arrow => (int)((arrow + 0.5) * steps.Count / count));
        foreach (var index in arrows.Distinct())
        {
            var (from, to) = steps[index];
            var (dx, dy) = ((to.X - from.X) / Distance(from, to), (to.Y - from.Y) / Distance(from, to));
            var (x, y) = ((from.X + to.X) / 2, (from.Y + to.Y) / 2);
            picture.Add(new Fill([At(3, 0), At(-2.2, 2.1), At(-2.2, -2.1)], colour));

            Point At(double along, double across) =>
                new(x + (along * dx) - (across * dy), y + (along * dy) + (across * dx));
        }
    }

    private static double Distance(Point a, Point b) => double.Hypot(a.X - b.X, a.Y - b.Y);
}
