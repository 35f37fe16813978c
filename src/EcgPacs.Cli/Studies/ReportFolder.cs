using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Reports;

namespace EcgPacs.Cli.Studies;

/// <summary>Writes the reports of one study as files.</summary>
internal static class ReportFolder
{
    /// <summary>The length of MSH-10 in HL7 2.5.1.</summary>
    private const int ControlIdLength = 20;

    /// <summary>FHIR is not among them, since loading its library takes longer than the rest.</summary>
    public static string[] DefaultFormats { get; } = ["json", "pdf", "sr", "hl7", "beats"];

    public static string[] Formats { get; } = [.. DefaultFormats, "fhir"];

    public static string[] ParseFormats(string list) =>
        [.. list.Split(',').Select(name => OptionValues.ParseChoice(name, Formats.ToDictionary(format => format)))];

    /// <summary>Files of an earlier run that are not written again are removed, so that no two disagree.</summary>
    public static async Task WriteAsync(
        string folder, Report report, StudyFiles study, IReadOnlyCollection<string> formats)
    {
        var pdf = new Lazy<byte[]>(() => PdfReport.Write(report));
        var withSource = new Lazy<Report>(
            () => report with { Source = ReportSource.Read(report.Result.Header, study.Paths) });
        ReportFile[] files =
        [
            new("pdf", "report.pdf", () => pdf.Value),
            new("sr", "report-sr.dcm", () => new DicomFile(StructuredReport.Create(withSource.Value)).ToBytes()),
            new("json", "result.json", () => ResultJson.Write(report)),
            new("beats", "beats.csv", () => BeatsCsv.Write(report)),
            new("pdf", "report-pdf.dcm", () =>
                new DicomFile(EncapsulatedPdf.Create(withSource.Value, pdf.Value)).ToBytes()),
            new("hl7", "result.hl7", () => Observation(report, pdf.Value)),
            new("fhir", "result.fhir.json", () => FhirReport.Write(report, pdf.Value)),
        ];

        var contents = await Task.WhenAll(
            files.Select(file => Task.Run(() => formats.Contains(file.Format) ? file.Make() : null)));
        Directory.CreateDirectory(folder);
        for (var index = 0; index < files.Length; index++)
        {
            var path = Path.Combine(folder, files[index].Name);
            File.Delete(path);
            if (contents[index] is { } content)
            {
                File.WriteAllBytes(path, content);
            }
        }
    }

    private static byte[] Observation(Report report, byte[] pdf) => Hl7Results
        .Observation(report, new Hl7ResultOptions(), report.Ids.SrInstanceUid[^ControlIdLength..], pdf)
        .ToBytes();

    private sealed record ReportFile(string Format, string Name, Func<byte[]> Make);
}
