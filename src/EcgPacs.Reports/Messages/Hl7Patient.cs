using EcgPacs.Hl7;
using EcgPacs.Studies;
using static EcgPacs.Hl7.Hl7Field;

namespace EcgPacs.Reports;

/// <summary>The PID and PV1 segments of a result, which return what its order gave.</summary>
internal static class Hl7Patient
{
    private const string UnknownClass = "U";

    /// <summary>The result's patient. The order fills what the study left out, if it has the same ID.</summary>
    public static Hl7Segment Identification(Report report)
    {
        var patient = report.Result.Header.Patient;
        var order = OwnOrder(report);
        var ordered = order?.Patient ?? patient;
        return new("PID")
        {
            [1] = "1",
            [3] = Identifier(patient.Id, patient.Issuer ?? ordered.Issuer, Parse(order?.Returned.PatientId)),
            [5] = Hl7Name.ToXpn(patient.Name ?? ordered.Name),
            [7] = (patient.BirthDate ?? ordered.BirthDate) is { } born ? Hl7Time.Format(born) : null,
            [8] = Wording.SexLetter(patient.Sex ?? ordered.Sex),
            [18] = Parse(order?.Returned.AccountNumber),
        };
    }

    /// <summary>The visit as the order gave it. Without one, it says only that the patient class is unknown.</summary>
    public static Hl7Segment Visit(Report report) => Visit(OwnOrder(report)?.Returned ?? new());

    /// <summary>For a message whose PV1 is optional.</summary>
    public static Hl7Segment[] VisitIfKnown(Report report) =>
        Visit(report) is var visit && visit.ToString() != Visit(new ReturnedFields()).ToString() ? [visit] : [];

    private static Hl7Segment Visit(ReturnedFields given) => new("PV1")
    {
        [1] = "1",
        [2] = Parse(given.PatientClass ?? UnknownClass),
        [3] = Parse(given.Location),
        [7] = Parse(given.AttendingDoctor),
        [8] = Parse(given.ReferringDoctor),
        [19] = Parse(given.VisitNumber),
    };

    /// <summary>Another patient's account or visit would file the result under them.</summary>
    private static Order? OwnOrder(Report report) =>
        report.Result.Header.Patient.Id is { } id && report.Order?.Patient.Id == id ? report.Order : null;

    /// <summary>After a merge, only the type code of the given identifier still holds.</summary>
    private static Hl7Field Identifier(string? id, string? issuer, Hl7Field given) =>
        given.Value == id && (given[4] ?? given[4, 2]) == issuer
            ? given
            : Components(id, null, null, Subcomponents(Hl7Results.Authority(issuer)), given[5]);
}
