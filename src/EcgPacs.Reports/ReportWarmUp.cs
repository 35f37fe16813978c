using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>
/// Most of the time of a process's first report goes to loading fonts and compiling code. A program that writes only
/// one can have that done on another thread while the analysis runs.
/// </summary>
public static class ReportWarmUp
{
    /// <summary>Writes a tiny report in every format, and throws it away.</summary>
    public static void Run()
    {
        var report = new Report(TinyResult(), ReportIds.New(new()), DateTimeOffset.UnixEpoch);
        var pdf = PdfReport.Write(report);
        new DicomFile(StructuredReport.Create(report)).ToBytes();
        ResultJson.Write(report);
        Hl7Results.Observation(report, new(), "1", pdf).ToBytes();
    }

    private static StudyResult TinyResult()
    {
        var samples = new float[100];
        var series = Enum.GetValues<SeriesStyle>().Select(style => new Series("A", [0, 60], [0, 1]) { Style = style });
        var rate = new Measurement("rate", "Rate", 60, "/min") { Code = Codes.HeartRate, Phase = "peak" };
        var found = new AnalysisResult
        {
            Summary = Wording.Product,
            Measurements = [rate with { TimeSeconds = 1, Prominence = Prominence.Key }],
            Findings = [new("one", "One", Verdicts.Negative, "None.") { Code = Codes.EcgFinding }],
            Tables = [new("A", ["A", "B"], [["1", "1"]])],
            Charts = [new("A", Axis.Time, Axis.Time, [new("A", [.. series])])],
        };
        var plugin = new PluginDescription("none", "None", "1", "None") { IsInvestigational = false };
        return new StudyResult
        {
            Header = new(),
            Recording = new(100, 60, [new(new("II"), 0, 0)], []),
            Clinical = new(),
            Rhythm = new() { Beats = [new(0.5, BeatLabel.Normal)], HeartRate = [new(0, 60)] },
            Strips = [new("A", 0, [samples])],
            RepresentativeBeats = [new("A", 0, 60, 0.3, [samples])],
            Analyses = [new(plugin, AnalysisStatus.Completed) { Result = found }],
        };
    }
}
