using EcgPacs.Dicom;

namespace EcgPacs.Reports;

/// <summary>An object that an archive was given.</summary>
public sealed record ArchivedObject(string SeriesInstanceUid, string SopClassUid, string SopInstanceUid);

/// <summary>The reasons of DICOM PS3.16 CID 7010 by which IHE IOCM rejects objects.</summary>
public enum RejectionReason
{
    PatientSafety,
    IncorrectWorklistEntry,
    Quality,
}

/// <summary>A Key Object Selection document (PS3.3 A.35.4, TID 2010) that tells an archive to drop objects.</summary>
public static class RejectionNote
{
    private const int SeriesNumber = 903;

    /// <summary>The same arguments give the same bytes.</summary>
    /// <param name="report">A rejected report, whose patient and study the note is filed under.</param>
    /// <param name="instanceUid">The note's own UID. Its series is made from it.</param>
    /// <param name="remark">Why, in a few words.</param>
    public static DicomDataset Create(
        DicomDataset report, IReadOnlyList<ArchivedObject> rejected, RejectionReason reason, string remark,
        string instanceUid, DateTimeOffset createdAt)
    {
        var note = ReportHeader.CreateBeside(report, SopClasses.KeyObjectSelection, instanceUid, createdAt);
        note.Add(Tags.Modality, "KO");
        note.Add(Tags.SeriesInstanceUID, $"{instanceUid}.1");
        note.Add(Tags.SeriesNumber, SeriesNumber);
        note.Add(Tags.SeriesDescription, "Rejection note");
        note.Add(Tags.InstanceNumber, 1);
        note.Add(Tags.ReferencedPerformedProcedureStepSequence);
        note.Add(Tags.CurrentRequestedProcedureEvidenceSequence, ReportHeader.InStudy(
            report.GetString(Tags.StudyInstanceUID)!,
            rejected.Select(one => (one.SeriesInstanceUid, ReferenceTo(one)))));
        note.Add(Tags.ContentTemplateSequence, new DicomDataset
        {
            { Tags.MappingResource, "DCMR" },
            { Tags.TemplateIdentifier, "2010" },
        });
        var content = ContentItem.Container(TitleOf(reason))
            .Contains(ContentItem.Text(new("113012", "DCM", "Key Object Description"), remark))
            .Contains(rejected.Select(one => ContentItem.Composite(ReferenceTo(one))));
        foreach (var element in content.ToDataset())
        {
            note.Add(element);
        }

        return note;
    }

    private static DicomDataset ReferenceTo(ArchivedObject one) =>
        ReportHeader.Reference(one.SopClassUid, one.SopInstanceUid);

    private static Sdk.Code TitleOf(RejectionReason reason) => reason switch
    {
        RejectionReason.PatientSafety => new("113037", "DCM", "Rejected for Patient Safety Reasons"),
        RejectionReason.IncorrectWorklistEntry => new("113038", "DCM", "Incorrect Modality Worklist Entry"),
        _ => new("113001", "DCM", "Rejected for Quality Reasons"),
    };
}
