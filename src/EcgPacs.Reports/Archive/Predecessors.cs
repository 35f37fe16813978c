using EcgPacs.Dicom;

namespace EcgPacs.Reports;

/// <summary>The link from a report's object to the one that it replaces.</summary>
public static class Predecessors
{
    /// <param name="report">A structured report or an encapsulated PDF.</param>
    /// <param name="replaced">The version whose object of the same class it replaces; null if none.</param>
    public static void Set(DicomDataset report, ReportIds? replaced)
    {
        report.Remove(Tags.PredecessorDocumentsSequence);
        if (replaced is null)
        {
            return;
        }

        var old = report.GetString(Tags.SOPClassUID) == SopClasses.EncapsulatedPdf ? replaced.Pdf() : replaced.Sr();
        var reference = ReportHeader.Reference(
            old.SopClassUid, old.SopInstanceUid, new("121360", "DCM", "Replaced report"));
        report.Add(
            Tags.PredecessorDocumentsSequence,
            ReportHeader.InStudy(replaced.StudyInstanceUid, [(old.SeriesInstanceUid, reference)]));
    }
}
