namespace EcgPacs.Dicom;

/// <summary>The accepting side of one association. The listener, TLS and the stream's end are the caller's.</summary>
public sealed class DicomServer
{
    private const int MaxOpenEvents = 8;

    private readonly PduStream pdus;
    private readonly DicomServices services;
    private readonly NetworkLimits limits;

    /// <summary>The events that were reported on this association, and that the peer has not accepted.</summary>
    private readonly List<(int MessageId, EventReport Report)> openEvents = [];

    private string callingTitle = "";
    private ushort lastMessageId;

    private DicomServer(Stream stream, DicomServices services, NetworkLimits limits) =>
        (pdus, this.services, this.limits) = (new PduStream(stream, limits.NegotiationTimeout), services, limits);

    /// <summary>Serves until the peer is refused, releases, or leaves between two messages.</summary>
    /// <exception cref="DicomNetworkException">The peer fell silent, broke the protocol or left inside a
    /// message.</exception>
    public static async Task ServeAsync(
        Stream stream,
        DicomServices services,
        NetworkLimits limits,
        CancellationToken cancellation)
    {
        var server = new DicomServer(stream, services, limits);
        DimseChannel? channel = null;
        try
        {
            channel = await server.NegotiateAsync(cancellation);
            if (channel is not null)
            {
                await server.AnswerAllAsync(channel, cancellation);
            }
        }
        catch (DicomNetworkException exception) when (exception.IsHangUp && channel?.IsInsideMessage != true)
        {
            // Port monitors and many devices just close the connection, and nothing is lost by that.
        }
        catch
        {
            await server.pdus.AbortAsync();
            throw;
        }
        finally
        {
            server.ForgetEvents(keep: 0);
        }
    }

    private async Task<DimseChannel?> NegotiateAsync(CancellationToken cancellation)
    {
        var (type, body) = await pdus.ReadAsync(cancellation);
        var offer = type == PduType.AssociateRequest
            ? AssociatePdu.Parse(body)
            : throw DicomNetworkException.Violation("it did not start with a request for an association");
        var request = offer.Request with { Contexts = [.. offer.Request.Contexts.Select(Answer)] };
        var rejection = offer.ProtocolRejection ?? services.Admit(request);
        services.Negotiated?.Invoke(new Negotiation(request, rejection));
        if (rejection is not null)
        {
            byte[] reasons = [0, rejection.IsPermanent ? (byte)1 : (byte)2, rejection.Source, rejection.Reason];
            await pdus.WriteAsync(PduType.AssociateReject, reasons, cancellation);
            return null;
        }

        var answer = new AssociatePdu(request, NetworkLimits.AnnouncedPduBytes);
        await pdus.WriteAsync(PduType.AssociateAccept, answer.ToBytes(isAnswer: true), cancellation);
        callingTitle = request.CallingTitle;
        pdus.Establish(limits.IdleTimeout);
        return new DimseChannel(pdus, request.Contexts, offer.MaxPduBytes);
    }

    private PresentationContext Answer(PresentationContext offered)
    {
        var operation = OperationOf(offered);
        var isNormalized = services.Normalized.ContainsKey(offered.SopClassUid);

        // Only a caller that reports events may be the provider. No object is ever sent back.
        var context = offered with { CallerReceives = offered.CallerReceives && isNormalized };
        if (operation is null && !isNormalized)
        {
            return context with { Result = ContextResult.ClassNotSupported };
        }

        return SyntaxFor(operation, offered.OfferedSyntaxes) is { } syntax
            ? context with { Result = ContextResult.Accepted, AcceptedSyntax = syntax }
            : context with { Result = ContextResult.SyntaxesNotSupported, CallerReceives = false };
    }

    private string? SyntaxFor(Operation? operation, IReadOnlyList<string> offered)
    {
        // A deflated query could inflate far past the limit on its size.
        var mayDeflate = operation is Operation.Store or Operation.Echo;
        var mayCompress = operation == Operation.Store && services.StoresAnything;
        return TransferSyntaxes.All
            .Where(known => mayDeflate || known != TransferSyntaxes.DeflatedExplicitLittleEndian)
            .FirstOrDefault(offered.Contains)
            ?? offered.FirstOrDefault(syntax => mayCompress && TransferSyntaxes.IsEncapsulated(syntax));
    }

    private Operation? OperationOf(PresentationContext context) => context.SopClassUid switch
    {
        SopClasses.Verification => Operation.Echo,
        var uid when services.Find is not null && services.FindClasses.Contains(uid) => Operation.Find,
        var uid when services.Store is not null && IsStored(uid) => Operation.Store,
        _ => null,
    };

    private bool IsStored(string sopClassUid) =>
        services.StorageClasses.Contains(sopClassUid)
        || (services.StoresAnything && SopClasses.MayBeStorage(sopClassUid));

    private async Task AnswerAllAsync(DimseChannel channel, CancellationToken cancellation)
    {
        var next = channel.ReceiveCommandAsync(cancellation);
        while (await next is { } command)
        {
            var isServed = !command.IsResponse && command.Operation == OperationOf(command.Context);
            if (isServed && command.Operation == Operation.Find)
            {
                next = (await FindAsync(channel, command, cancellation)).NextCommand;
                continue;
            }

            if (command.IsResponse)
            {
                await TakeResponseAsync(channel, command, cancellation);
            }
            else if (command.IsNormalizedRequest
                && services.Normalized.TryGetValue(command.Context.SopClassUid, out var handler))
            {
                await AnswerNormalizedAsync(channel, command, handler, cancellation);
            }
            else if (isServed && command.Operation == Operation.Store)
            {
                await StoreRequest.ServeAsync(channel, command, callingTitle, services.Store!, limits, cancellation);
            }
            else if (command.Operation != Operation.Cancel)
            {
                await RespondAsync(
                    channel,
                    command,
                    command.Operation == Operation.Echo ? DicomStatus.Success : DicomStatus.UnrecognisedOperation,
                    cancellation);
            }

            next = channel.ReceiveCommandAsync(cancellation);
        }

        await pdus.WriteAsync(PduType.ReleaseResponse, new byte[4], cancellation);
    }

    private async Task AnswerNormalizedAsync(
        DimseChannel channel, DimseCommand command, NormalizedHandler handler, CancellationToken cancellation)
    {
        if (await NormalizedExchange.ServeAsync(channel, command, callingTitle, handler, cancellation) is { } report)
        {
            // A peer that never responds must not make the list grow.
            ForgetEvents(keep: MaxOpenEvents - 1);
            var request = DimseCommand.Event(command.Context, ++lastMessageId, report);
            openEvents.Add((request.MessageId, report));
            await channel.SendAsync(request, report.Information.ToBytes(request.Syntax), cancellation);
        }
    }

    private async Task TakeResponseAsync(DimseChannel channel, DimseCommand response, CancellationToken cancellation)
    {
        if (response.Operation != Operation.EventReport || lastMessageId == 0)
        {
            throw DicomNetworkException.Violation("it sent a response to nothing");
        }

        await channel.SkipDatasetAsync(cancellation);
        openEvents.RemoveAll(open => open.MessageId == response.MessageId && response.Status.IsAccepted);
    }

    private void ForgetEvents(int keep)
    {
        while (openEvents.Count > keep)
        {
            services.EventLost?.Invoke(openEvents[0].Report);
            openEvents.RemoveAt(0);
        }
    }

    private static async Task RespondAsync(
        DimseChannel channel,
        DimseCommand command,
        DicomStatus status,
        CancellationToken cancellation)
    {
        await channel.SkipDatasetAsync(cancellation);
        await channel.SendAsync(command.Response(status), null, cancellation);
    }

    /// <summary>Listens for the next command while it answers, because that may be a cancellation.</summary>
    private async Task<Listening> FindAsync(DimseChannel channel, DimseCommand command, CancellationToken cancellation)
    {
        DicomDataset query;
        try
        {
            query = await channel.ReceiveIdentifierAsync(command, cancellation);
        }
        catch (DicomFormatException exception)
        {
            await RespondAsync(channel, command, DicomStatus.CannotUnderstand(exception.Message), cancellation);
            return new Listening(channel.ReceiveCommandAsync(cancellation));
        }

        var next = channel.ReceiveCommandAsync(cancellation);
        DicomStatus status;
        try
        {
            status = await SendAnswersAsync(channel, command, query, next, cancellation);
        }
        catch (DicomStatusException refusal)
        {
            status = refusal.Status;
        }

        await channel.SendAsync(command.Response(status), null, cancellation);
        return new Listening(next);
    }

    private async Task<DicomStatus> SendAnswersAsync(
        DimseChannel channel, DimseCommand command, DicomDataset query, Task<DimseCommand?> next,
        CancellationToken cancellation)
    {
        var request = new FindRequest(callingTitle, command.Context.SopClassUid, query);

        // Many devices know no other character set than the one that they ask in.
        var prefersLatin1 = query.GetString(Tags.SpecificCharacterSet) == DatasetWriter.Latin1;
        var pending = services.IgnoresKey(query) ? DicomStatus.PendingWithIgnoredKeys : DicomStatus.Pending;
        await foreach (var answer in services.Find!(request, cancellation))
        {
            if (next.IsCompleted && await next is { Operation: Operation.Cancel } cancel
                && cancel.MessageId == command.MessageId)
            {
                return DicomStatus.Cancelled;
            }

            var bytes = answer.ToBytes(command.Syntax, prefersLatin1);
            await channel.SendAsync(command.Response(pending), bytes, cancellation);
        }

        return DicomStatus.Success;
    }

    private sealed record Listening(Task<DimseCommand?> NextCommand);
}
