using System.Security.Cryptography;
using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Studies;
using static EcgPacs.Hl7.Hl7Field;

namespace EcgPacs.Reports;

/// <summary>The report as HL7 v2 messages. The same arguments give the same bytes.</summary>
public static class Hl7Results
{
    /// <summary>The ORU^R01.</summary>
    /// <param name="pdf">The report's PDF; needed only if the options embed it.</param>
    public static Hl7Message Observation(Report report, Hl7ResultOptions options, string controlId, byte[]? pdf) => new(
    [
        Header(report, options, controlId, "ORU", "R01", "ORU_R01"),
        Hl7Patient.Identification(report),
        .. Hl7Patient.VisitIfKnown(report),
        .. Request(report, options),
        .. new Hl7Observations(report, options).Results(pdf),
    ]);

    /// <summary>The PDF as an MDM^T02, or as a T10 if the report replaces another.</summary>
    public static Hl7Message Document(Report report, Hl7ResultOptions options, string controlId, byte[] pdf)
    {
        var trigger = report.Predecessor is null ? "T02" : "T10";
        return new(
        [
            Header(report, options, controlId, "MDM", trigger, "MDM_T02"),
            new("EVN") { [1] = trigger, [2] = Hl7Time.Format(report.CreatedAt) },
            Hl7Patient.Identification(report),
            Hl7Patient.Visit(report),
            .. IsCurrent(options) ? Request(report, options) : [],
            Transcription(report, options),
            .. new Hl7Observations(report, options).Document(pdf),
        ]);
    }

    /// <summary>A UID is too long for fields of 22 or 30 characters, so 70 bits of its hash stand in.</summary>
    public static OrderNumber NumberFor(string uid)
    {
        const string Digits = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(uid));
        return new(string.Concat(hash[..14].Select(value => Digits[value % Digits.Length])), "ECGPACS");
    }

    internal static OrderNumber ResultNumberOf(Report report) =>
        report.ResultNumber ?? report.Order?.FillerNumber ?? NumberFor(report.StudyInstanceUid);

    internal static Hl7Field DocumentNumber(ReportIds ids) => Identifier(NumberFor(ids.PdfInstanceUid));

    internal static Hl7Field Issuer(string? name) => Subcomponents(Authority(name));

    internal static bool IsCurrent(Hl7ResultOptions options) => options.Version == Hl7ResultOptions.DefaultVersion;

    internal static string Status(Report report, Hl7ResultOptions options) => report.Signature switch
    {
        null => options.UnsignedStatus,
        { IsAmendment: true } => "C",
        _ => "F",
    };

    internal static Hl7Field TimeAt(Report report, double seconds) => report.Result.Header.ClockAt(seconds) is { } time
        ? Hl7Time.Format(time, report.Result.Header.UtcOffset)
        : null;

    internal static Hl7Field Coded(Sdk.Code code) => Components(code.Value, code.Meaning, code.Scheme);

    private static Hl7Segment Header(
        Report report, Hl7ResultOptions options, string controlId, string type, string trigger, string structure)
    {
        if (options.Problems().FirstOrDefault() is { } problem)
        {
            throw new ArgumentException(problem, nameof(options));
        }

        return new("MSH")
        {
            [3] = Designator(options.SendingApplication),
            [4] = Designator(options.SendingFacility),
            [5] = Designator(options.ReceivingApplication),
            [6] = Designator(options.ReceivingFacility),
            [7] = Hl7Time.Format(report.CreatedAt),
            [9] = Components(type, trigger, IsCurrent(options) ? structure : null),
            [10] = controlId,
            [11] = options.ProcessingId,
            [12] = options.Version,
            [18] = CharacterSets.Utf8Name,
        };

        static Hl7Field Designator(string? text) => Components((text ?? "").Split('^').Select(part => (Hl7Field)part));
    }

    private static Hl7Segment[] Request(Report report, Hl7ResultOptions options)
    {
        var (order, signature) = (report.Order, report.Signature);
        var (placer, filler) = (Identifier(order?.PlacerNumber), FillerNumber(report));
        var provider = order?.Returned.OrderingProvider is { } given
            ? Parse(given)
            : Hl7Name.ToXcn(null, order?.OrderingProvider);
        var signer = Hl7Name.ToXcn(signature?.PhysicianId, signature?.PhysicianName);
        return
        [
            new("ORC") { [1] = "RE", [2] = placer, [3] = filler, [5] = "CM", [12] = provider },
            new("OBR")
            {
                [1] = "1",
                [2] = placer,
                [3] = filler,
                [4] = Coded(order?.Service ?? ReportCodes.StressReport),
                [7] = TimeAt(report, 0),
                [8] = TimeAt(report, report.Result.Recording.DurationSeconds),
                [16] = provider,
                [18] = report.AccessionNumber,
                [19] = order?.RequestedProcedureId,
                [22] = Hl7Time.Format(signature?.SignedAt ?? report.CreatedAt),
                [24] = "EC",
                [25] = Status(report, options),
                [31] = Components(null, order?.Reason),
                [32] = Subcomponents(Enumerable.Range(1, 6).Select(part => (Hl7Field)signer[part])),
            },
        ];
    }

    private static Hl7Segment Transcription(Report report, Hl7ResultOptions options)
    {
        var signature = report.Signature;
        var signer = Hl7Name.ToXcn(signature?.PhysicianId, signature?.PhysicianName);
        return new("TXA")
        {
            [1] = "1",
            [2] = "CD",
            [3] = "AP",
            [4] = TimeAt(report, 0),
            [6] = Hl7Time.Format(report.CreatedAt),
            [7] = Hl7Time.Format(report.CreatedAt),
            [11] = "ECGPACS",
            [12] = DocumentNumber(report.Ids),
            [13] = report.Predecessor is { } old ? DocumentNumber(old) : default,
            [14] = Identifier(report.Order?.PlacerNumber),
            [15] = FillerNumber(report),
            [17] = signature is null ? "PA" : "LA",
            [19] = "AV",
            [22] = signature is null ? default : Components(
                [.. Enumerable.Range(1, 14).Select(part => (Hl7Field)signer[part]),
                    Hl7Time.Format(signature.SignedAt)]),
        };
    }

    private static Hl7Field FillerNumber(Report report) => Identifier(ResultNumberOf(report));

    private static Hl7Field Identifier(OrderNumber? number) =>
        Components([number?.Value, .. Authority(number?.Namespace)]);

    /// <summary>The parts of an HD. An OID is a universal ID, and too long for the place of a local name.</summary>
    internal static Hl7Field[] Authority(string? name) =>
        DicomUid.IsValid(name) && name.Count(c => c == '.') >= 2 ? [null, name, "ISO"] : [name];
}
