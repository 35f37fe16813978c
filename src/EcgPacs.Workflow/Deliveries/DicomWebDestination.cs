using System.Net;
using EcgPacs.Dicom;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>An archive that takes each object by STOW-RS.</summary>
internal sealed class DicomWebDestination(ArchiveSettings settings) : DicomDestination(settings)
{
    public const string JsonType = "application/dicom+json";

    public WebPeer Peer { get; } = new(settings, settings.DicomWebUrl!, settings.Authorization);

    public override async Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation)
    {
        using var session = await Peer.ConnectAsync(cancellation);
        await exchange(async (delivery, path) =>
        {
            var file = Outgoing.DicomObject(delivery, path);
            var call = new WebCall("studies", JsonType) { Content = () => Stow.Request(file) };
            var answer = await session.AskAsync(call, cancellation);
            var receipt = Stow.ReceiptOf(answer, delivery);

            // Archives refuse a second copy in many ways, so after a lost answer one is asked whether it has the first.
            var isRepeat = delivery.Attempts > delivery.Rebuffs + 1;
            return isRepeat && answer.Status == HttpStatusCode.Conflict && receipt.Outcome != Outcome.Accepted
                && await HasAsync(session, delivery.Identifier, cancellation)
                ? new(Outcome.Accepted, "The archive has it from an earlier attempt.")
                : receipt;
        });
    }

    public override async Task<string> CheckAsync(CancellationToken cancellation)
    {
        using var session = await Peer.ConnectAsync(cancellation);
        var answer = await session.AskAsync(
            new($"studies?StudyInstanceUID={DicomUid.Generate()}", JsonType), cancellation);
        if (answer.IsSuccess && (answer.Body.Length == 0 || DicomJson.Parse(answer.Body) is not null))
        {
            return "answers QIDO-RS (nothing was stored)";
        }

        var onlyStores = answer.Status is HttpStatusCode.MethodNotAllowed or HttpStatusCode.NotImplemented;
        return onlyStores && Settings.Watch is null
            ? "answers, but has no QIDO-RS (nothing was stored)"
            : throw new IOException($"A search got no DICOM JSON, but {answer}");
    }

    private static async Task<bool> HasAsync(WebSession session, string uid, CancellationToken cancellation)
    {
        var answer = await session.AskAsync(new($"instances?SOPInstanceUID={uid}", JsonType), cancellation);
        return answer.IsSuccess
            && DicomJson.Parse(answer.Body)?.Exists(found => found.GetString(Tags.SOPInstanceUID) == uid) == true;
    }
}
