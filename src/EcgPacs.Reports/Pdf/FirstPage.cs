using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>
/// The page that answers at a glance: who, the assessment, the key figures, the trends, each analysis.
/// </summary>
internal sealed class FirstPage(Report report, PageFlow flow)
{
    public const int MaxWarnings = 4;
    public const int SummaryLengthThatFits = 200;
    public const double BoxGap = 8;

    private const double MinPlotHeight = 62;
    private const double MinStackedPlotHeight = 76;
    private const double MaxPlotHeight = 135;
    private const double SectionGap = 11;

    private readonly StudyResult result = report.Result;
    private readonly double width = flow.Width;

    public void Write()
    {
        Start();
        var box = new ConclusionBox(report, width);
        flow.Add(box.Picture, BoxGap);
        if (box.Shortened.Count > 0)
        {
            WriteWholeSynopsis();
        }

        WriteWarnings();
        WriteKeyFigures();

        var lines = result.Analyses.Select(AnalysisLine).ToList();
        var heading = PageFlow.Heading("Analyses", null, width);
        var linesHeight = lines.Count == 0 ? 0 : SectionGap + heading.Height + lines.Sum(line => line.Height);
        Trends(flow.RoomLeft - linesHeight).ForEach(trend => flow.Add(trend, SectionGap));
        if (lines.Count > 0)
        {
            flow.Keep(heading, SectionGap);
            lines.ForEach(line => flow.Add(line, 0));
        }
    }

    /// <summary>The title and the patient.</summary>
    public void Start()
    {
        flow.Start(Title());
        flow.Add(PatientBlock.Of(report, width), 7);
    }

    public static string Legend(List<Measured> values) => Wording.Join(
        "   ",
        values.Any(value => Quantities.Flag(value.Measurement) is not null)
            ? "Limits of normal in grey; H high, L low"
            : null,
        values.Any(value => value.Plugin.IsInvestigational) ? $"{Figures.InvestigationalMark} investigational" : null);

    public static Colour ColourOf(AnalysisStatus status) => status switch
    {
        AnalysisStatus.Completed => Colour.Ink,
        AnalysisStatus.Failed => Colour.Red,
        _ => Colour.Muted,
    };

    private Picture Title()
    {
        var title = PageFrame.Title(Wording.Title(result), report.Institution, width);
        PageFrame.DrawStatus(title, report, width, 14);
        title.Text(Invariant($"Version {report.Version}, {Wording.Time(report.CreatedAt)}"), width, 30, TextStyle.Small,
            Align.Right);
        return title;
    }

    private void WriteWholeSynopsis()
    {
        flow.Keep(PageFlow.Heading(ConclusionBox.WholeTextTitle, null, width), SectionGap);
        foreach (var (index, line) in report.Synopsis.Lines.SelectMany(entry => SynopsisText.Of(entry, width).Index()))
        {
            flow.Add(line, index == 0 ? 4 : 0);
        }
    }

    private void WriteWarnings()
    {
        var (warnings, list) = (result.AllWarnings(), new Picture(width));
        var shown = warnings.Count <= MaxWarnings
            ? warnings
            : [.. warnings.Take(MaxWarnings - 1),
                Invariant($"{warnings.Count - MaxWarnings + 1} more are listed at the end of the report.")];
        foreach (var warning in shown)
        {
            list.Paragraph(Wording.Sentence(warning), 45, list.Height, width - 45, TextStyle.Body with { Size = 8 });
        }

        if (shown.Count > 0)
        {
            var label = TextStyle.Strong with { Size = 8, Colour = Colour.Amber };
            list.Text(shown.Count == 1 ? "Warning" : "Warnings", 0, label.Baseline, label);
            flow.Add(list, 6);
        }
    }

    private void WriteKeyFigures()
    {
        var values = result.KeyMeasurements().Select(report.Reviewed).ToList();
        if (values.Count == 0)
        {
            return;
        }

        flow.Keep(PageFlow.Heading("Key figures", Legend(values), width), SectionGap);
        Figures.Of(values, width, marksInvestigational: true).ToList().ForEach(block => flow.Add(block, 1));
    }

    /// <summary>
    /// The trends take the room that the rest of the page leaves: one over the other if it is enough.
    /// </summary>
    public List<Picture> Trends(double room)
    {
        const double Gap = 16;
        var charts = Reports.Trends.Of(result);
        if (charts.Count == 0)
        {
            return [];
        }

        var stacked = (room - 1 - charts.Sum(chart => SectionGap + Lay(chart, width, 0).Height)) / charts.Count;
        if (stacked >= MinStackedPlotHeight)
        {
            return charts.ConvertAll(chart => Lay(chart, width, Math.Min(stacked, MaxPlotHeight)));
        }

        var part = ((width + Gap) / charts.Count) - Gap;
        var frame = charts.Max(chart => Lay(chart, part, 0).Height);
        var plotHeight = Math.Clamp(room - 1 - SectionGap - frame, MinPlotHeight, MaxPlotHeight * 1.4);
        var trends = new Picture(width, frame + plotHeight);
        foreach (var (index, chart) in charts.Index())
        {
            trends.Place(Lay(chart, part, plotHeight), index * (part + Gap), 0);
        }

        return [trends];

        Picture Lay(Chart chart, double chartWidth, double height) =>
            new ChartLayout(chart, result.Rhythm.Phases, chartWidth, height) { Clock = result.Clock() }.Whole();
    }

    private Picture AnalysisLine(Analysis analysis)
    {
        const double NameWidth = 150;
        const double Padding = 1.7;
        var (line, plugin, style) = (new Picture(width), analysis.Plugin, TextStyle.Body with { Size = 8 });
        var name = style with { IsBold = true };
        var bottom = line.Paragraph(plugin.Name, 0, Padding, NameWidth - 6, name, maxLines: 2);
        if (plugin.IsInvestigational)
        {
            const string Mark = "investigational";
            var end = name.Width(plugin.Name) + 4;
            var (x, baseline) = end + TextStyle.Tiny.Width(Mark) < NameWidth - 4
                ? (end, Padding + name.Baseline)
                : (0, bottom + 6);
            line.Text(Mark, x, baseline, TextStyle.Tiny);
            line.Height = Math.Max(bottom, baseline + 2);
        }

        var colour = ColourOf(analysis.Status);
        var outcome = Quantities.WithMinusSigns(report.Signature.OutcomeOf(analysis));
        line.Paragraph(outcome, NameWidth, Padding, width - NameWidth, style with { Colour = colour }, maxLines: 3);
        line.Height += Padding;
        line.Line(0, line.Height, width, line.Height, new Pen(Colour.Hairline, 0.4));
        return line;
    }
}
