using System.Globalization;
using EcgPacs.Hl7;
using EcgPacs.Sdk;
using static EcgPacs.Hl7.Hl7Field;
using static EcgPacs.Reports.Hl7Results;

namespace EcgPacs.Reports;

/// <summary>The OBX segments of one message.</summary>
internal sealed class Hl7Observations(Report report, Hl7ResultOptions options)
{
    private readonly List<Hl7Segment> segments = [];
    private readonly HashSet<(string Code, string SubId)> keys = [];

    private Hl7Field Signer => Hl7Name.ToXcn(report.Signature?.PhysicianId, report.Signature?.PhysicianName);

    public static bool IsLinkTemplate(string? template) =>
        Uri.TryCreate(template, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
        && !Fill(template, null).Contains('{', StringComparison.Ordinal);

    public List<Hl7Segment> Results(byte[]? pdf)
    {
        AddAssessment(Codes.EcgFinding, ReportCodes.SummaryOf(report));
        Add("FT", ReportCodes.Summary, null, FormattedText(string.Join('\n', Wording.Summary(report))));
        ExchangedValues.Measurements(report).ToList().ForEach(AddMeasurement);
        AddAssessment(ReportCodes.Assessment, ReportCodes.OfValue(report.Assessment.Value));
        AddConclusion();
        ExchangedValues.Findings(report).ToList().ForEach(AddFinding);
        if (options.Pdf == PdfDelivery.Embedded)
        {
            Document(pdf ?? throw new ArgumentNullException(nameof(pdf), "These options embed the PDF."));
        }
        else if (options.Pdf == PdfDelivery.Link)
        {
            AddLink();
        }

        Add("ST", new("113014", "DCM", "DICOM Study"), null, report.StudyInstanceUid);
        return segments;
    }

    public List<Hl7Segment> Document(byte[] pdf)
    {
        var type = options.PdfType.Split('^');
        Add("ED", ReportCodes.StressReport, null,
            Components(null, type[0], type[1], "Base64", Convert.ToBase64String(pdf)));
        return segments;
    }

    private static string Fill(string template, Report? report)
    {
        (string Name, string? Value)[] values =
        [
            ("{StudyUid}", report?.StudyInstanceUid),
            ("{SeriesUid}", report?.Ids.PdfSeriesUid),
            ("{InstanceUid}", report?.Ids.PdfInstanceUid),
            ("{AccessionNumber}", report?.AccessionNumber),
            ("{PatientId}", report?.Result.Header.Patient.Id),
        ];
        return values.Aggregate(template, (link, one) =>
            link.Replace(one.Name, Uri.EscapeDataString(one.Value ?? ""), StringComparison.OrdinalIgnoreCase));
    }

    private void AddAssessment(Code concept, Code value)
    {
        var segment = Add("CE", concept, null, Coded(value));
        segment[8] = ExchangedValues.FlagOf(report.Assessment);
        segment[16] = Signer;
    }

    private void AddConclusion()
    {
        var conclusion = report.Conclusion;
        var segment = Add("CE", ReportCodes.Ischemia, null, Coded(ReportCodes.OfVerdict(conclusion)));
        segment[8] = ExchangedValues.FlagOf(conclusion);
        segment[16] = Signer;
    }

    private void AddMeasurement(Measured value)
    {
        var (plugin, measurement) = value;
        var segment = Add(
            "NM",
            ExchangedValues.CodeOf(value),
            Wording.Join(".", measurement.Lead, measurement.Phase),
            Number(Quantities.Rounded(measurement)));
        segment[6] = Components(measurement.Unit, null, "UCUM");
        segment[7] = (measurement.NormalLow, measurement.NormalHigh) switch
        {
            ({ } low, { } high) => $"{Number(low)}-{Number(high)}",
            ({ } low, null) => $">{Number(low)}",
            (null, { } high) => $"<{Number(high)}",
            _ => null,
        };
        segment[8] = Quantities.Flag(measurement);
        segment[14] = TimeAt(report, measurement.TimeSeconds ?? 0);
        segment[17] = Method(plugin);
    }

    private void AddFinding(Found found)
    {
        var segment = Add("CE", ExchangedValues.CodeOf(found), null, Coded(ExchangedValues.ValueOf(found, report)));
        segment[8] = ExchangedValues.FlagOf(found, report);
        segment[17] = Method(found.Plugin);
    }

    private void AddLink()
    {
        var type = options.PdfType.Split('^');
        Add("RP", ReportCodes.StressReport, null,
            Components(Fill(options.PdfLink!, report), "ECGPACS", type[0], type[1]));
    }

    private static Hl7Field Method(PluginDescription plugin) => Coded(ExchangedValues.MethodOf(plugin));

    /// <summary>A correction replaces the value with the same code and sub-ID, so the pair is kept unique.</summary>
    private Hl7Segment Add(string valueType, Code code, string? subId, Hl7Field value)
    {
        var unique = subId ?? "";
        for (var count = 2; !keys.Add((code.Value, unique)); count++)
        {
            unique = Wording.Join(".", subId, count.ToString(CultureInfo.InvariantCulture));
        }

        segments.Add(new("OBX")
        {
            [1] = Number(segments.Count + 1),
            [2] = valueType,
            [3] = Coded(code),
            [4] = unique,
            [5] = value,
            [11] = Status(report, options),
            [14] = TimeAt(report, 0),
        });
        return segments[^1];
    }
}
