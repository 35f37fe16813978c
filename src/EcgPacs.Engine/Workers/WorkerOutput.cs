using System.Text;
using System.Threading.Channels;

namespace EcgPacs.Engine.Workers;

/// <summary>Drains one standard stream of a worker, and keeps the start of what each request wrote to it.</summary>
internal sealed class WorkerOutput
{
    private const int KeptCharacters = 300;

    private readonly Channel<string> outputs = Channel.CreateBounded<string>(
        new BoundedChannelOptions(capacity: 2) { FullMode = BoundedChannelFullMode.DropWrite });

    public WorkerOutput(StreamReader stream) => _ = DrainAsync(stream);

    /// <summary>What was written during the oldest request not yet asked about, or before the process ended.</summary>
    public async Task<string> NextAsync(CancellationToken cancellation) =>
        await outputs.Reader.WaitToReadAsync(cancellation) && outputs.Reader.TryRead(out var text) ? text : "";

    private async Task DrainAsync(StreamReader stream)
    {
        var kept = new StringBuilder();
        var buffer = new char[4096];
        try
        {
            while (await stream.ReadAsync(buffer) is > 0 and var count)
            {
                foreach (var character in buffer.AsSpan(0, count))
                {
                    if (character == WorkerProtocol.EndOfOutput)
                    {
                        outputs.Writer.TryWrite(kept.ToString());
                        kept.Clear();
                    }
                    else if (kept.Length < KeptCharacters)
                    {
                        kept.Append(char.IsControl(character) ? ' ' : character);
                    }
                }
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // The process has gone, which is the end of its output.
        }
        finally
        {
            stream.Dispose();
            outputs.Writer.TryWrite(kept.ToString());
            outputs.Writer.Complete();
        }
    }
}
