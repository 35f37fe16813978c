using System.CommandLine;
using EcgPacs.Engine;
using EcgPacs.Formats;
using EcgPacs.Reports;
using EcgPacs.Studies;
using static EcgPacs.Cli.OptionValues;

namespace EcgPacs.Cli.Studies;

internal sealed class AnalyzeCommand
{
    private readonly Argument<string[]> inputs = Inputs("Recordings, or folders of them.");
    private readonly Option<string> output =
        Output("dir", "Gets a folder of reports for each study, and summary.csv.");

    private readonly Option<string[]> formats = One(
        "--formats", "list", $"Which to write, of {string.Join(',', ReportFolder.Formats)}. All but fhir by default.",
        ReportFolder.ParseFormats);

    private readonly Option<ReportLayout?> layout = Choice<ReportLayout>(
        "--layout", "The PDF in full, or on at most 4 pages. By default as in the settings, or else full.",
        new() { ["full"] = ReportLayout.Full, ["short"] = ReportLayout.Short });

    private readonly Option<double?> peak =
        Number("--peak", "seconds", "The time of the peak, if the one found is wrong.", 0, 1e6);

    private readonly Option<string[]> excludedLeads =
        Repeated("--exclude-lead", "name", "A lead to leave out.", name => name);

    private readonly SiteOptions site = new();
    private readonly ReadingOptions reading = new();
    private readonly ClinicalOptions clinical = new();

    public static Command Create()
    {
        var analyze = new AnalyzeCommand();
        var command = new Command("analyze", "Analyse recordings and write their reports.") { analyze.inputs }
            .With([analyze.output, analyze.formats, analyze.layout, .. analyze.site.All, .. analyze.reading.All])
            .With([.. analyze.clinical.All, analyze.peak, analyze.excludedLeads]);
        command.SetAction(analyze.RunAsync);
        return command;
    }

    private async Task<int> RunAsync(ParseResult call, CancellationToken cancellation)
    {
        var wanted = call.GetValue(formats) is [_, ..] chosen ? chosen : ReportFolder.DefaultFormats;
        var isForReading = wanted.Any(format => format is not ("json" or "beats"));
        if (isForReading)
        {
            IdleTime.Run(ReportWarmUp.Run);
        }

        var (analyzerOptions, reportOptions) = site.Read(call);
        reportOptions.Layout = call.GetValue(layout) ?? reportOptions.Layout;
        var root = call.GetRequiredValue(output);
        var request = new AnalysisRequest([])
        {
            ReadOptions = reading.Read(call),
            ClinicalFallback = clinical.Read(call),
            PeakSeconds = call.GetValue(peak),
            ExcludedLeads = call.GetValue(excludedLeads)!,
            WithTraces = isForReading,
        };

        var batch = new Batch(StudyFinder.Find(call.GetRequiredValue(inputs)));
        var summary = new BatchSummary(batch, root);
        var warnings = new GroupedWarnings();
        async Task<List<string>> AnalyzeAsync(Analyzer analyzer, StudyFiles study, CancellationToken stop)
        {
            var result = await analyzer.AnalyzeAsync(request with { Files = study.Paths }, stop);
            var report =
                new Report(result, ReportIds.New(result.Header), DateTimeOffset.Now) { Options = reportOptions };
            var folder = Path.Combine(root, summary.FolderNameOf(study));
            string[] replaced = summary.OtherSourceIn(study) is { } other
                ? [$"Its reports replaced those of {other} in {folder}."]
                : [];
            await ReportFolder.WriteAsync(folder, report, study, wanted);
            warnings.Add(study, replaced);
            var doubts = WarningsOf(report);
            summary.Add(study, report, [.. doubts, .. replaced]);
            if (batch.Studies.Count == 1)
            {
                return Outline(folder, report, doubts);
            }

            warnings.Add(study, doubts);
            return Outline(folder, report, []);
        }

        int exitCode;
        try
        {
            exitCode = await batch.RunAsync(analyzerOptions, AnalyzeAsync, cancellation);
        }
        finally
        {
            // Also after an interruption, or the table of an earlier run would disagree with the folders.
            warnings.Lines(summary.AnalysedCount, batch.Names).ForEach(Console.WriteLine);
            summary.Write();
        }

        Console.WriteLine(summary.Count());
        return exitCode;
    }

    private static List<string> Outline(string folder, Report report, List<string> warnings) =>
    [
        $"{folder}: {report.Conclusion.Headline}",
        $"  {report.Assessment.Headline}",
        .. report.Synopsis.Alerts.Select(alert => $"  {alert.ToString().ReplaceLineEndings(" ")}"),
        .. report is { Assessment.Value: AssessmentValue.Inconclusive, Result.Rhythm.NoBeatsReason: null }
            ? new[] { $"  {report.Conclusion.Reason.ReplaceLineEndings(" ")}" }
            : [],
        .. warnings.Select(warning => $"  {warning.ReplaceLineEndings(" ")}"),
    ];

    private static List<string> WarningsOf(Report report) =>
    [
        .. report.Assessment.Reservations
            .Concat(report.Result.AllWarnings())
            .Append(report.Result.Rhythm.NoBeatsReason)
            .OfType<string>()
            .Distinct(),
        .. report.Result.Analyses.Where(analysis => analysis.Status == AnalysisStatus.Failed)
            .Select(analysis => $"{analysis.Plugin.Id} failed: {analysis.Reason}"),
    ];
}
