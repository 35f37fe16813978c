using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;

namespace EcgPacs.Server.Tests;

/// <summary>An EHR without a network. It gets the messages that a real one would, and answers as it is told.</summary>
internal sealed class FakePeer(string name) : Destination(name)
{
    public bool IsDown { get; set; }

    public Queue<Outcome> NextOutcomes { get; } = [];

    /// <summary>Runs when the connection is open, and before a delivery is chosen.</summary>
    public Func<Task> WhileConnecting { get; set; } = () => Task.CompletedTask;

    public Func<Task> WhileSending { get; set; } = () => Task.CompletedTask;

    public List<Hl7Message> Offered { get; } = [];

    public List<Hl7Message> Accepted { get; } = [];

    /// <summary>The patient ID and the placer number of each accepted result, such as "P1 O1".</summary>
    public IEnumerable<string> Results =>
        Accepted.Select(result => $"{result.Find("PID")![3].Value} {result.Find("OBR")![2].Value}".Trim());

    public override IEnumerable<(DeliveryKind, string, string)> Prepare(VersionDraft draft) => [];

    public override async Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation)
    {
        await (IsDown ? throw new IOException("Connection refused") : WhileConnecting());
        await exchange(async (delivery, path) =>
        {
            var message = Hl7Message.Parse(Outgoing.Message(delivery, path));
            await WhileSending();
            Offered.Add(message);
            if (NextOutcomes.TryDequeue(out var outcome))
            {
                return new(outcome, "Unknown patient");
            }

            Accepted.Add(message);
            return new(Outcome.Accepted);
        });
    }

    public override Task<string> CheckAsync(CancellationToken cancellation) => throw new NotSupportedException();
}
