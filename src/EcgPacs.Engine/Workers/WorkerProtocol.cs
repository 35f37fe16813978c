using System.Buffers.Binary;
using System.Text.Json;
using EcgPacs.Studies;

namespace EcgPacs.Engine.Workers;

/// <summary>
/// How host and worker talk: JSON messages, each after its length, on a pipe of their own. Plugins can write to the
/// standard streams, so those carry no messages.
/// </summary>
internal static class WorkerProtocol
{
    /// <summary>
    /// Written to both standard streams at the start and after each request, so that the host knows which request
    /// caused what was written before it.
    /// </summary>
    public const char EndOfOutput = '\u001e';

    /// <summary>The exit code of a worker whose heap is full. It cannot be trusted to send a reply.</summary>
    public const int OutOfMemoryExitCode = 86;

    private const int MaxMessageBytes = 512 << 20;

    // The worker blocks, since a plugin may have used up its thread pool. The host does not, so that it can give up.
    public static void Write<T>(Stream pipe, T message) => pipe.Write(Frame(message).Span);

    public static ValueTask WriteAsync<T>(Stream pipe, T message, CancellationToken cancellation) =>
        pipe.WriteAsync(Frame(message), cancellation);

    /// <exception cref="IOException">The other side has gone.</exception>
    public static T Read<T>(Stream pipe)
    {
        var header = new byte[sizeof(int)];
        pipe.ReadExactly(header);
        var json = new byte[LengthIn(header)];
        pipe.ReadExactly(json);
        return JsonSerializer.Deserialize<T>(json, StudyJson.Options)!;
    }

    /// <exception cref="IOException">The other side has gone.</exception>
    public static async Task<T> ReadAsync<T>(Stream pipe, CancellationToken cancellation)
    {
        var header = new byte[sizeof(int)];
        await pipe.ReadExactlyAsync(header, cancellation);
        var json = new byte[LengthIn(header)];
        await pipe.ReadExactlyAsync(json, cancellation);
        return JsonSerializer.Deserialize<T>(json, StudyJson.Options)!;
    }

    private static ReadOnlyMemory<byte> Frame<T>(T message)
    {
        var frame = new MemoryStream { Position = sizeof(int) };
        JsonSerializer.Serialize(frame, message, StudyJson.Options);
        BinaryPrimitives.WriteInt32LittleEndian(frame.GetBuffer(), (int)frame.Length - sizeof(int));
        return frame.GetBuffer().AsMemory(0, (int)frame.Length);
    }

    private static int LengthIn(byte[] header) =>
        BinaryPrimitives.ReadInt32LittleEndian(header) is >= 0 and <= MaxMessageBytes and var length
            ? length
            : throw new IOException("A message between host and worker is too long.");
}
