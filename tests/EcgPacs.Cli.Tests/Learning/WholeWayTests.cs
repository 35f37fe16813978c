using EcgPacs.Cli.Studies;
using EcgPacs.Engine;
using EcgPacs.Formats;
using EcgPacs.Learning;
using EcgPacs.Reports;
using EcgPacs.Studies;
using EcgPacs.Testing;
using UglyToad.PdfPig;

namespace EcgPacs.Cli.Tests.Learning;

public sealed class WholeWayTests : LearningTest
{
    private const int Patients = 20;

    [Fact]
    public async Task Labelled_studies_become_a_model_whose_probability_is_in_the_next_report()
    {
        var patients = Enumerable.Range(0, Patients).ToList();
        patients.ForEach(patient => Simulate(patient, "studies"));
        var labels = Write("labels.csv", patients.Select(
            patient => $"s{patient},{(patient % 2 == 1 ? "yes" : "no")},typical").Prepend("study,cad,chest-pain"));
        var models = Directory.CreateDirectory(Folder["models"]).FullName;
        await using var running = new Analyzer(new AnalyzerOptions
        {
            Workers = 1,
            PluginTimeLimitSeconds = 300,
            Plugins = { ["classifiers"] = new() { Settings = { ["ModelDirectory"] = models } } },
        });
        Task<StudyResult> AnalyzeAsync(int patient) =>
            running.AnalyzeAsync(new([Simulate(patient, "new")]), TestContext.Current.CancellationToken);
        Assert.Null(ProbabilityIn(await AnalyzeAsync(Patients)));

        Assert.Equal(
            0, await RunAsync("features", Folder["studies"], "--clinical", labels, "--out", Folder["cohort.csv"]));
        Assert.Equal(0, await RunAsync(
            "train",
            Folder["cohort.csv"],
            "--label",
            "cad",
            "--preset",
            "mateo-st-peak",
            "--outcome",
            "ischemia",
            "--out",
            Folder["models/Our ST.json"]));
        var (healthy, sick) = (await AnalyzeAsync(Patients), await AnalyzeAsync(Patients + 1));

        var cohort = Cohort.Read(Folder["cohort.csv"]);
        Assert.Equal(
            (Patients, "s1.dcm", "yes", 1),
            (cohort.Count, cohort.Text(1, "file"), cohort.Text(1, "cad"), cohort.Number(1, "chest-pain-type")));
        Assert.DoesNotContain(cohort.Columns, column => column.Contains("probability"));
        Assert.InRange(ProbabilityIn(healthy)!.Value, 0, 0.1);
        Assert.InRange(ProbabilityIn(sick)!.Value, 0.9, 1);
        using var pdf =
            PdfDocument.Open(PdfReport.Write(new Report(sick, ReportIds.New(sick.Header), DateTimeOffset.UnixEpoch)));
        Assert.Contains("Probability of ischemia", pdf.GetPage(1).Text);
    }

    private static double? ProbabilityIn(StudyResult result) =>
        result.Analyses.Single(
            analysis => analysis.Plugin.Id == "classifiers").Result?.FindMeasurement("probability",
            phase: "our-st")?.Value;

    /// <summary>Odd patients are ischemic.</summary>
    private string Simulate(int patient, string folder)
    {
        var scenario = Scenario.Normal with
        {
            Seed = patient + 1,
            SamplingRateHz = 250,
            Leads = ["V5"],
            RestSeconds = 30,
            ExerciseSeconds = 120,
            RecoverySeconds = 30,
            St = new() { PeakDepressionMicrovolts = (150 * (patient % 2)) + (10 * (patient % 7)) },
        };
        var path = Path.Combine(Directory.CreateDirectory(Folder[folder]).FullName, $"s{patient}.dcm");
        DicomEcgWriter.ToFiles(SimulateCommand.AsStudy(Simulator.Run(scenario), $"{patient}")).Single().Save(path);
        return path;
    }
}
