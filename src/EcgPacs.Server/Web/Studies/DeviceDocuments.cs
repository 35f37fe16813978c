using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Matching;
using Microsoft.AspNetCore.Http;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Studies;

/// <summary>A PDF or a structured report that another system made of a test.</summary>
/// <param name="StudyId">The study that holds it. That is another if the device chose a study UID of its own.</param>
/// <param name="Patient">The patient that it names.</param>
internal sealed record DocumentRow(
    long Id, long StudyId, bool IsPdf, DateTime ReceivedAt, string Source, Patient Patient);

/// <summary>Offers the device's own documents. They are never analysed.</summary>
internal sealed class DeviceDocuments(Database database, DataFolder folder)
{
    private static readonly string[] Classes =
        [SopClasses.EncapsulatedPdf, SopClasses.BasicTextSr, SopClasses.EnhancedSr, SopClasses.ComprehensiveSr];

    /// <summary>Those of the study, and those that came for the same test in a study of their own.</summary>
    public async Task<List<DocumentRow>> ListAsync(StoredStudy study)
    {
        var others = study.State == StudyState.Held || !study.Objects.Exists(item => item.IsWaveform)
            ? []
            : await database.ReadAsync(async records => await DocumentStudies.OfTestAsync(
                records,
                study.Addressee.Patient,
                study.OrderId,
                new(study.AccessionNumber, (await OrderClues.OfAsync(records, study))?.Day)));
        return
        [
            .. others.Prepend(study).DistinctBy(one => one.Id).SelectMany(DocumentsOf).Select(item => new DocumentRow(
                item.Id, item.StudyId, IsPdf(item), item.ReceivedAt, item.Source, item.Patient)),
        ];
    }

    /// <summary>The PDF itself, or the DICOM file of a structured report.</summary>
    public async Task<IResult> DownloadAsync(StoredStudy study, long objectId, string actor)
    {
        var item = DocumentsOf(study).FirstOrDefault(item => item.Id == objectId)
            ?? throw new NotFoundException("document");
        var path = folder[study.Folder, item.FileName];
        var name = Invariant($"study-{study.Id}-device-{item.Id}");
        await database.AuditAsync(actor, AuditAction.FileDownloaded, study.Id, $"Document {item.SopInstanceUid}");
        return IsPdf(item)
            ? Results.Bytes(PdfOf(DicomFile.ReadHeader(path).Dataset), "application/pdf", $"{name}.pdf")
            : Results.File(path, "application/dicom", $"{name}.dcm");
    }

    /// <summary>What a structured report of this study says.</summary>
    public IReadOnlyList<ReportLine> LinesOf(StoredStudy study, long objectId) =>
        DocumentsOf(study).FirstOrDefault(item => item.Id == objectId && !IsPdf(item)) is { } report
            ? ReportLine.AllOf(DicomFile.ReadHeader(folder[study.Folder, report.FileName]).Dataset)
            : throw new NotFoundException("document");

    private static IEnumerable<StoredObject> DocumentsOf(StoredStudy study) =>
        study.ObjectsInUse().Where(item => Classes.Contains(item.SopClassUid));

    private static bool IsPdf(StoredObject item) => item.SopClassUid == SopClasses.EncapsulatedPdf;

    /// <summary>Without the zero that pads a PDF of odd length.</summary>
    private static ReadOnlyMemory<byte> PdfOf(DicomDataset dataset)
    {
        var bytes = dataset.GetBytes(Tags.EncapsulatedDocument);
        RefusedException.ThrowIf(bytes.IsEmpty, "The object holds no document.");
        return bytes.Span[^1] == 0 ? bytes[..^1] : bytes;
    }
}
