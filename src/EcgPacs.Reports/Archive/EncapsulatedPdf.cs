using EcgPacs.Dicom;

namespace EcgPacs.Reports;

/// <summary>The PDF as a DICOM object (PS3.3 A.45.1), linked to its waveforms and to the structured report.</summary>
public static class EncapsulatedPdf
{
    private const int SeriesNumber = 902;

    /// <param name="pdf">What <see cref="PdfReport.Write(Report)"/> gave for this report.</param>
    public static DicomDataset Create(Report report, byte[] pdf)
    {
        var (header, ids) = (report.Result.Header, report.Ids);
        var dataset = ReportHeader.Create(report, SopClasses.EncapsulatedPdf, ids.PdfInstanceUid, ids.PdfSeriesUid);
        dataset.Add(Tags.Modality, "DOC");
        dataset.Add(Tags.SeriesNumber, SeriesNumber);
        dataset.Add(Tags.ConversionType, "WSD");
        dataset.Add(Tags.BurnedInAnnotation, "YES");
        dataset.Add(Tags.AcquisitionDateTime, header.StartedAt, header.UtcOffset);
        dataset.Add(Tags.DocumentTitle, $"{Wording.Title(report.Result)} ({Wording.Status(report)})");
        dataset.Add(Tags.ConceptNameCodeSequence, ReportCodes.StressReport.ToDicom());
        dataset.Add(Tags.MIMETypeOfEncapsulatedDocument, "application/pdf");
        dataset.Add(Tags.EncapsulatedDocument, pdf);
        dataset.Add(Tags.EncapsulatedDocumentLength, pdf.Length);
        dataset.Add(Tags.SourceInstanceSequence, ReportHeader.Waveforms(report)
            .Select(source => ReportHeader.Reference(
                source.SopClassUid, source.SopInstanceUid, new("128226", "DCM", "Source raw data")))
            .Append(ReportHeader.Reference(
                SopClasses.ComprehensiveSr, ids.SrInstanceUid, new("128225", "DCM", "Source report"))));
        Predecessors.Set(dataset, report.Predecessor);
        return dataset;
    }
}
