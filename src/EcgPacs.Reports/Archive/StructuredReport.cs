using EcgPacs.Dicom;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>The report as a Comprehensive SR (PS3.3 A.35.3) with the content of TID 3300.</summary>
public static class StructuredReport
{
    private const int SeriesNumber = 901;

    public static DicomDataset Create(Report report)
    {
        var ids = report.Ids;
        var dataset = ReportHeader.Create(report, SopClasses.ComprehensiveSr, ids.SrInstanceUid, ids.SrSeriesUid);
        dataset.Add(Tags.Modality, "SR");
        dataset.Add(Tags.SeriesNumber, SeriesNumber);
        dataset.Add(Tags.ReferencedPerformedProcedureStepSequence);
        dataset.Add(Tags.PerformedProcedureCodeSequence);
        dataset.Add(Tags.CompletionFlag, "COMPLETE");
        dataset.Add(Tags.PreliminaryFlag, report.Signature is null ? "PRELIMINARY" : "FINAL");
        dataset.Add(Tags.CodingSchemeIdentificationSequence, new DicomDataset
        {
            { Tags.CodingSchemeDesignator, ReportCodes.PrivateScheme },
            { Tags.CodingSchemeName, "EcgPacs private codes" },
        });
        dataset.Add(Tags.ContentTemplateSequence, new DicomDataset
        {
            { Tags.MappingResource, "DCMR" },
            { Tags.TemplateIdentifier, "3300" },
        });
        if (report.Signature is { } signature)
        {
            dataset.Add(Tags.VerifyingObserverSequence, Verifier(signature, report.Institution));
        }

        AddReferences(report, dataset);
        foreach (var element in StressContent.Of(report).ToDataset())
        {
            dataset.Add(element);
        }

        return dataset;
    }

    private static DicomDataset Verifier(Signature signature, string? institution)
    {
        var observer = new DicomDataset
        {
            { Tags.VerifyingObserverName, signature.PhysicianName },
            Tags.VerifyingObserverIdentificationCodeSequence,
            { Tags.VerificationDateTime, ReportHeader.WholeSeconds(signature.SignedAt), signature.SignedAt.Offset },
        };
        observer.AddShortened(Tags.VerifyingOrganization, institution ?? "Not stated");
        return observer;
    }

    private static void AddReferences(Report report, DicomDataset dataset)
    {
        var evidence = ReportHeader.Waveforms(report)
            .Where(source => source.SeriesInstanceUid is not null)
            .GroupBy(
                source => source.StudyInstanceUid ?? report.StudyInstanceUid,
                one => (one.SeriesInstanceUid!, ReportHeader.Reference(one.SopClassUid, one.SopInstanceUid)))
            .Select(study => ReportHeader.InStudy(study.Key, study))
            .ToList();
        if (evidence.Count > 0)
        {
            dataset.Add(Tags.CurrentRequestedProcedureEvidenceSequence, evidence);
        }

        if (report.Order is { } order)
        {
            dataset.Add(Tags.ReferencedRequestSequence, Request(order, report));
        }

        Predecessors.Set(dataset, report.Predecessor);
        dataset.Add(Tags.ReferencedInstanceSequence, ReportHeader.Reference(
            SopClasses.EncapsulatedPdf, report.Ids.PdfInstanceUid,
            new("121332", "DCM", "Complete Rendering for Presentation")));
    }

    private static DicomDataset Request(Order order, Report report)
    {
        var request = new DicomDataset
        {
            { Tags.StudyInstanceUID, report.StudyInstanceUid },
            Tags.ReferencedStudySequence,
            Tags.RequestedProcedureCodeSequence,
        };
        void AddIdentifier(DicomTag tag, string? identifier) => request.Add(tag, ReportHeader.IfFits(tag, identifier));
        AddIdentifier(Tags.AccessionNumber, report.AccessionNumber);
        AddIdentifier(Tags.PlacerOrderNumberImagingServiceRequest, order.PlacerNumber?.Value);
        AddIdentifier(Tags.FillerOrderNumberImagingServiceRequest, order.FillerNumber?.Value);
        AddIdentifier(Tags.RequestedProcedureID, order.RequestedProcedureId);
        request.AddShortened(Tags.RequestedProcedureDescription, order.Service?.Meaning);
        if (order.Service is { Value: not "", Meaning: not "", Scheme: not "" } service
            && service.Scheme.Length <= Tags.CodingSchemeDesignator.MaxTextLength)
        {
            request.Add(Tags.RequestedProcedureCodeSequence, service.ToDicom());
        }

        return request;
    }
}
