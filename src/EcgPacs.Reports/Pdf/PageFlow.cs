using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>Stacks pictures down the pages, and starts a new page where one does not fit.</summary>
internal sealed class PageFlow(Paper paper)
{
    public const double Margin = 40;
    public const double Gap = 10;

    private const double TopMargin = 56;
    private const double BottomMargin = 46;
    private const double ContinuationHeight = 6;

    private readonly List<Picture> pages = [];
    private readonly List<(Picture Picture, double Gap)> waiting = [];
    private readonly (double Width, double Height) size = paper == Paper.Letter ? (612, 792) : (595, 842);
    private bool isLandscape;
    private bool needsPage = true;
    private string? section;
    private bool isSectionNew;
    private double y;

    public IReadOnlyList<Picture> Pages => pages;

    /// <summary>The width of the text. Pages lie on their side for ECG strips alone.</summary>
    public double Width => isLandscape ? StripLayout.Width : size.Width - (2 * Margin);

    public double PageRoom => (isLandscape ? size.Width : size.Height) - TopMargin - BottomMargin;

    public double RoomLeft => TopMargin + PageRoom - y - waiting.Sum(one => one.Gap + one.Picture.Height);

    public static double MarginOf(Picture page) =>
        page.Width > page.Height ? (page.Width - StripLayout.Width) / 2 : Margin;

    public static Picture Heading(string title, string? aside, double width)
    {
        var heading = new Picture(width);
        var used =
            heading.Text(aside ?? "", width, TextStyle.Heading.Baseline, TextStyle.Small, Align.Right, width * 0.6);
        heading.Height = heading.Paragraph(title, 0, 0, width - used - 8, TextStyle.Heading) + 1.5;
        heading.Line(0, heading.Height, width, heading.Height, new Pen(Colour.Navy.Tint(0.55), 0.5));
        return heading;
    }

    /// <summary>Starts the first page with a head of its own, in the place of the running one.</summary>
    public void Start(Picture head)
    {
        const double Top = 30;
        StartPage();
        pages[^1].Place(head, Margin, Top);
        y = Top + head.Height;
    }

    public void Break(bool toLandscape = false) => (needsPage, isLandscape) = (true, toLandscape);

    public void BreakUnlessRoomFor(double height) => needsPage |= RoomLeft < height;

    /// <summary>Adds a picture that stays on one page with the next.</summary>
    public void Keep(Picture picture, double gap = Gap) => waiting.Add((picture, gap));

    public void Add(Picture picture, double gap = Gap)
    {
        Keep(picture, gap);
        if (needsPage || (RoomLeft < 0))
        {
            StartPage();
            if (section is not null && !isSectionNew)
            {
                pages[^1].Text($"{section}, continued", Margin, TopMargin - 2, TextStyle.Small, maxWidth: Width);
                y += ContinuationHeight;
            }
        }

        foreach (var (next, space) in waiting)
        {
            y += y <= TopMargin + ContinuationHeight ? 0 : space;
            pages[^1].Place(next, MarginOf(pages[^1]), y);
            y += next.Height;
        }

        waiting.Clear();
        isSectionNew = false;
    }

    /// <param name="name">What the following pages call the section; by default its title.</param>
    public void AddHeading(string title, string? aside = null, string? name = null)
    {
        Keep(Heading(title, aside, Width), 16);
        (section, isSectionNew) = (name ?? title, true);
    }

    public void AddText(string? text, TextStyle style, double gap = 4)
    {
        foreach (var (index, words) in style.Wrap(text ?? "", Width).Index())
        {
            var line = new Picture(Width, style.LineHeight);
            line.Text(words, 0, style.Baseline, style);
            Add(line, index == 0 ? gap : 0);
        }
    }

    /// <summary>Adds figures, the last of which stays on one page with their note.</summary>
    public void AddFigure(IEnumerable<Picture> parts, string? note, double gap = Gap)
    {
        var all = parts.ToList();
        all.SkipLast(1).ToList().ForEach(part => Add(part, gap));
        var last = new Picture(Width);
        all.TakeLast(1).ToList().ForEach(part => last.Append(part));
        last.Paragraph(note ?? "", 0, last.Height + (note is null ? 0 : 3), Width, TextStyle.Small);
        Add(last, gap);
    }

    public void AddChart(Chart chart, ExercisePhases? phases, TestClock? clock = null) =>
        AddFigure(new ChartLayout(chart, phases, Width) { Clock = clock }.Parts(), chart.Note);

    /// <summary>A short table stays in one piece. A long one repeats its head on each page.</summary>
    public void AddTable(Table table)
    {
        var layout = new TableLayout(table, Width);
        var rows = table.Rows.Select(layout.Row).ToList();
        var isShort = rows.Sum(row => row.Height) < PageRoom / 3;
        Keep(layout.Head(), table.Title == "" ? 3 : Gap);
        foreach (var (index, row) in rows.Index())
        {
            if (isShort || (index < 2 && rows.Take(3).Sum(one => one.Height) < PageRoom / 3))
            {
                Keep(row, 0);
                continue;
            }

            if (waiting.Count == 0 && RoomLeft < row.Height)
            {
                Break();
                Keep(layout.Head());
            }

            Add(row, 0);
        }

        AddFigure([], table.Note, gap: 0);
    }

    private void StartPage()
    {
        pages.Add(isLandscape ? new Picture(size.Height, size.Width) : new Picture(size.Width, size.Height));
        (y, needsPage) = (TopMargin, false);
    }
}
