using System.Text;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace EcgPacs.Reports;

/// <summary>Fits a Bundle that <see cref="FhirReport"/> wrote to one server, and to what that server holds.</summary>
public sealed class FhirRevision
{
    private readonly Bundle bundle;

    public FhirRevision(byte[] written)
        : this(Parse(written))
    {
    }

    internal FhirRevision(Bundle bundle) => this.bundle = bundle;

    private DiagnosticReport Whole => (DiagnosticReport)bundle.Entry[0].Resource!;

    private IEnumerable<Observation> Observations => bundle.Entry.Select(one => one.Resource).OfType<Observation>();

    private IEnumerable<ResourceReference> Subjects =>
        Observations.Select(one => one.Subject).Append(Whole.Subject).OfType<ResourceReference>();

    /// <param name="hasFinal">Whether the server has taken a signed version before.</param>
    public void SetStatus(bool isSigned, bool hasFinal)
    {
        var (ofReport, ofValues) = (isSigned, hasFinal) switch
        {
            (false, _) => (DiagnosticReport.DiagnosticReportStatus.Preliminary, ObservationStatus.Preliminary),
            (true, false) => (DiagnosticReport.DiagnosticReportStatus.Final, ObservationStatus.Final),
            (true, true) => (DiagnosticReport.DiagnosticReportStatus.Amended, ObservationStatus.Amended),
        };
        Whole.Status = ofReport;
        foreach (var observation in Observations.Where(one => one.Status != ObservationStatus.EnteredInError))
        {
            observation.Status = ofValues;
        }
    }

    public void Attach(byte[] pdf) => Whole.PresentedForm =
        [new() { ContentType = "application/pdf", Data = pdf, Title = ReportCodes.StressReport.Meaning }];

    /// <summary>Takes back each Observation of an earlier version that this one lacks.</summary>
    public void Supersede(byte[] earlier)
    {
        var present = bundle.Entry.Select(entry => entry.FullUrl).ToHashSet();
        foreach (var entry in Parse(earlier).Entry.Where(entry => !present.Contains(entry.FullUrl)))
        {
            if (entry.Resource is Observation dropped)
            {
                Void(dropped, "A later version of the report does not have this value");
                dropped.Subject = (ResourceReference?)Whole.Subject?.DeepCopy();
                bundle.Entry.Add(entry);
            }
        }
    }

    /// <summary>Marks all as entered in error, and leaves no result in it: it may be another patient's.</summary>
    public void Retract(string remark, DateTimeOffset at)
    {
        bundle.Timestamp = at;
        Whole.Status = DiagnosticReport.DiagnosticReportStatus.EnteredInError;
        Whole.Conclusion = $"{remark}.";
        Whole.ConclusionCode = [];
        Whole.PresentedForm = [];
        Whole.ImagingStudy = [];
        foreach (var observation in Observations)
        {
            Void(observation, remark);
        }
    }

    /// <summary>Names the patient by the ID that survived a merge.</summary>
    public void Readdress(string patientId, string? issuer)
    {
        foreach (var subject in Subjects)
        {
            subject.Identifier = FhirValues.Identifier(null, patientId, issuer);
            subject.Display = null;
        }
    }

    /// <summary>
    /// Gives identifiers the systems that the server knows. Only then is it asked to find the patient, since an ID
    /// alone could be another authority's. It fails the transaction unless exactly one matches.
    /// </summary>
    /// <param name="systemOf">The system for an issuer, or for a patient ID that has none; null if unknown.</param>
    public void Link(Func<string?, string?> systemOf)
    {
        foreach (var subject in Subjects)
        {
            if (subject.Identifier is { } id && systemOf(id.Assigner?.Display) is { } system)
            {
                id.System = system;
                subject.Reference = $"Patient?identifier={SearchToken(id)}";
            }
        }

        var orders = Observations.SelectMany(one => one.BasedOn).Concat(Whole.BasedOn).Select(one => one.Identifier!);
        foreach (var id in orders.Concat(Whole.Identifier).Where(id => id.Assigner is not null))
        {
            id.System = systemOf(id.Assigner!.Display) ?? id.System;
        }
    }

    /// <param name="identifier">That of the delivery, by which the server's log can be searched.</param>
    public byte[] ToBytes(string identifier)
    {
        bundle.Identifier = new("urn:ecgpacs:delivery", identifier);
        return FhirJsonSerializer.Default.SerializeToBytes(bundle);
    }

    /// <summary>Unescaped, a comma in an ID would search for either of two others.</summary>
    internal static string SearchToken(Identifier identifier)
    {
        return $"{Escape(identifier.System!)}|{Escape(identifier.Value!)}";

        static string Escape(string text)
        {
            var literal = string.Concat(text.Select(one => one is '\\' or ',' or '|' or '$' ? $"\\{one}" : $"{one}"));
            return Uri.EscapeDataString(literal).Replace("%3A", ":", StringComparison.Ordinal);
        }
    }

    private static Bundle Parse(byte[] written) =>
        FhirJsonDeserializer.OSTRICH.Deserialize<Bundle>(Encoding.UTF8.GetString(written));

    private static void Void(Observation observation, string remark)
    {
        observation.Status = ObservationStatus.EnteredInError;
        observation.Value = null;
        observation.Interpretation = [];
        observation.ReferenceRange = [];
        observation.Note = [new() { Text = $"{remark}." }];
    }
}
