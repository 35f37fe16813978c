using System.Net;
using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Network;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>The request and the answer of STOW-RS for one instance (DICOM PS3.18 section 10.5).</summary>
internal static class Stow
{
    public static MultipartContent Request(byte[] file)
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
    public static Receipt ReceiptOf(WebAnswer answer, Delivery delivery)
    {
        var result = DicomJson.Parse(answer.Body)?.FirstOrDefault() ?? [];
        var failed = result.GetItems(Tags.FailedSOPSequence)
            .FirstOrDefault(item => (UidOf(item) ?? delivery.Identifier) == delivery.Identifier);
        if (failed is not null && (answer.IsSuccess || answer.Status == HttpStatusCode.Conflict))
        {
            var reason = failed.GetInt(Tags.FailureReason) is { } code ? new DicomStatus(code) : null;
            return new(
                reason is null or { IsAccepted: true }
                    ? Outcome.Rejected
                    : DicomDestination.OutcomeOf(reason, delivery),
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
}
