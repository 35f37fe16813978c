using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>What each plugin found: a few lines for an established one, and one for an investigational one.</summary>
internal sealed class AnalysisLines
{
    private const int MaxEstablishedLines = 3;
    private const double MaxNameWidth = 150;
    private const double Padding = 1.5;

    private static readonly TextStyle Style = TextStyle.Body with { Size = 7.75 };
    private static readonly TextStyle NameStyle = Style with { IsBold = true };

    private readonly Report report;
    private readonly double width;
    private readonly double nameWidth;

    public AnalysisLines(Report report, double width)
    {
        this.report = report;
        this.width = width;
        var analyses = report.Result.Analyses;
        nameWidth = Math.Min(MaxNameWidth, analyses.Max(one => (double?)NameStyle.Width(one.Plugin.Name)) ?? 0);

        var rows = analyses.ToLookup(analysis => analysis.Plugin.IsInvestigational, Row);
        (string Title, string? Aside, List<Picture> Rows)[] sections =
        [
            ("Analyses", null, [.. rows[false]]),
            ("Investigational analyses", "Not part of the conclusion", [.. rows[true]]),
        ];
        Sections = [.. sections.Where(section => section.Rows.Count > 0)];
    }

    public IReadOnlyList<(string Title, string? Aside, List<Picture> Rows)> Sections { get; }

    public double Height(double sectionGap) => Sections.Sum(section =>
        sectionGap + PageFlow.Heading(section.Title, null, width).Height + section.Rows.Sum(row => row.Height));

    private Picture Row(Analysis analysis)
    {
        var row = new Picture(width, Padding + Style.LineHeight);
        row.Text(analysis.Plugin.Name, 0, Padding + Style.Baseline, NameStyle, maxWidth: nameWidth + 0.01);

        var left = nameWidth + 8;
        var style = Style with { Colour = FirstPage.ColourOf(analysis.Status) };
        var outcome = Quantities.WithMinusSigns(report.Signature.OutcomeOf(analysis));
        var maxLines = analysis.Plugin.IsInvestigational ? 1 : MaxEstablishedLines;
        row.Paragraph(outcome.ReplaceLineEndings(" "), left, Padding, width - left, style, maxLines: maxLines);
        row.Height += Padding;
        row.Line(0, row.Height, width, row.Height, new Pen(Colour.Hairline, 0.4));
        return row;
    }
}
