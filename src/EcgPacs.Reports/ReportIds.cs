using EcgPacs.Dicom;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>The UIDs of one version of a report.</summary>
public sealed record ReportIds(
    string StudyInstanceUid, string SrSeriesUid, string SrInstanceUid, string PdfSeriesUid, string PdfInstanceUid)
{
    /// <summary>New instance UIDs. All versions of a report share their study and their two series.</summary>
    public static ReportIds New(StudyHeader header, Order? order = null, ReportIds? predecessor = null)
    {
        var study = header.StudyInstanceUid
            ?? predecessor?.StudyInstanceUid
            ?? (DicomUid.IsValid(order?.StudyInstanceUid) ? order.StudyInstanceUid : DicomUid.Generate());
        var earlier = predecessor?.StudyInstanceUid == study ? predecessor : null;
        return new ReportIds(
            study,
            earlier?.SrSeriesUid ?? DicomUid.Generate(),
            DicomUid.Generate(),
            earlier?.PdfSeriesUid ?? DicomUid.Generate(),
            DicomUid.Generate());
    }

    public ArchivedObject Sr() => new(SrSeriesUid, SopClasses.ComprehensiveSr, SrInstanceUid);

    public ArchivedObject Pdf() => new(PdfSeriesUid, SopClasses.EncapsulatedPdf, PdfInstanceUid);
}
