using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>Lays out a chart: title, legend, and a grid of panels on shared axes.</summary>
internal sealed class ChartLayout
{
    private const int MaxRowsOnPage = 5;
    private const int MaxLegendEntries = 30;
    private const double ColumnGap = 12;
    private const double PanelHeadHeight = 13;
    private const double AxisTitleWidth = 12;

    /// <summary>Room for "−250", so that the plots of most charts line up.</summary>
    private const double MinTickWidth = 16;

    private readonly Chart chart;
    private readonly ExercisePhases? phases;
    private readonly SeriesLooks looks;
    private readonly Scale x;
    private readonly Scale y;
    private readonly Plot plot;
    private readonly int columns;
    private readonly double width;
    private readonly double left;
    private readonly double plotWidth;
    private readonly double plotHeight;

    /// <param name="plotHeight">The height of each panel's plot; by default one that suits its width.</param>
    public ChartLayout(Chart chart, ExercisePhases? phases, double width, double? plotHeight = null)
    {
        var (count, series) = (chart.Panels.Count, chart.Panels.SelectMany(panel => panel.Series).ToList());
        var bars = series.Where(one => one.Style == SeriesStyle.Bars).ToList();
        (this.chart, this.width, looks) = (chart, width, new SeriesLooks(chart));
        var wanted = count switch { <= 3 => count, 4 => 2, 5 or 6 or 9 => 3, _ => 4 };
        columns = Math.Max(1, Math.Min((int)(width / 110), wanted));
        this.plotHeight = plotHeight ?? Math.Clamp(width / columns * 0.52, 55, 120);
        y = new Scale(
            chart.Y, series.SelectMany(one => one.Y).Concat(bars.Select(_ => 0.0)), this.plotHeight / 13, true);
        left = AxisTitleWidth + 4 + Math.Max(MinTickWidth, y.Ticks.Max(tick => TextStyle.Tiny.Width(tick.Text)));
        plotWidth = (width - left - 4 - (ColumnGap * (columns - 1))) / columns;
        x = new Scale(chart.X, series.SelectMany(one => one.X).Concat(RoomForBars(bars)), plotWidth / 24, false);
        this.phases = x.IsTime ? phases : null;
        plot = new Plot(x, y, plotWidth, this.plotHeight);
    }

    /// <summary>Names the phases and marks the stages on a time axis.</summary>
    public TestClock? Clock { get; init; }

    /// <summary>The chart without its note: one picture, or one for each page if it has very many panels.</summary>
    public IEnumerable<Picture> Parts() => InRows().Chunk(columns * MaxRowsOnPage).Select(Part);

    /// <summary>All panels and the note in one picture.</summary>
    public Picture Whole()
    {
        var picture = Part([.. InRows()]);
        picture.Paragraph(chart.Note ?? "", 0, picture.Height + 1, width, TextStyle.Small);
        return picture;
    }

    /// <summary>
    /// The twelve standard leads run down the columns, as on an ECG. Other panels run along the rows.
    /// </summary>
    private IEnumerable<Panel> InRows() =>
        columns == 4 && chart.Panels.Take(12).Select(panel => panel.Title).SequenceEqual(Lead.StandardNames)
            ? chart.Panels.Index().OrderBy(one => one.Index < 12 ? one.Index % 3 : 3).Select(one => one.Item)
            : chart.Panels;

    private static IEnumerable<double> RoomForBars(List<Series> bars)
    {
        var places = bars.SelectMany(series => series.X).Distinct().Order().ToList();
        var margin = places.Count > 1 ? 0.6 * (places[^1] - places[0]) / (places.Count - 1) : 1;
        return places.Count > 0 ? [places[0] - margin, places[^1] + margin] : [];
    }

    private Picture Part(Panel[] panels)
    {
        var picture = Head();
        var top = picture.Height;
        foreach (var (index, panel) in panels.Index())
        {
            var (row, column) = Math.DivRem(index, columns);
            var at = new Point(
                left + (column * (plotWidth + ColumnGap)),
                top + PanelHeadHeight + (row * (plotHeight + PanelHeadHeight + 5)));
            DrawPanelHead(picture, panel, at);
            var namesMarks = index == 0 || panels.Length <= 3;
            picture.Place(plot.Draw(chart, panel, looks, phases, namesMarks), at.X, at.Y);
            if (x.IsTime && Clock is not null && panels.Length <= 3)
            {
                picture.Place(plot.Stages(Clock), at.X, at.Y);
            }

            foreach (var (value, text) in column == 0 ? y.Ticks : [])
            {
                picture.Text(text, at.X - 3, at.Y + plot.Y(value) + 2.2, TextStyle.Tiny, Align.Right);
            }

            foreach (var (value, text) in index + columns >= panels.Length ? x.Ticks : [])
            {
                picture.Text(text, at.X + plot.X(value), at.Y + plotHeight + 9.5, TextStyle.Tiny, Align.Centre);
            }

            picture.Height = at.Y + plotHeight;
        }

        var (middle, style) = ((top + PanelHeadHeight + picture.Height) / 2, TextStyle.Small);
        picture.Add(
            new Label(style.Fit(y.Title, picture.Height - top + 20), new(7, middle), style, Align.Centre, true));
        picture.Text(x.Title, (left + width) / 2, picture.Height + 19.5, style, Align.Centre, width - left);
        picture.Height += 22;
        return picture;
    }

    /// <summary>The title, with the legend beside it if there is room and under it if not.</summary>
    private Picture Head()
    {
        const double Swatch = 13;
        var (head, style) = (new Picture(width), TextStyle.Small);
        head.Paragraph(chart.Title, 0, 0, width, TextStyle.Strong, maxLines: 2);
        var entries = looks.Legend.Take(MaxLegendEntries)
            .Select(series => (Series: series, Width: Swatch + 11 + Math.Min(style.Width(series.Name), width - 30)))
            .ToList();
        var start = width + 8 - entries.Sum(entry => entry.Width);
        var at = start > TextStyle.Strong.Width(chart.Title) + 12
            ? new Point(start, TextStyle.Strong.Baseline)
            : new Point(0, head.Height + style.LineHeight);
        foreach (var (series, entryWidth) in entries)
        {
            at = at.X + entryWidth > width + 9 ? new(0, at.Y + style.LineHeight) : at;
            looks.DrawSwatch(head, series, at.X, at.Y - 2.4, Swatch);
            head.Text(series.Name, at.X + Swatch + 3, at.Y, style, Align.Left, width - 30);
            (at, head.Height) = (at with { X = at.X + entryWidth }, Math.Max(head.Height, at.Y + 2));
        }

        return head;
    }

    private void DrawPanelHead(Picture picture, Panel panel, Point at)
    {
        var baseline = at.Y - 3.5;
        if (panel is { Title: "", Note: null or "" } && phases is not null)
        {
            var stressName = Clock is null ? Wording.Exercise : Wording.Capitalised(Clock.StressName);
            plot.NamePhases(picture, phases, stressName, at.X, baseline);
        }

        var title = TextStyle.Small with { IsBold = true, Colour = Colour.Ink };
        var used =
            picture.Text(panel.Title, at.X, baseline, title, Align.Left, plotWidth * (panel.Note is null ? 1 : 0.65));
        var note = Quantities.WithMinusSigns(panel.Note ?? "");
        picture.Text(note, at.X + plotWidth, baseline, TextStyle.Tiny, Align.Right, plotWidth - used - 4);
    }
}
