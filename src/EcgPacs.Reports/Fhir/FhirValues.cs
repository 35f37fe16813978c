using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Studies;
using Hl7.Fhir.Model;

namespace EcgPacs.Reports;

/// <summary>Our values as FHIR's data types.</summary>
internal static class FhirValues
{
    /// <summary>The system of an identifier that is a URI.</summary>
    public const string UriSystem = "urn:ietf:rfc:3986";

    public const string Terminology = "http://terminology.hl7.org/CodeSystem/";

    /// <summary>FHIR has no empty text, and no control characters but those of lines.</summary>
    public static string? Text(string? text) =>
        string.Concat((text ?? "").Select(one => char.IsControl(one) && one != '\n' ? ' ' : one)).Trim()
            is { Length: > 0 } clean ? clean : null;

    /// <summary>The meaning is the text: a display would have to be the code system's own wording.</summary>
    public static CodeableConcept Concept(Sdk.Code code) => new()
    {
        Coding = [new(SystemOf(code.Scheme), Token(code.Value))],
        Text = Text(code.Meaning),
    };

    public static CodeableConcept Term(string system, string code) =>
        new() { Coding = [new(Terminology + system, code)] };

    /// <param name="type">From HL7's table 0203; null if the source did not say.</param>
    /// <param name="issuer">Only an OID tells its system. A local name is never made into one.</param>
    public static Identifier Identifier(string? type, string value, string? issuer) => new()
    {
        Type = type is null ? null : Term("v2-0203", type),
        System = DicomUid.IsValid(issuer) && issuer.Count(one => one == '.') >= 2 ? $"urn:oid:{issuer}" : null,
        Value = value,
        Assigner = Text(issuer) is null ? null : new() { Display = issuer },
    };

    public static Quantity Quantity(double value, string ucum)
    {
        var isInRange = decimal.TryParse(
            Quantities.Exact(value), NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return new()
        {
            Value = isInRange ? number : null,
            Unit = Text(ucum),
            System = "http://unitsofmeasure.org",
            Code = Token(ucum),
        };
    }

    /// <summary>FHIR allows no time of day without its zone, so only the day is left if the device gave none.</summary>
    public static FhirDateTime? TimeAt(StudyHeader header, double seconds) =>
        (header.ClockAt(seconds), header.UtcOffset) switch
        {
            ({ Year: > 1 and < 9999 } time, { } offset) when offset.Duration() <= TimeSpan.FromHours(14) =>
                new(new DateTimeOffset(DateTime.SpecifyKind(time, DateTimeKind.Unspecified), offset)),
            ({ } time, _) => new(Wording.Date(DateOnly.FromDateTime(time))),
            _ => null,
        };

    /// <summary>A UUID of version 8 (RFC 9562) that is always the same for the same parts.</summary>
    public static string Urn(params string?[] parts)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts)));
        hash[6] = (byte)((hash[6] & 0x0F) | 0x80);
        hash[8] = (byte)((hash[8] & 0x3F) | 0x80);
        return $"urn:uuid:{new Guid(hash.AsSpan(0, 16), bigEndian: true)}";
    }

    private static string Token(string code) =>
        string.Join(' ', code.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static string SystemOf(string scheme) => scheme switch
    {
        "LN" => "http://loinc.org",
        "SCT" => "http://snomed.info/sct",
        "DCM" => "http://dicom.nema.org/resources/ontology/DCM",
        _ => $"urn:ecgpacs:scheme:{Uri.EscapeDataString(scheme)}",
    };
}
