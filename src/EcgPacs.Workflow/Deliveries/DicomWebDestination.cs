using System.Net;
using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>An archive that takes each object by STOW-RS (DICOM PS3.18 section 10.5).</summary>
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
            var answer = await session.AskAsync(new("studies", JsonType) { Content = () => Parts(file) }, cancellation);
            var receipt = ReceiptOf(answer, delivery);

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

        return Settings.Watch is null && answer.Status is HttpStatusCode.MethodNotAllowed or HttpStatusCode.NotImplemented
            ? "answers, but has no QIDO-RS (nothing was stored)"
            : throw new IOException($"A search got no DICOM JSON, but {answer}");
    }

    private static MultipartContent Parts(byte[] file)
    {
        var parts = new MultipartContent("related")
        {
            new ByteArrayContent(file) { Headers = { ContentType = new("application/dicom") } },
        };

        // Some archives take the quotes that .NET writes around the boundary for a part of it.
        var type = parts.Headers.ContentType!;
        var boundary = type.Parameters.Single().Value!.Trim('"');
        type.Parameters.Clear();
        type.Parameters.Add(new("type", "\"application/dicom\""));
        type.Parameters.Add(new("boundary", boundary));
        return parts;
    }

    /// <summary>What the answer says of the instance counts before its status.</summary>
    private static Receipt ReceiptOf(WebAnswer answer, Delivery delivery)
    {
        var result = DicomJson.Parse(answer.Body)?.FirstOrDefault() ?? [];
        var failed = result.GetItems(Tags.FailedSOPSequence)
            .FirstOrDefault(item => (UidOf(item) ?? delivery.Identifier) == delivery.Identifier);
        if (failed is not null && (answer.IsSuccess || answer.Status == HttpStatusCode.Conflict))
        {
            var reason = failed.GetInt(Tags.FailureReason) is { } code ? new DicomStatus(code) : null;
            return new(
                reason is null or { IsAccepted: true } ? Outcome.Rejected : OutcomeOf(reason, delivery),
                $"{answer} The instance failed with {reason?.ToString() ?? "no reason"}.");
        }

        var stored = result.GetItems(Tags.ReferencedSOPSequence);
        var isStored = stored.Any(item => UidOf(item) == delivery.Identifier)
            ? answer.IsSuccess || answer.Status == HttpStatusCode.Conflict
            : answer.Status == HttpStatusCode.OK && stored.Count == 0 && !result.Contains(Tags.FailedSOPSequence)
                && (answer.Body.Length == 0 || IsFromArchive(answer));
        return isStored ? new(Outcome.Accepted, answer.ToString()) : WebReceipts.OfFailure(answer);
    }

    /// <summary>A 200 means that all is stored, if it comes from the archive and not from a gateway's page.</summary>
    private static bool IsFromArchive(WebAnswer answer) =>
        answer.MediaType == "application/dicom+xml" || DicomJson.Parse(answer.Body) is not null;

    private static string? UidOf(DicomDataset item) => item.GetString(Tags.ReferencedSOPInstanceUID);

    private static async Task<bool> HasAsync(WebSession session, string uid, CancellationToken cancellation)
    {
        var answer = await session.AskAsync(new($"instances?SOPInstanceUID={uid}", JsonType), cancellation);
        return answer.IsSuccess
            && DicomJson.Parse(answer.Body)?.Exists(found => found.GetString(Tags.SOPInstanceUID) == uid) == true;
    }
}
