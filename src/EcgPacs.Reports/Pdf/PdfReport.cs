namespace EcgPacs.Reports;

/// <summary>The report for people.</summary>
public static class PdfReport
{
    public static byte[] Write(Report report) =>
        Write(report, new FontChoice(report.Options.FontFile, FontChoice.CommonSystemFiles));

    internal static byte[] Write(Report report, FontChoice fonts)
    {
        var isShort = report.Options.Layout == ReportLayout.Short;
        var pages = isShort ? new ShortReport(report).Write() : FullReport.Write(report);
        pages.Skip(1).ToList().ForEach(page => PageFrame.DrawHead(page, report));
        PageFrame.DrawFeet(pages, Wording.Review(report), fonts, "Check the patient by ID.");
        return PdfRenderer.Render(pages, Wording.Title(report.Result), report.CreatedAt, fonts);
    }
}
