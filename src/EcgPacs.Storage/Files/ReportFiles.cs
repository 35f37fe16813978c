using System.IO.Compression;
using System.Text.Json;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;

namespace EcgPacs.Storage.Files;

/// <summary>The files in the folder of each version. Read them through <see cref="VersionFile"/>.</summary>
internal static class ReportFiles
{
    public const string Pdf = "report.pdf";
    public const string StructuredReport = "report-sr.dcm";
    public const string EncapsulatedPdf = "report-pdf.dcm";
    public const string Json = "result.json";
    public const string Hl7 = "result.hl7";

    /// <summary>The Bundle without its PDF. Only a version that goes to a FHIR server has it.</summary>
    public const string Fhir = "bundle.fhir.json";

    /// <summary>The whole <see cref="StudyResult"/>, from which a report can be made again without analysing.</summary>
    public const string Analysis = "analysis.json.gz";

    public static IReadOnlyList<string> ForReaders { get; } = [Pdf, StructuredReport, EncapsulatedPdf, Json, Hl7];

    public static StudyResult ReadAnalysis(DataFolder folder, ReportVersion version)
    {
        using var stored = new MemoryStream(VersionFile.Read(folder[version.Folder, Analysis]));
        using var json = new GZipStream(stored, CompressionMode.Decompress);
        return JsonSerializer.Deserialize<StudyResult>(json, StudyJson.Options)!;
    }

    public static byte[] Compress(StudyResult result)
    {
        using var bytes = new MemoryStream();
        using (var json = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            JsonSerializer.Serialize(json, result, StudyJson.Options);
        }

        return bytes.ToArray();
    }
}
