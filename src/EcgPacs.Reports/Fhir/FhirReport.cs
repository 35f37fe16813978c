using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;
using static EcgPacs.Reports.FhirValues;

namespace EcgPacs.Reports;

/// <summary>
/// The report as a FHIR R4 transaction. Each resource is a conditional update by an identifier that all versions of
/// the result share, so a repeat changes nothing and a new version replaces the last.
/// </summary>
public sealed class FhirReport
{
    private readonly Report report;
    private readonly OrderNumber number;

    private FhirReport(Report report)
    {
        this.report = report;
        number = Hl7Results.ResultNumberOf(report);
    }

    private StudyHeader Header => report.Result.Header;

    /// <summary>The Bundle as JSON. The same arguments give the same bytes.</summary>
    /// <param name="pdf">Null leaves it to a <see cref="FhirRevision"/>.</param>
    public static byte[] Write(Report report, byte[]? pdf)
    {
        var writer = new FhirReport(report);
        var observations = writer.Observations().DistinctBy(one => one.Identifier[0].Value).ToList();
        var whole = writer.Whole(observations);
        var bundle = new Bundle { Type = Bundle.BundleType.Transaction, Timestamp = report.CreatedAt };
        bundle.Entry.Add(Entry(whole, whole.Identifier[0]));
        bundle.Entry.AddRange(observations.Select(one => Entry(one, one.Identifier[0])));

        var revision = new FhirRevision(bundle);
        revision.SetStatus(report.Signature is not null, report.Signature is { IsAmendment: true });
        if (pdf is not null)
        {
            revision.Attach(pdf);
        }

        return FhirJsonSerializer.Default.SerializeToBytes(bundle);
    }

    private static Bundle.EntryComponent Entry(Resource resource, Identifier key) => new()
    {
        FullUrl = key.Value,
        Resource = resource,
        Request = new()
        {
            Method = Bundle.HTTPVerb.PUT,
            Url = $"{resource.TypeName}?identifier={FhirRevision.SearchToken(key)}",
        },
    };

    private DiagnosticReport Whole(List<Observation> observations)
    {
        var end = TimeAt(Header, report.Result.Recording.DurationSeconds);
        var whole = new DiagnosticReport
        {
            Identifier = [Key("report"), Identifier("FILL", number.Value, number.Namespace)],
            BasedOn = [.. Orders()],
            Category = [Term("v2-0074", "EC")],
            Code = Concept(ReportCodes.StressReport),
            Subject = Subject(),
            Effective = TimeAt(Header, 0) is { } start ? new Period { StartElement = start, EndElement = end } : null,
            Issued = report.Signature?.SignedAt ?? report.CreatedAt,
            Performer = Text(report.Institution) is { } institution ? [new() { Display = institution }] : [],
            ResultsInterpreter = Signers(),
            Result = [.. observations.Select(one => new ResourceReference(one.Identifier[0].Value))],
            Conclusion = Text(string.Join('\n', Wording.Summary(report))),
            ConclusionCode = [Concept(ReportCodes.SummaryOf(report))],
        };
        if (Text(report.AccessionNumber) is { } accession)
        {
            whole.Identifier.Add(Identifier("ACSN", accession, null));
        }

        if (DicomUid.IsValid(report.StudyInstanceUid))
        {
            whole.ImagingStudy.Add(new() { Identifier = new("urn:dicom:uid", $"urn:oid:{report.StudyInstanceUid}") });
        }

        return whole;
    }

    private IEnumerable<Observation> Observations()
    {
        var flag = ExchangedValues.FlagOf(report.Assessment);
        return
        [
            Judged(Codes.EcgFinding, ReportCodes.SummaryOf(report), flag),
            Judged(ReportCodes.Assessment, ReportCodes.OfValue(report.Assessment.Value), flag),
            Judged(
                ReportCodes.Ischemia,
                ReportCodes.OfVerdict(report.Conclusion),
                ExchangedValues.FlagOf(report.Conclusion)),
            .. ExchangedValues.Measurements(report).Select(Of),
            .. ExchangedValues.Findings(report).Select(Of),
        ];
    }

    private Observation Judged(Sdk.Code concept, Sdk.Code value, string? flag)
    {
        var observation = Observed(Key("judgement", concept.Value), concept, flag);
        observation.Value = Concept(value);
        observation.Performer = Signers();
        return observation;
    }

    private Observation Of(Measured value)
    {
        var (plugin, measurement) = value;
        var key = Key("measurement", plugin.Id, measurement.Id, measurement.Lead, measurement.Phase);
        var observation = Observed(key, ExchangedValues.CodeOf(value), Quantities.Flag(measurement));
        observation.Value = Quantity(Quantities.Rounded(measurement), measurement.Unit);
        observation.Effective = TimeAt(Header, measurement.TimeSeconds ?? 0);
        observation.Method = Concept(ExchangedValues.MethodOf(plugin));
        observation.BodySite = Text(measurement.Lead) is { } lead ? new() { Text = $"Lead {lead}" } : null;
        if ((measurement.NormalLow ?? measurement.NormalHigh) is not null)
        {
            observation.ReferenceRange.Add(new()
            {
                Low = measurement.NormalLow is { } low ? Quantity(low, measurement.Unit) : null,
                High = measurement.NormalHigh is { } high ? Quantity(high, measurement.Unit) : null,
            });
        }

        return observation;
    }

    private Observation Of(Found found)
    {
        var key = Key("finding", found.Plugin.Id, found.Finding.Id);
        var observation = Observed(key, ExchangedValues.CodeOf(found), ExchangedValues.FlagOf(found, report));
        observation.Value = Concept(ExchangedValues.ValueOf(found, report));
        observation.Method = Concept(ExchangedValues.MethodOf(found.Plugin));
        return observation;
    }

    private Observation Observed(Identifier key, Sdk.Code code, string? flag) => new()
    {
        Identifier = [key],
        BasedOn = [.. Orders()],
        Category = [Term("observation-category", "procedure")],
        Code = Concept(code),
        Subject = Subject(),
        Effective = TimeAt(Header, 0),
        Issued = report.Signature?.SignedAt ?? report.CreatedAt,
        Interpretation = flag is null ? [] : [Term("v3-ObservationInterpretation", flag)],
    };

    private Identifier Key(params string?[] parts) =>
        new(UriSystem, Urn([report.StudyInstanceUid, number.Value, number.Namespace, .. parts]));

    /// <summary>Never a Patient resource, which would create one or overwrite the health record's own.</summary>
    private ResourceReference? Subject()
    {
        var patient = Header.Patient;
        var name = Text(Wording.ListedName(patient.Name));
        if (Text(patient.Id) is null)
        {
            return name is null ? null : new() { Type = "Patient", Display = name };
        }

        var issuer = patient.Issuer ?? (report.Order?.Patient.Id == patient.Id ? report.Order?.Patient.Issuer : null);
        return new() { Type = "Patient", Identifier = Identifier(null, patient.Id!, issuer), Display = name };
    }

    private IEnumerable<ResourceReference> Orders()
    {
        var order = report.Order;
        (string Type, OrderNumber? Number)[] numbers =
        [
            ("PLAC", order?.PlacerNumber),
            ("FILL", order?.FillerNumber),
            ("ACSN", report.AccessionNumber is { } accession ? new(accession) : null),
        ];
        return numbers.Where(one => Text(one.Number?.Value) is not null).Take(1).Select(one => new ResourceReference
        {
            Type = "ServiceRequest",
            Identifier = Identifier(one.Type, one.Number!.Value, one.Number.Namespace),
        });
    }

    private List<ResourceReference> Signers() => report.Signature is not { } signature ? [] :
    [
        new()
        {
            Type = "Practitioner",
            Identifier = Text(signature.PhysicianId) is { } id ? Identifier(null, id, null) : null,
            Display = Text(Wording.SpokenName(signature.PhysicianName)),
        },
    ];
}
