using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>The layout with every analysis, table and chart.</summary>
internal static class FullReport
{
    /// <summary>A section does not start in less room, where it would leave its heading nearly alone.</summary>
    private const double MinSectionHeight = 130;

    /// <summary>Room for the two closing tables, so that they stay together.</summary>
    private const double UsualEndHeight = 300;

    public static IReadOnlyList<Picture> Write(Report report)
    {
        var result = report.Result;
        var flow = new PageFlow(report.Options.Paper);
        new FirstPage(report, flow).Write();
        flow.BreakUnlessRoomFor(MinSectionHeight);
        WriteCourse(result, flow);
        WriteAveragedBeats(result, flow);
        WriteStrips(result, flow);
        result.Analyses.ToList().ForEach(analysis => WriteAnalysis(analysis, report, flow));
        WriteDeviceComparison(result, flow);
        WriteEnd(report, flow);
        return flow.Pages;
    }

    private static void WriteCourse(StudyResult result, PageFlow flow)
    {
        var key = result.EstablishedFirst()
            .SelectMany(analysis => analysis.Result?.Tables.Where(table => table.ShowsCourseOfTest)
                .Select(table => table with { Title = Wording.Marked(table.Title, analysis.Plugin) }) ?? [])
            .ToList();
        var tables = TestDetails.Course(result, key);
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
        foreach (var strip in result.Strips)
        {
            var layout = new StripLayout(strip, result.Recording);
            var marked = layout.MarkedBeats(result.Rhythm);
            foreach (var sheet in layout.ForPrint(marked, flow.PageRoom - RoomForHeadingAndCaption))
            {
                flow.AddHeading(strip.Title, layout.When(result));
                flow.AddFigure([sheet], layout.Caption(marked.Count > 0), gap: 5);
            }
        }

        flow.Break();
    }

    private static void WriteAnalysis(Analysis analysis, Report report, PageFlow flow)
    {
        var study = report.Result;
        if (analysis is not { Result: { } result, Plugin: var plugin })
        {
            return;
        }

        flow.BreakUnlessRoomFor(MinSectionHeight);
        flow.AddHeading(
            plugin.Name, plugin.IsInvestigational ? "Investigational: not part of the conclusion" : null,
            Wording.Marked(plugin.Name, plugin));
        Statements(plugin, result, report.Signature, flow.Width).ToList().ForEach(statement => flow.Add(statement, 4));
        var listed = analysis.Measurements()
            .Where(one => one.Measurement.Prominence is Prominence.Normal or Prominence.Key)
            .Select(report.Reviewed);
        Figures.Of(listed, flow.Width, marksInvestigational: false).ToList().ForEach(block => flow.Add(block, 6));
        result.Tables.Where(table => !table.ShowsCourseOfTest).ToList().ForEach(flow.AddTable);
        foreach (var chart in result.Charts.Where(chart => !ReferenceEquals(chart, Trends.KeyChart(study))))
        {
            flow.AddChart(chart, study.Rhythm.Phases, study.Clock());
        }

        foreach (var (index, note) in result.Notes.Index())
        {
            flow.AddText(note, TextStyle.Small, index == 0 ? 7 : 2);
        }
    }

    /// <summary>
    /// The findings with their reasons. The summary is repeated only where it adds to the first page.
    /// </summary>
    private static IEnumerable<Picture> Statements(
        PluginDescription plugin, AnalysisResult result, Signature? signature, double width)
    {
        if (result.Findings.Count == 0 || result.Summary.Length > FirstPage.SummaryLengthThatFits)
        {
            var summary = new Picture(width);
            summary.Paragraph(result.Summary, 0, 0, width, TextStyle.Body);
            yield return summary;
        }

        foreach (var (index, finding) in result.Findings.Index())
        {
            var text = new Picture(width);
            var title = $"{finding.Name}: {finding.Value}";
            var colour = finding.IsAbnormal == true ? Colour.Red : Colour.Ink;
            if (signature.Overrules(new Found(plugin, finding)))
            {
                title = $"{Overruling.Label}. {title}";
                colour = Colour.Muted;
            }

            var isSaid =
                result.Findings.Take(index).Any(other => other.Text.Contains(finding.Text, StringComparison.Ordinal));
            text.Paragraph(title, 0, 0, width, TextStyle.Strong with { Colour = colour });
            text.Paragraph(
                isSaid ? "" : Quantities.WithMinusSigns(finding.Text), 0, text.Height, width, TextStyle.Body);
            yield return text;
        }
    }

    private static void WriteDeviceComparison(StudyResult result, PageFlow flow)
    {
        if (DeviceTables.Of(result) is [_, ..] tables)
        {
            flow.BreakUnlessRoomFor(MinSectionHeight);
            flow.AddHeading(DeviceTables.Heading, result.Header.Device);
            tables.ToList().ForEach(flow.AddTable);
        }
    }

    private static void WriteEnd(Report report, PageFlow flow)
    {
        if (report.Result.AllWarnings() is { Count: > FirstPage.MaxWarnings } warnings)
        {
            flow.AddHeading("All warnings");
            warnings.ToList().ForEach(warning => flow.AddText(Wording.Sentence(warning), TextStyle.Body, 3));
        }

        flow.BreakUnlessRoomFor(UsualEndHeight);
        flow.AddHeading("About this report");
        flow.AddTable(TestDetails.Origin(report));
        if (report.Result.Analyses.Count > 0)
        {
            flow.AddTable(TestDetails.Plugins(report.Result) with { Title = "Analyses" });
        }
    }
}
