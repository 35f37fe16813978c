using EcgPacs.Dicom;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>An archive, however it is reached. It takes the structured report, the PDF and rejection notes.</summary>
internal abstract class DicomDestination(ArchiveSettings settings) : Destination(settings.Name, settings.Send)
{
    public ArchiveSettings Settings { get; } = settings;

    public static DicomDestination For(ArchiveSettings settings, string ownTitle) =>
        settings.DicomWebUrl is null ? new ArchiveDestination(settings, ownTitle) : new DicomWebDestination(settings);

    public override IEnumerable<(DeliveryKind, string, string)> Prepare(VersionDraft draft)
    {
        if (Settings.SendStructuredReport)
        {
            yield return (DeliveryKind.StructuredReport, draft.Report.Ids.SrInstanceUid, ReportFiles.StructuredReport);
        }

        if (Settings.SendPdf)
        {
            yield return (DeliveryKind.Pdf, draft.Report.Ids.PdfInstanceUid, ReportFiles.EncapsulatedPdf);
        }
    }

    /// <summary>The statuses are those of DICOM PS3.7 annex C.</summary>
    public static Outcome OutcomeOf(DicomStatus status, Delivery delivery)
    {
        const int ProcessingFailure = 0x0110;
        const int DuplicateInstance = 0x0111;
        return status switch
        {
            { IsAccepted: true } => Outcome.Accepted,

            // An earlier attempt reached the archive, and its answer did not reach us.
            { Code: DuplicateInstance } when delivery.Attempts > 1 => Outcome.Accepted,
            { IsOutOfResources: true } => Outcome.Unavailable,
            { Code: ProcessingFailure } => Outcome.Refused,
            _ => Outcome.Rejected,
        };
    }
}
