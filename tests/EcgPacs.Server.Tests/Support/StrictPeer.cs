using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;

namespace EcgPacs.Server.Tests;

internal enum Mishap
{
    Rejection,

    /// <summary>The connection breaks before the peer has the message.</summary>
    LostMessage,

    /// <summary>The peer takes the message, and the connection breaks before its answer.</summary>
    LostAnswer,
}

/// <summary>A peer without a network that files what it gets, and fails the test at the first broken rule.</summary>
internal abstract class StrictPeer(string name) : Destination(name)
{
    private readonly HashSet<string> taken = [];

    public bool IsDown { get; set; }

    public Queue<Mishap> Mishaps { get; } = [];

    /// <summary>The sender cannot know what it holds then, and is right to retract what may be there.</summary>
    protected bool HasLostAMessage { get; private set; }

    public override IEnumerable<(DeliveryKind, string, string)> Prepare(VersionDraft draft) => [];

    public override Task<string> CheckAsync(CancellationToken cancellation) => throw new NotSupportedException();

    public override Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation) => IsDown
        ? throw new IOException("Connection refused")
        : exchange((delivery, path) => Task.FromResult(Receive(delivery, path)));

    /// <summary>Moves all that it holds of one patient to another.</summary>
    public abstract void Merge(string retired, string surviving);

    protected abstract void File(Delivery delivery, string path);

    private Receipt Receive(Delivery delivery, string path)
    {
        if (taken.Contains(delivery.Identifier))
        {
            return new(Outcome.Accepted);
        }

        Mishap? mishap = Mishaps.TryDequeue(out var next) ? next : null;
        HasLostAMessage |= mishap == Mishap.LostMessage;
        if (mishap is null or Mishap.LostAnswer)
        {
            File(delivery, path);
            taken.Add(delivery.Identifier);
        }

        return mishap switch
        {
            null => new(Outcome.Accepted),
            Mishap.Rejection => new(Outcome.Rejected, "Unknown visit"),
            _ => throw new IOException("Connection reset"),
        };
    }
}
