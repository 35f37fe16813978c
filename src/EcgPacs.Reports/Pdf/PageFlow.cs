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

    public double RoomLeft => TopMargin + PageRoom - (pages.Count == 1 ? FirstFootHeight : 0) - y - WaitingHeight;

    public double HeadingGap { get; init; } = 16;

    /// <summary>Kept free at the foot of the first page, for what is known only at the end.</summary>
    public double FirstFootHeight { get; init; }

    private double WaitingHeight => waiting.Sum(one => one.Gap + one.Picture.Height);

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

    /// <summary>Adds a picture unless that takes a page after the last one.</summary>
    public bool TryAdd(Picture picture, double gap, int lastPage)
    {
        var fitsHere = !needsPage && gap + picture.Height <= RoomLeft;
        var fitsNext = pages.Count < lastPage && ContinuationHeight + WaitingHeight + gap + picture.Height <= PageRoom;
        if (fitsHere || fitsNext)
        {
            Add(picture, gap);
        }

        return fitsHere || fitsNext;
    }

    public void AddFirstFoot(Picture foot) =>
        pages[0].Place(foot, Margin, size.Height - BottomMargin + 5 - foot.Height);

    /// <summary>What follows belongs to no section. A heading with nothing under it is dropped.</summary>
    public void EndSection()
    {
        waiting.Clear();
        section = null;
        isSectionNew = false;
    }

    /// <param name="name">What the following pages call the section; by default its title.</param>
    public void AddHeading(string title, string? aside = null, string? name = null)
    {
        EndSection();
        Keep(Heading(title, aside, Width), HeadingGap);
        (section, isSectionNew) = (name ?? title, true);
    }

    public void AddText(string? text, TextStyle style, double gap = 4)
    {
        foreach (var (index, line) in Picture.OfEachLine(style.Wrap(text ?? "", Width), Width, style).Index())
        {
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
