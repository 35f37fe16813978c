using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>A system that takes the structured report and the PDF by C-STORE.</summary>
internal sealed class ArchiveDestination(ArchiveSettings settings, string ownTitle) : DicomDestination(settings)
{
    private static readonly Dictionary<DeliveryKind, string> SentClasses = new()
    {
        [DeliveryKind.StructuredReport] = SopClasses.ComprehensiveSr,
        [DeliveryKind.Pdf] = SopClasses.EncapsulatedPdf,
        [DeliveryKind.RejectionNote] = SopClasses.KeyObjectSelection,
    };

    private readonly PeerConnector connector = new(settings);

    private IEnumerable<string> ReportClasses => new[]
    {
        Settings.SendStructuredReport ? SopClasses.ComprehensiveSr : null,
        Settings.SendPdf ? SopClasses.EncapsulatedPdf : null,
        Settings.SendImportedWaveforms ? SopClasses.GeneralEcg : null,
    }.OfType<string>();

    public override Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation) => AssociateAsync(
        RequestFor([.. SentClasses.Values, .. Settings.SendImportedWaveforms ? SopClasses.Waveforms : []]),
        client => exchange(async (delivery, path) =>
        {
            if (!client.Accepts(delivery.Basis?.Waveform?.SopClassUid ?? SentClasses[delivery.Kind]))
            {
                return new(Outcome.Rejected, "The archive does not accept this SOP class.");
            }

            var status = await client.StoreAsync(Outgoing.DicomObject(delivery, path), cancellation);
            return new(OutcomeOf(status, delivery), status.ToString());
        }),
        cancellation);

    public override async Task<string> CheckAsync(CancellationToken cancellation)
    {
        string[] watching = Settings.Watch?.Method switch
        {
            RetrieveMethod.Get => [SopClasses.StudyRootFind, SopClasses.StudyRootGet],
            RetrieveMethod.Move => [SopClasses.StudyRootFind, SopClasses.StudyRootMove],
            _ => [],
        };
        string[] committing = Settings.RequestCommitment ? [SopClasses.StorageCommitment] : [];
        await AssociateAsync(RequestFor([.. ReportClasses, .. watching, .. committing]), async client =>
        {
            if (await client.EchoAsync(cancellation) is { IsAccepted: false } status)
            {
                throw new DicomNetworkException($"C-ECHO failed with {status}");
            }

            if (client.Contexts.FirstOrDefault(context => context.AcceptedSyntax is null) is { } refused)
            {
                throw new DicomNetworkException(refused.ToString());
            }
        }, cancellation);
        return "answers C-ECHO, and accepts every SOP class that is needed";
    }

    public async Task AssociateAsync(
        AssociationRequest request,
        Func<DicomClient, Task> use,
        CancellationToken cancellation,
        NetworkLimits? limits = null)
    {
        await using var stream = await connector.ConnectAsync(cancellation);
        limits = (limits ?? new()) with { NegotiationTimeout = connector.Timeout, IdleTimeout = connector.Timeout };
        await using var client = await DicomClient.AssociateAsync(stream, request, limits, cancellation);
        await use(client);
    }

    /// <summary>
    /// With Verification, an archive that takes no report still opens the association, and so says why.
    /// </summary>
    private AssociationRequest RequestFor(params string[] sopClasses) =>
        AssociationRequest.For(ownTitle, Settings.AeTitle, [SopClasses.Verification, .. sopClasses]);
}
