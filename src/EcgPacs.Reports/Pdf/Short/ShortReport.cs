using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>
/// The layout of at most four pages. Each part may reach a certain page, and what has no room by then is named at the
/// foot of the first.
/// </summary>
internal sealed class ShortReport
{
    public const int MaxPages = 4;

    /// <summary>The figures and the analyses end here, which leaves a page each to the course and the strips.</summary>
    private const int LastOverviewPage = 2;
    private const int MaxStripPages = 2;
    private const int MaxWarningLines = 6;
    private const int MaxTableRows = 22;
    private const int FootLines = 3;
    private const double SectionGap = 11;
    private const double MinCourseHeight = 200;
    private const double MinBeatsHeight = 270;

    private readonly Report report;
    private readonly StudyResult result;
    private readonly PageFlow flow;
    private readonly FirstPage firstPage;
    private readonly List<string> leftOut = [];

    public ShortReport(Report report)
    {
        this.report = report;
        result = report.Result;
        flow = new PageFlow(report.Options.Paper)
        {
            HeadingGap = SectionGap,
            FirstFootHeight = FootLines * TextStyle.Tiny.LineHeight,
        };
        firstPage = new FirstPage(report, flow);
    }

    public IReadOnlyList<Picture> Write()
    {
        firstPage.Start();
        var box = ConclusionBox.Within(flow.RoomLeft - FirstPage.BoxGap, report, flow.Width);
        flow.Add(box.Picture, FirstPage.BoxGap);
        leftOut.AddRange(new SynopsisOverflow(box.Shortened, report.Synopsis, flow).Write());

        // Only a very long text reaches the page that is meant for the strips.
        var lastCoursePage = flow.Pages.Count > LastOverviewPage ? MaxPages : MaxPages - 1;
        WriteOverview(Math.Max(LastOverviewPage, flow.Pages.Count));
        WriteCourse(lastCoursePage);
        WriteAveragedBeats(Math.Min(lastCoursePage, MaxPages - StripPages.PagesForChosen(result)));
        WriteFindings(Math.Max(flow.Pages.Count, MaxPages - MaxStripPages));
        var stripPages = Math.Min(MaxStripPages, MaxPages - flow.Pages.Count);
        leftOut.AddRange(new StripPages(result).Write(flow, stripPages));
        if (result.DeviceValues is not null)
        {
            leftOut.Add("the comparison with the device");
        }

        WriteFoot();
        return flow.Pages;
    }

    private void WriteOverview(int lastPage)
    {
        flow.EndSection();
        var warnings = result.AllWarnings().Select((warning, index) => Warning(warning, isFirst: index == 0)).ToList();
        AddAll(warnings.Take(2 * FirstPage.MaxWarnings), warnings.Count, "warning", lastPage);

        var values = result.KeyMeasurements().Where(one => !one.Plugin.IsInvestigational).Select(report.Reviewed)
            .ToList();
        if (values.Count > 0)
        {
            var shown = values.Take(Figures.MaxInBlock).ToList();
            flow.AddHeading("Key figures", FirstPage.Legend(shown));
            var isAdded = flow.TryAdd(Figures.Of(shown, flow.Width, marksInvestigational: false).Single(), 1, lastPage);
            LeaveOut(values.Count - (isAdded ? shown.Count : 0), "key figure");
        }

        var lines = new AnalysisLines(report, flow.Width);
        var trends = firstPage.Trends(flow.RoomLeft - lines.Height(SectionGap));
        flow.EndSection();
        LeaveOut(trends.Count(trend => !flow.TryAdd(trend, SectionGap, lastPage)), "trend");
        foreach (var (title, aside, rows) in lines.Sections)
        {
            flow.AddHeading(title, aside);
            AddAll(rows, rows.Count, "analysis line", lastPage);
        }
    }

    private Picture Warning(string text, bool isFirst)
    {
        var style = TextStyle.Body with { Size = 8 };
        var top = isFirst ? 6 : 0;
        var line = new Picture(flow.Width);
        var label = style with { IsBold = true, Colour = Colour.Amber };
        line.Text(isFirst ? "Warning" : "", 0, top + style.Baseline, label);
        line.Paragraph(Wording.Sentence(text), 45, top, flow.Width - 45, style, maxLines: MaxWarningLines);
        return line;
    }

    private void WriteCourse(int lastPage)
    {
        var tables = TestDetails.Course(result, StageSummary.Tables(result));
        if (tables.Count == 0)
        {
            return;
        }

        if (flow.Pages.Count == 1)
        {
            flow.BreakUnlessRoomFor(MinCourseHeight);
        }

        flow.AddHeading("Course of the test");
        foreach (var table in tables.Where(table => !flow.TryAdd(Compact(table), 7, lastPage)))
        {
            leftOut.Add(table.Title == "" ? "the clinical data" : $"the table \"{table.Title}\"");
        }
    }

    private Picture Compact(Table table) =>
        TableLayout.Compact(StageSummary.Thinned(table, MaxTableRows), flow.Width).Whole(StageSummary.IsPeak);

    private void WriteAveragedBeats(int lastPage)
    {
        const double RoomForHeadingAndCaption = 62;
        if (result.RepresentativeBeats.Count == 0)
        {
            return;
        }

        var room = flow.RoomLeft - RoomForHeadingAndCaption;
        var layout = new AveragedBeatsLayout(result, flow.Width)
        {
            MaxHeight = room >= MinBeatsHeight ? room : flow.PageRoom - RoomForHeadingAndCaption,
        };
        var sheets = layout.Sheets().Take(2).ToList();
        var figure = new Picture(flow.Width);
        figure.Append(sheets[0]);
        figure.Paragraph(layout.Caption, 0, figure.Height + 3, flow.Width, TextStyle.Small, maxLines: 3);
        flow.AddHeading("Averaged beats");
        if (!flow.TryAdd(figure, 4, lastPage))
        {
            leftOut.Add("the averaged beats");
        }
        else if (sheets.Count > 1)
        {
            leftOut.Add("the averaged beats of the last leads");
        }
    }

    /// <summary>The findings that are no alerts fill what room is left, those that are flagged first.</summary>
    private void WriteFindings(int lastPage)
    {
        var established = result.Analyses.Where(analysis => !analysis.Plugin.IsInvestigational).ToList();
        var said = string.Join(' ', report.Synopsis.Lines);
        var findings = established.SelectMany(PluginValues.Findings)
            .Where(found => found.Severity == Severity.None && !report.Signature.Overrules(found))
            .Select(found => found.Finding)
            .Where(finding => finding.Text == "" || !said.Contains(finding.Text, StringComparison.Ordinal))
            .OrderByDescending(finding => finding.IsAbnormal == true)
            .ToList();
        flow.AddHeading("Other findings");
        var shown = findings.TakeWhile(finding => flow.TryAdd(Statement(finding), 2, lastPage)).Count();
        LeaveOut(findings.Skip(shown).Count(finding => finding.IsAbnormal == true), "flagged finding");

        // A test with no stage table has the room, and no other place for its ST levels.
        var tables = established.SelectMany(analysis => analysis.Result?.Tables ?? [])
            .Where(table => result.Rhythm.Phases is null && !table.ShowsCourseOfTest);
        LeaveOut(tables.Count(table => !flow.TryAdd(Compact(table), 7, lastPage)), "table");
        flow.EndSection();
    }

    private Picture Statement(Finding finding)
    {
        var style = TextStyle.Body with { Size = 8, Colour = finding.IsAbnormal == true ? Colour.Red : Colour.Ink };
        var line = new Picture(flow.Width);
        line.Paragraph(Quantities.WithMinusSigns(Wording.Standalone(finding)), 0, 0, flow.Width, style, maxLines: 3);
        return line;
    }

    private void AddAll(IEnumerable<Picture> rows, int count, string noun, int lastPage) =>
        LeaveOut(count - rows.TakeWhile(row => flow.TryAdd(row, 0, lastPage)).Count(), noun);

    private void LeaveOut(int count, string noun)
    {
        if (count > 0)
        {
            leftOut.Add(Wording.Count(count, noun));
        }
    }

    private void WriteFoot()
    {
        var foot = new Picture(flow.Width);
        var omission = leftOut.Count == 0 ? "" : $"Left out for lack of room: {string.Join("; ", leftOut)}.";
        foot.Paragraph(
            omission, 0, 0, flow.Width, TextStyle.Tiny with { Colour = Colour.Ink, IsBold = true },
            maxLines: FootLines - 1);
        var origin = $"Short report by {Wording.Product} {Wording.ProductVersion}. The console has every analysis. "
            + $"Document UID {report.Ids.PdfInstanceUid}";
        foot.Paragraph(origin, 0, foot.Height, flow.Width, TextStyle.Tiny, maxLines: 1);
        flow.AddFirstFoot(foot);
    }
}
