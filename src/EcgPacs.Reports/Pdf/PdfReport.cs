using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>The report for people.</summary>
public static class PdfReport
{
    public static byte[] Write(Report report) =>
        Write(report, new FontChoice(report.Options.FontFile, FontChoice.CommonSystemFiles));

    internal static byte[] Write(Report report, FontChoice fonts)
    {
        var (result, flow) = (report.Result, new PageFlow(report.Options.Paper));
        new FirstPage(report, flow).Write();
        if (flow.Pages.Count == 1 && flow.RoomLeft < flow.PageRoom / 4)
        {
            flow.Break();
        }

        WriteCourse(result, flow);
        WriteAveragedBeats(result, flow);
        WriteStrips(result, flow);
        result.Analyses.ToList().ForEach(analysis => WriteAnalysis(analysis, result.Rhythm.Phases, flow));
        WriteEnd(report, flow);

        flow.Pages.Skip(1).ToList().ForEach(page => PageFrame.DrawHead(page, report));
        PageFrame.DrawFeet(flow.Pages, Wording.Review(report), fonts);
        return PdfRenderer.Render(flow.Pages, Wording.Title(result), report.CreatedAt, fonts);
    }

    private static void WriteCourse(StudyResult result, PageFlow flow)
    {
        var key = result.EstablishedFirst()
            .SelectMany(analysis => analysis.Result?.Tables.Where(table => table.IsKey)
                .Select(table => table with { Title = Wording.Marked(table.Title, analysis.Plugin) }) ?? [])
            .ToList();
        var tables = (key.Count > 0 ? key : TestDetails.Stated(result.Clinical))
            .Prepend(TestDetails.Clinical(result))
            .Where(table => table.Rows.Count > 0)
            .ToList();
        if (tables.Count > 0)
        {
            flow.AddHeading("Course of the test");
            tables.ForEach(flow.AddTable);
        }
    }

    private static void WriteAveragedBeats(StudyResult result, PageFlow flow)
    {
        if (result.RepresentativeBeats.Count > 0)
        {
            var layout = new AveragedBeatsLayout(result, flow.Width);
            flow.AddHeading("Averaged beats");
            flow.AddFigure(layout.Sheets(), layout.Caption, gap: 6);
        }
    }

    private static void WriteStrips(StudyResult result, PageFlow flow)
    {
        const double RoomForHeadingAndCaption = 36;
        if (result.Strips.Count == 0)
        {
            return;
        }

        flow.Break(toLandscape: true);
        var ectopic = result.Rhythm.Beats.Where(beat => beat.Label != BeatLabel.Normal).ToList();
        foreach (var strip in result.Strips)
        {
            var layout = new StripLayout(strip, result.Recording);
            foreach (var sheet in layout.ForPrint(ectopic, flow.PageRoom - RoomForHeadingAndCaption))
            {
                flow.AddHeading(strip.Title, When(strip, result));
                flow.AddFigure([sheet], $"{layout.Caption} Beats marked V are ventricular, S supraventricular, Q unclassified.", 5);
            }
        }

        flow.Break();
    }

    private static string When(Strip strip, StudyResult result)
    {
        var end = strip.StartSeconds + (strip.MicrovoltsByLead.Max(lead => lead.Length) / result.Recording.SamplingRateHz);
        return Invariant($"{Quantities.Clock(strip.StartSeconds)} to {Quantities.Clock(end)} of the recording");
    }

    private static void WriteAnalysis(Analysis analysis, ExercisePhases? phases, PageFlow flow)
    {
        if (analysis.Result is not { } result)
        {
            return;
        }

        flow.AddHeading(analysis.Plugin.Name, analysis.Plugin.IsInvestigational ? "Investigational: not part of the conclusion" : null);
        flow.Keep(Overview(result, flow.Width), 4);
        var listed = analysis.Measurements().Where(value => value.Measurement.Prominence is Prominence.Normal or Prominence.Key);
        Figures.Of(listed, flow.Width, marksInvestigational: false).ToList().ForEach(block => flow.Add(block, 6));
        result.Tables.Where(table => !table.IsKey).ToList().ForEach(flow.AddTable);
        result.Charts.ToList().ForEach(chart => flow.AddChart(chart, phases));
        result.Notes.Index().ToList().ForEach(note => flow.AddText(note.Item, TextStyle.Small, note.Index == 0 ? 8 : 2));
        flow.Add(new Picture(flow.Width), 0);

        Picture Overview(AnalysisResult found, double width)
        {
            var text = new Picture(width);
            text.Paragraph(found.Summary, 0, 0, width, TextStyle.Body);
            foreach (var finding in found.Findings)
            {
                flow.Add(text, 4);
                text = new Picture(width);
                var style = finding.IsAbnormal == true ? TextStyle.Strong with { Colour = Colour.Red } : TextStyle.Strong;
                text.Paragraph($"{finding.Name}: {finding.Value}", 0, 0, width, style);
                text.Paragraph(finding.Text, 0, text.Height, width, TextStyle.Body);
            }

            return text;
        }
    }

    private static void WriteEnd(Report report, PageFlow flow)
    {
        if (report.Result.AllWarnings() is { Count: > FirstPage.MaxWarnings } warnings)
        {
            flow.AddHeading("All warnings");
            warnings.ToList().ForEach(warning => flow.AddText(Wording.Sentence(warning), TextStyle.Body, 3));
        }

        flow.AddHeading("About this report");
        flow.AddTable(TestDetails.Origin(report));
        if (report.Result.Analyses.Count > 0)
        {
            flow.AddTable(TestDetails.Plugins(report.Result) with { Title = "Analyses" });
        }
    }
}
