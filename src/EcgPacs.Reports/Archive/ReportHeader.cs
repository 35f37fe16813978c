using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>The attributes that the structured report and the encapsulated PDF share.</summary>
internal static class ReportHeader
{
    private const ushort PatientGroup = 0x0010;
    private const byte Escape = 0x1B;

    /// <summary>Type 2: present even if unknown.</summary>
    private static readonly DicomTag[] Required =
    [
        Tags.PatientName, Tags.PatientID, Tags.PatientBirthDate, Tags.PatientSex, Tags.StudyDate, Tags.StudyTime,
        Tags.ReferringPhysicianName, Tags.StudyID, Tags.AccessionNumber,
    ];

    private static readonly DicomTag[] StudyDetails =
    [
        Tags.IssuerOfAccessionNumberSequence, Tags.StudyDescription, Tags.ProcedureCodeSequence,
        Tags.PhysiciansOfRecord, Tags.NameOfPhysiciansReadingStudy, Tags.AdmittingDiagnosesDescription,
        Tags.ReferencedStudySequence, Tags.RequestingService,
    ];

    /// <summary>Attributes of the patient and the visit outside group 0010.</summary>
    private static readonly DicomTag[] PatientDetails =
    [
        Tags.ReferencedPatientSequence, Tags.PatientIdentityRemoved, Tags.DeidentificationMethod,
        Tags.DeidentificationMethodCodeSequence, Tags.AdmissionID, Tags.IssuerOfAdmissionIDSequence, Tags.PatientState,
    ];

    public static DicomDataset Create(Report report, string sopClassUid, string sopInstanceUid, string seriesUid)
    {
        var dataset = new DicomDataset();
        Array.ForEach(Required, dataset.Add);
        var zone = report.Source is { } source ? CopyStudy(source, dataset) : DescribeStudy(report, dataset);
        SetPatient(report.Result.Header.Patient, dataset);
        SetAccessionNumber(report, dataset);
        Identify(dataset, sopClassUid, sopInstanceUid, report.CreatedAt, zone);
        dataset.Add(Tags.StudyInstanceUID, report.StudyInstanceUid);
        dataset.Add(Tags.SeriesInstanceUID, seriesUid);
        dataset.Add(Tags.SeriesDescription, Wording.Title(report.Result));
        dataset.Add(Tags.InstanceNumber, report.Version);
        dataset.Add(Tags.VerificationFlag, report.Signature is null ? "UNVERIFIED" : "VERIFIED");
        if (report.Institution is { } institution)
        {
            dataset.AddShortened(Tags.InstitutionName, institution);
        }

        return dataset;
    }

    /// <summary>The start of an object with the same patient and study as another.</summary>
    public static DicomDataset CreateBeside(
        DicomDataset other, string sopClassUid, string sopInstanceUid, DateTimeOffset createdAt)
    {
        var dataset = new DicomDataset();
        Array.ForEach(Required, dataset.Add);
        var zone = CopyStudy(other, dataset);
        dataset.CopyFrom(other, Tags.StudyInstanceUID);
        Identify(dataset, sopClassUid, sopInstanceUid, createdAt, zone);
        return dataset;
    }

    public static DateTime WholeSeconds(DateTimeOffset time) =>
        time.DateTime.AddTicks(-(time.Ticks % TimeSpan.TicksPerSecond));

    public static DicomCode ToDicom(this Code code) => new(code.Value, code.Scheme, code.Meaning);

    /// <summary>The inputs that are DICOM objects.</summary>
    public static IEnumerable<StudySource> Waveforms(Report report) => report.Result.Header.Sources
        .Where(source => source is { SopClassUid: not null, SopInstanceUid: not null })
        .DistinctBy(source => source.SopInstanceUid);

    public static DicomDataset Reference(string? sopClassUid, string? sopInstanceUid, DicomCode? purpose = null)
    {
        var item = new DicomDataset
        {
            { Tags.ReferencedSOPClassUID, sopClassUid },
            { Tags.ReferencedSOPInstanceUID, sopInstanceUid },
        };
        if (purpose is not null)
        {
            item.Add(Tags.PurposeOfReferenceCodeSequence, purpose);
        }

        return item;
    }

    /// <summary>A reference to objects as study, series and instance.</summary>
    public static DicomDataset InStudy(string studyUid, IEnumerable<(string Series, DicomDataset Item)> objects) =>
        new()
    {
        { Tags.StudyInstanceUID, studyUid },
        {
            Tags.ReferencedSeriesSequence,
            objects.GroupBy(one => one.Series, one => one.Item).Select(series => new DicomDataset
            {
                { Tags.SeriesInstanceUID, series.Key },
                { Tags.ReferencedSOPSequence, series },
            })
        },
    };

    /// <summary>
    /// An order's identifier is left out if it is too long for DICOM: cut short, it could be another's.
    /// </summary>
    public static string? IfFits(DicomTag tag, string? identifier) => identifier?.Length <= tag.MaxTextLength
        ? identifier
        : null;

    /// <param name="zone">That of the study's times, if it is known.</param>
    private static void Identify(
        DicomDataset dataset, string sopClassUid, string sopInstanceUid, DateTimeOffset createdAt, TimeSpan? zone)
    {
        var created = zone is { } offset ? createdAt.ToOffset(offset) : createdAt;
        DicomTag[] times =
        [
            Tags.InstanceCreationDate, Tags.InstanceCreationTime, Tags.ContentDate, Tags.ContentTime,
        ];
        Array.ForEach(times, tag => dataset.Add(tag, WholeSeconds(created)));
        if (zone is not null)
        {
            dataset.Add(Tags.TimezoneOffsetFromUTC, DicomTime.FormatOffset(created.Offset));
        }

        dataset.Add(Tags.SOPClassUID, sopClassUid);
        dataset.Add(Tags.SOPInstanceUID, sopInstanceUid);
        dataset.Add(Tags.Manufacturer, Wording.Product);
        dataset.Add(Tags.ManufacturerModelName, Wording.Product);
        dataset.Add(Tags.SoftwareVersions, Wording.ProductVersion);
    }

    /// <summary>The report's wins, so that the archive and the health record have the same.</summary>
    private static void SetAccessionNumber(Report report, DicomDataset dataset)
    {
        if (report.AccessionNumber != dataset.GetString(Tags.AccessionNumber))
        {
            dataset.Add(Tags.AccessionNumber, IfFits(Tags.AccessionNumber, report.AccessionNumber));
            dataset.Remove(Tags.IssuerOfAccessionNumberSequence);
        }
    }

    /// <returns>The zone of the study's times, if it is known.</returns>
    private static TimeSpan? CopyStudy(DicomDataset source, DicomDataset dataset)
    {
        dataset.CopyFrom(source, [.. Required, .. StudyDetails, .. PatientDetails]);
        var personal = source.Where(element => element.Tag.Group == PatientGroup && CanBeCopied(element));
        dataset.CopyFrom(source, personal.Select(element => element.Tag));
        return DicomTime.ParseOffset(source.GetString(Tags.TimezoneOffsetFromUTC));
    }

    /// <summary>A value of unknown VR may be text in the source's character set, and cannot be put into ours.</summary>
    private static bool CanBeCopied(DicomElement element) => element.Vr != DicomVr.UN
        || (element.GetBytes() is var bytes && Ascii.IsValid(bytes.Span) && !bytes.Span.Contains(Escape));

    private static TimeSpan? DescribeStudy(Report report, DicomDataset dataset)
    {
        var header = report.Result.Header;
        dataset.Add(Tags.StudyDate, header.StartedAt);
        dataset.Add(Tags.StudyTime, header.StartedAt);
        return header.UtcOffset;
    }

    /// <summary>The result's patient wins. Under another ID, nothing of the source's patient is kept.</summary>
    private static void SetPatient(Patient patient, DicomDataset dataset)
    {
        var (id, issuer) = (dataset.GetString(Tags.PatientID), dataset.GetString(Tags.IssuerOfPatientID));
        if ((patient.Id ?? id) != id || (issuer is not null && (patient.Issuer ?? issuer) != issuer))
        {
            var personal =
                dataset.Select(element => element.Tag).Where(tag => tag.Group == PatientGroup).Concat(PatientDetails);
            personal.ToList().ForEach(dataset.Remove);
            Array.ForEach([.. Required.Where(tag => tag.Group == PatientGroup)], dataset.Add);
        }

        if (patient.BirthDate is { } born && born != dataset.GetDate(Tags.PatientBirthDate))
        {
            dataset.Add(Tags.PatientBirthDate, patient.BirthDate);
            dataset.Remove(Tags.PatientAge);
        }

        Set(Tags.PatientID, patient.Id);
        Set(Tags.IssuerOfPatientID, patient.Issuer);
        Set(Tags.PatientName, patient.Name);
        Set(Tags.PatientSex, Wording.SexLetter(patient.Sex));

        void Set(DicomTag tag, string? value)
        {
            // The source's own spelling stays when only empty name parts differ, as archives compare the text.
            if (value is not null && value.TrimEnd('^', '=') != dataset.GetString(tag)?.TrimEnd('^', '='))
            {
                dataset.Add(tag, value);
            }
        }
    }
}
