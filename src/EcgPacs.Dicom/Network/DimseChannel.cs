using System.Buffers;
using System.Buffers.Binary;

namespace EcgPacs.Dicom;

/// <summary>Carries commands and data sets, in fragments, over an established association (PS3.8 annex E).</summary>
internal sealed class DimseChannel(PduStream pdus, IReadOnlyList<PresentationContext> contexts, uint peerMaxPduBytes)
{
    private const int FragmentHeaderBytes = 6;
    private const byte CommandBit = 1;
    private const byte LastBit = 2;

    /// <summary>Even, and within the peer's limit also if the peer counts the PDU's own header in it.</summary>
    private readonly int fragmentBytes =
        Math.Max(2, (PduBytesFor(peerMaxPduBytes) - PduStream.HeaderBytes - FragmentHeaderBytes) & ~1);

    private readonly ArrayBufferWriter<byte> outgoing = new();

    /// <summary>The fragments of the last PDU that have not been taken yet.</summary>
    private ReadOnlyMemory<byte> incoming;

    private byte? datasetContextId;

    /// <summary>Whether a message has begun to arrive and has not ended.</summary>
    public bool IsInsideMessage { get; private set; }

    /// <summary>Whether this side has asked to release the association.</summary>
    public bool IsReleasing { get; set; }

    /// <summary>The next command; null if the peer asks to release the association, or agrees to.</summary>
    public async Task<DimseCommand?> ReceiveCommandAsync(CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        while (await NextFragmentAsync(cancellation) is var (contextId, flags, content))
        {
            if ((flags & CommandBit) == 0 || bytes.Length + content.Length > NetworkLimits.MaxCommandBytes)
            {
                throw DicomNetworkException.Violation("it sent data where a command was due");
            }

            bytes.Write(content.Span);
            if ((flags & LastBit) != 0)
            {
                var context =
                    contexts.FirstOrDefault(known => known.Id == contextId && known.AcceptedSyntax is not null)
                    ?? throw DicomNetworkException.Violation("it used a presentation context that was not accepted");
                var command = DimseCommand.Parse(context, bytes.ToArray());
                (IsInsideMessage, datasetContextId) = (command.HasDataset, command.HasDataset ? contextId : null);
                return command;
            }
        }

        return null;
    }

    /// <summary>Copies what is left of the last command's data set. False if it stopped at the limit.</summary>
    public async Task<bool> ReceiveDatasetAsync(Stream destination, long maxBytes, CancellationToken cancellation)
    {
        for (long received = 0; datasetContextId is not null;)
        {
            if (await NextFragmentAsync(cancellation) is not var (contextId, flags, content)
                || (flags & CommandBit) != 0 || contextId != datasetContextId)
            {
                throw DicomNetworkException.Violation("it did not finish a data set");
            }

            IsInsideMessage = (flags & LastBit) == 0;
            datasetContextId = IsInsideMessage ? datasetContextId : null;
            if ((received += content.Length) > maxBytes)
            {
                return false;
            }

            await destination.WriteAsync(content, cancellation);
        }

        return true;
    }

    /// <summary>
    /// Passes over the rest of a data set, because the peer reads a status only when it has sent all.
    /// </summary>
    public async Task SkipDatasetAsync(CancellationToken cancellation)
    {
        if (!await ReceiveDatasetAsync(Stream.Null, DicomLimits.MaxObjectBytes, cancellation))
        {
            throw new DicomNetworkException("The peer sent an object that is far past the size limit.");
        }
    }

    /// <summary>The small data set of a query or of its answer.</summary>
    /// <exception cref="DicomFormatException">It is damaged or too large.</exception>
    public async Task<DicomDataset> ReceiveIdentifierAsync(DimseCommand command, CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        return await ReceiveDatasetAsync(bytes, NetworkLimits.MaxIdentifierBytes, cancellation)
            ? DicomDataset.Parse(bytes.ToArray(), command.Syntax)
            : throw new DicomFormatException("The identifier is larger than 1 MiB.");
    }

    public async Task SendAsync(DimseCommand command, ReadOnlyMemory<byte>? dataset, CancellationToken cancellation)
    {
        await QueueAsync(command.Context.Id, CommandBit, command.ToBytes(dataset is not null), cancellation);
        if (dataset is { } bytes)
        {
            await QueueAsync(command.Context.Id, 0, bytes, cancellation);
        }

        await FlushAsync(cancellation);
    }

    private static int PduBytesFor(uint peerMax) =>
        peerMax is 0 or > NetworkLimits.AnnouncedPduBytes ? NetworkLimits.AnnouncedPduBytes : (int)peerMax;

    private async Task QueueAsync(
        byte contextId, byte flags, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        do
        {
            if (outgoing.WrittenCount >= NetworkLimits.AnnouncedPduBytes / 2)
            {
                await FlushAsync(cancellation);
            }

            var content = bytes[..Math.Min(bytes.Length, fragmentBytes)];
            bytes = bytes[content.Length..];
            Queue(contextId, bytes.IsEmpty ? (byte)(flags | LastBit) : flags, content.Span);
        }
        while (!bytes.IsEmpty);
    }

    private void Queue(byte contextId, byte flags, ReadOnlySpan<byte> content)
    {
        // Only a deflated data set can be odd, and it may be padded (PS3.5 A.5).
        var padding = content.Length % 2;
        PduStream.WriteHeader(outgoing, PduType.Data, FragmentHeaderBytes + content.Length + padding);
        Span<byte> header = [0, 0, 0, 0, contextId, flags];
        BinaryPrimitives.WriteInt32BigEndian(header, 2 + content.Length + padding);
        outgoing.Write(header);
        outgoing.Write(content);
        outgoing.Write("\0"u8[..padding]);
    }

    private async Task FlushAsync(CancellationToken cancellation)
    {
        await pdus.WriteAsync(outgoing.WrittenMemory, cancellation);
        outgoing.ResetWrittenCount();
    }

    /// <summary>The next fragment; null for a request to release.</summary>
    private async Task<(byte ContextId, byte Flags, ReadOnlyMemory<byte> Content)?> NextFragmentAsync(
        CancellationToken cancellation)
    {
        if (incoming.IsEmpty)
        {
            var (type, body) = await pdus.ReadAsync(cancellation);
            if (type == PduType.ReleaseRequest || (type == PduType.ReleaseResponse && IsReleasing))
            {
                return null;
            }

            incoming = type == PduType.Data ? body : throw DicomNetworkException.Violation($"it sent {type} unasked");
        }

        var end =
            incoming.Length < FragmentHeaderBytes
                ? 0
                : sizeof(uint) + (long)BinaryPrimitives.ReadUInt32BigEndian(incoming.Span);
        if (end < FragmentHeaderBytes || end > incoming.Length)
        {
            throw DicomNetworkException.Violation("a fragment does not fit in its PDU");
        }

        var fragment = (incoming.Span[4], incoming.Span[5], incoming[FragmentHeaderBytes..(int)end]);
        (incoming, IsInsideMessage) = (incoming[(int)end..], true);
        return fragment;
    }
}
