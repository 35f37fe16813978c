using EcgPacs.Hl7;
using EcgPacs.Reports;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>A system that takes HL7 results over MLLP.</summary>
internal sealed class EhrDestination(EhrSettings settings) : Destination(settings.Name, settings.Send)
{
    private const int MaxAnswerBytes = 1024 * 1024;

    private readonly PeerConnector connector = new(settings);

    public override IEnumerable<(DeliveryKind, string, string)> Prepare(VersionDraft draft)
    {
        yield return Add(
            DeliveryKind.Result, id => Hl7Results.Observation(draft.Report, settings.Results, id, draft.Pdf));
        if (settings.Results.Pdf == PdfDelivery.Document)
        {
            yield return Add(
                DeliveryKind.Document, id => Hl7Results.Document(draft.Report, settings.Results, id, draft.Pdf));
        }

        (DeliveryKind, string, string) Add(DeliveryKind kind, Func<string, Hl7Message> message)
        {
            var controlId = Acknowledgement.NewControlId();
            draft.Write($"{controlId}.hl7", message(controlId).ToBytes());
            return (kind, controlId, $"{controlId}.hl7");
        }
    }

    public override async Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation)
    {
        await using var stream = await connector.ConnectAsync(cancellation);
        var connection = new MllpConnection(stream, MaxAnswerBytes);
        await exchange(async (delivery, path) =>
        {
            var message = Outgoing.Message(delivery, path);
            var answer = await connector.WithinTimeAsync(
                limit => connection.ExchangeAsync(message, limit), cancellation);
            return new(OutcomeOf(answer), $"{answer.Code} {answer.Text}".TrimEnd(), answer.Message.ToString());
        });
    }

    public override async Task<string> CheckAsync(CancellationToken cancellation)
    {
        await using var stream = await connector.ConnectAsync(cancellation);
        return "takes a connection (HL7 has no echo, so no message was sent)";
    }

    private static Outcome OutcomeOf(Acknowledgement answer) =>
        answer.IsPositive ? Outcome.Accepted : answer.BlamesMessage ? Outcome.Rejected : Outcome.Refused;
}
