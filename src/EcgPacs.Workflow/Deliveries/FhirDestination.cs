using System.Net;
using System.Text;
using EcgPacs.Hl7;
using EcgPacs.Reports;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>A FHIR R4 server, which takes each version as one transaction.</summary>
internal sealed class FhirDestination(FhirServerSettings settings) : Destination(settings.Name, settings.Send)
{
    private const string JsonType = "application/fhir+json";
    private const int MaxRemarkLength = 1000;

    private readonly WebPeer peer = new(settings, settings.Url, settings.Authorization);

    /// <summary>All servers share one file, which lacks the PDF that lies beside it.</summary>
    public override IEnumerable<(DeliveryKind, string, string)> Prepare(VersionDraft draft)
    {
        if (!VersionFile.Exists(draft.PathOf(ReportFiles.Fhir)))
        {
            draft.Write(ReportFiles.Fhir, FhirReport.Write(draft.Report, pdf: null));
        }

        return [(DeliveryKind.FhirReport, Acknowledgement.NewControlId(), ReportFiles.Fhir)];
    }

    public override async Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation)
    {
        using var session = await peer.ConnectAsync(cancellation);
        await exchange(async (delivery, path) =>
        {
            byte[] bundle;
            try
            {
                bundle = Outgoing.FhirBundle(delivery, path, SystemOf);
            }
            catch (IOException error)
            {
                return new(Outcome.Refused, error.Message);
            }

            var call = new WebCall("", JsonType)
            {
                Content = () => new ByteArrayContent(bundle) { Headers = { ContentType = new(JsonType, "utf-8") } },
                Prefer = "return=minimal",
            };
            return ReceiptOf(await session.AskAsync(call, cancellation));
        });
    }

    public override async Task<string> CheckAsync(CancellationToken cancellation)
    {
        using var session = await peer.ConnectAsync(cancellation);
        var answer = await session.AskAsync(new("metadata?_summary=true", JsonType), cancellation);
        var version = answer.IsSuccess ? FhirAnswer.Read(answer.Body).Version : null;
        if (version is not ['4', '.', '0', ..])
        {
            throw new IOException($"It gave no capability statement of FHIR R4 (4.0): {answer}");
        }

        // The statement is open to all, so only a search tries the access. A sender need not be allowed one.
        var search = await session.AskAsync(
            new($"DiagnosticReport?identifier={Guid.NewGuid()}", JsonType), cancellation);
        return search.Status == HttpStatusCode.Unauthorized
            ? throw new IOException(search.ToString())
            : "is a FHIR R4 server (no Bundle was sent)";
    }

    private string? SystemOf(string? issuer) =>
        settings.IdentifierSystems.FirstOrDefault(one => one.Issuer == issuer)?.System;

    private Receipt ReceiptOf(WebAnswer answer)
    {
        var said = FhirAnswer.Read(answer.Body);
        var isDone = answer.IsSuccess && answer.Status != HttpStatusCode.Accepted;
        if (isDone && said.Errors.Count == 0 && (said.IsResponse || answer.Body.Length == 0))
        {
            return new(Outcome.Accepted, answer.ToString());
        }

        // A conflict is with another's write at the same moment.
        var receipt = answer.Status == HttpStatusCode.Conflict
            ? new(Outcome.Refused, answer.ToString())
            : WebReceipts.OfFailure(answer);

        // Why a peer is unavailable is shown with no patient's context, so its words stay out of that.
        var words = receipt.Outcome == Outcome.Unavailable ? [] : said.Errors;
        var remark = peer.Credentials.Redact(string.Join(' ', words.Prepend(receipt.Remark)));
        var shown = remark.EnumerateRunes().Where(one => !Rune.IsControl(one)).Take(MaxRemarkLength);
        return receipt with { Remark = string.Concat(shown) };
    }
}
