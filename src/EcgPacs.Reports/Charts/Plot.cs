using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>The inside of one panel of a chart: grid, phases, marks and series.</summary>
internal sealed class Plot(Scale x, Scale y, double width, double height)
{
    private static readonly Colour ExerciseShade = new(0xEDF2F7);
    private static readonly Pen GridPen = new(Colour.Hairline, 0.35);
    private static readonly Pen AxisPen = new(Colour.Muted.Tint(0.7), 0.5);
    private static readonly Pen MarkPen = new(Colour.Muted, 0.5, [2, 2]);

    public double X(double value) => width * x.Share(value);

    public double Y(double value) => height * (1 - y.Share(value));

    /// <param name="namesMarks">False for all but the first of many panels.</param>
    public Picture Draw(Chart chart, Panel panel, SeriesLooks looks, ExercisePhases? phases, bool namesMarks)
    {
        var picture = new Picture(width, height);
        DrawBands(picture, chart, phases);
        foreach (var series in panel.Series.Where(series => series.Style == SeriesStyle.Area))
        {
            looks.Draw(picture, series, Points(series));
        }

        DrawGrid(picture, chart, phases);
        DrawBars(picture, [.. panel.Series.Where(series => series.Style == SeriesStyle.Bars)], looks);
        foreach (var series in panel.Series.Where(series => series.Style is not (SeriesStyle.Area or SeriesStyle.Bars)))
        {
            looks.Draw(picture, series, Points(series));
        }

        if (namesMarks)
        {
            NameMarks(picture, chart);
        }

        picture.Add(new PlotArea(width, height, x.From, x.To));
        return picture;
    }

    /// <summary>The names of the phases, each over its stretch of the time axis.</summary>
    public void NamePhases(Picture picture, ExercisePhases phases, string stressName, double left, double baseline)
    {
        var end = phases.RecoveryStartSeconds ?? x.To;
        var secondBout = phases.SecondBoutSeconds ?? x.To;
        (string Name, double From, double To)[] spans =
        [
            ("Rest", x.From, phases.ExerciseStartSeconds),
            (stressName, phases.ExerciseStartSeconds, end),
            ("Recovery", end, secondBout),
            ("Second bout", secondBout, x.To),
        ];
        var wideEnough = spans.Where(span => X(span.To) - X(span.From) > TextStyle.Tiny.Width(span.Name) - 6);
        foreach (var (name, from, to) in wideEnough)
        {
            picture.Text(name, left + ((X(from) + X(to)) / 2), baseline, TextStyle.Tiny, Align.Centre);
        }
    }

    /// <summary>A tick at the start of each stage, and its name or number; nothing if they are too close.</summary>
    public Picture Stages(TestClock clock)
    {
        const string Stage = "stage ";
        const double MinStageWidth = 9;
        var picture = new Picture(width);
        var ends = clock.Parts.Skip(1).Select(part => part.StartSeconds).Append(x.To);
        var stages = clock.Parts.Zip(ends, (part, end) => (part.Name, Left: X(part.StartSeconds), Right: X(end)))
            .Where(part => part.Name.StartsWith(Stage, StringComparison.Ordinal))
            .ToList();
        var usualWidth = stages.Sum(stage => stage.Right - stage.Left) / Math.Max(1, stages.Count);
        foreach (var (name, left, right) in usualWidth >= MinStageWidth ? stages : [])
        {
            var room = right - left - 2;
            var label = TextStyle.Tiny.Width(name) <= room ? name : name[Stage.Length..];
            picture.Line(left, 0, left, TextStyle.Tiny.LineHeight, AxisPen);
            picture.Text(TextStyle.Tiny.Width(label) <= room ? label : "", left + 2, 6.5, TextStyle.Tiny);
        }

        return picture;
    }

    private Point[] Points(Series series)
    {
        var points = new Point[series.X.Count];
        for (var i = 0; i < points.Length; i++)
        {
            points[i] = new(X(series.X[i]), Y(series.Y[i]));
        }

        return points;
    }

    private void DrawBands(Picture picture, Chart chart, ExercisePhases? phases)
    {
        if (phases is not null)
        {
            var start = X(phases.ExerciseStartSeconds);
            picture.Box(start, 0, X(phases.RecoveryStartSeconds ?? x.To) - start, height, ExerciseShade);
        }

        // Neighbouring bands alternate in shade, so that their border shows.
        foreach (var (index, band) in chart.X.Marks.Where(mark => mark.To is not null).Index())
        {
            picture.Box(X(band.Value), 0, X(band.To!.Value) - X(band.Value), height, Shade(index));
        }

        foreach (var (index, band) in chart.Y.Marks.Where(mark => mark.To is not null).Index())
        {
            picture.Box(0, Y(band.Value), width, Y(band.To!.Value) - Y(band.Value), Shade(index));
        }

        static Colour Shade(int index) => Colour.Navy.Tint(index % 2 == 0 ? 0.11 : 0.04);
    }

    private void DrawGrid(Picture picture, Chart chart, ExercisePhases? phases)
    {
        picture.Add(new Strokes([.. y.Ticks.Select(tick => Across(tick.Value))], GridPen));
        var ticks = x.Ticks.Select(tick => new Point[] { new(X(tick.Value), height), new(X(tick.Value), height + 2) });
        picture.Add(new Strokes([Across(y.From), Across(y.To >= 0 ? Math.Max(0, y.From) : y.From), .. ticks], AxisPen));
        picture.Add(new Strokes(
            [
                .. chart.X.Marks.Where(mark => mark.To is null).Select(mark => Down(mark.Value)),
                .. chart.Y.Marks.Where(mark => mark is { To: null, Value: not 0 }).Select(mark => Across(mark.Value)),
            ],
            MarkPen));
        if (phases is not null && phases.PeakSeconds >= x.From && phases.PeakSeconds <= x.To)
        {
            picture.Line(Down(phases.PeakSeconds), AxisPen);
        }

        Point[] Across(double value) => [new(0, Y(value)), new(width, Y(value))];

        Point[] Down(double value) => [new(X(value), 0), new(X(value), height)];
    }

    private void DrawBars(Picture picture, List<Series> bars, SeriesLooks looks)
    {
        const double MaxGroupWidth = 28;
        var names = bars.Select(series => series.Name).Distinct().ToList();
        var places = bars.SelectMany(series => series.X).Select(X).Distinct().Order().ToList();
        var spacing = places.Zip(places.Skip(1), (left, right) => right - left).DefaultIfEmpty(width).Min();
        var groupWidth = Math.Clamp(spacing * 0.72, 0.5, MaxGroupWidth);
        foreach (var series in bars)
        {
            var offset = groupWidth * (((double)names.IndexOf(series.Name) / names.Count) - 0.5);
            foreach (var top in Thinning.Line(Points(series)))
            {
                picture.Box(
                    top.X + offset, top.Y, groupWidth / names.Count, Y(0) - top.Y, looks.ColourOf(series).Tint(0.85));
            }
        }
    }

    private void NameMarks(Picture picture, Chart chart)
    {
        var style = TextStyle.Tiny;
        foreach (var mark in chart.X.Marks)
        {
            var (from, to) = (X(mark.Value), X(mark.To ?? mark.Value));
            var (at, align) = mark.To is not null ? ((from + to) / 2, Align.Centre)
                : from + 2 + style.Width(mark.Label) < width ? (from + 2, Align.Left)
                : (from - 2, Align.Right);
            picture.Text(mark.Label, at, mark.To is null ? height - 3 : style.Baseline, style, align, width / 2);
        }

        foreach (var mark in chart.Y.Marks)
        {
            var top = Math.Min(Y(mark.Value), Y(mark.To ?? mark.Value));
            var isUnder =
                mark.To is not null || top < style.LineHeight || (mark.Value < 0 && top < height - style.LineHeight);
            picture.Text(mark.Label, 3, isUnder ? top + style.Baseline + 0.5 : top - 2.2, style, Align.Left, width - 6);
        }
    }
}
