using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace EcgPacs.Dicom;

/// <summary>The outcome of a C-MOVE or a C-GET, with the numbers of objects that the archive reported.</summary>
public sealed record RetrieveResult(DicomStatus Status, int Completed, int Failed);

/// <summary>The answers to a C-FIND. They are all that there are only if its last status is accepted.</summary>
public sealed record FindResult(IReadOnlyList<DicomDataset> Answers, DicomStatus Status)
{
    /// <summary>Whether the list is short of what the archive counts, whatever its status says.</summary>
    public bool IsSuspect { get; init; }
}

/// <summary>
/// The requesting side of one association, for one request at a time. Whatever goes wrong with the peer is a
/// <see cref="DicomNetworkException"/>. Disposing releases the association, and leaves the stream to its owner.
/// </summary>
public sealed class DicomClient : IAsyncDisposable
{
    private static readonly TimeSpan ReleaseTimeout = TimeSpan.FromSeconds(5);

    private readonly PduStream pdus;
    private readonly DimseChannel channel;
    private readonly NetworkLimits limits;
    private readonly string calledTitle;
    private ushort lastMessageId;
    private bool hasServedEvent;
    private bool isReleased;

    /// <summary>The request that has not had its last response.</summary>
    private DimseCommand? open;

    private DicomClient(PduStream pdus, AssociationRequest request, AssociatePdu answer, NetworkLimits limits)
    {
        (this.pdus, this.limits, calledTitle) = (pdus, limits, request.CalledTitle);
        pdus.Establish(limits.IdleTimeout);
        Contexts = [.. request.Contexts.Select(offered => Answered(offered, answer.Request.Contexts))];
        channel = new DimseChannel(pdus, Contexts, answer.MaxPduBytes);
    }

    /// <summary>What was offered, each with the peer's answer.</summary>
    public IReadOnlyList<PresentationContext> Contexts { get; }

    /// <summary>Takes the events that the peer reports on this association.</summary>
    public NormalizedHandler? EventHandler { get; set; }

    /// <summary>Opens a TCP connection that sends without delay.</summary>
    public static async Task<NetworkStream> ConnectAsync(
        string host,
        int port,
        NetworkLimits limits,
        CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(limits.NegotiationTimeout);
        try
        {
            await socket.ConnectAsync(host, port, limit.Token);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (Exception exception) when (exception is SocketException or OperationCanceledException)
        {
            socket.Dispose();
            cancellation.ThrowIfCancellationRequested();
            var cause = exception is SocketException ? exception.Message : "no answer in time";
            throw new DicomNetworkException(
                FormattableString.Invariant($"Cannot connect to {host}:{port}: {cause}."),
                exception);
        }
    }

    public static async Task<DicomClient> AssociateAsync(
        Stream stream, AssociationRequest request, NetworkLimits limits, CancellationToken cancellation)
    {
        if (request is not { CallingTitle.Length: <= 16, CalledTitle.Length: <= 16 })
        {
            throw new ArgumentException("An AE title has 16 characters at most.", nameof(request));
        }

        var pdus = new PduStream(stream, limits.NegotiationTimeout);
        var offer = new AssociatePdu(request, NetworkLimits.AnnouncedPduBytes);
        await pdus.WriteAsync(PduType.AssociateRequest, offer.ToBytes(isAnswer: false), cancellation);
        var (type, body) = await pdus.ReadAsync(cancellation);
        if (type == PduType.AssociateReject && body.Span is [_, var result, var source, var reason])
        {
            var rejection = new Rejection(IsPermanent: result == 1, source, reason);
            throw new DicomNetworkException($"The peer refused the association: {rejection}.");
        }

        return type == PduType.AssociateAccept
            ? new DicomClient(pdus, request, AssociatePdu.Parse(body), limits)
            : throw DicomNetworkException.Violation("it did not answer the request for an association");
    }

    public bool Accepts(string sopClassUid) =>
        Contexts.Any(context => context.SopClassUid == sopClassUid && context.AcceptedSyntax is not null);

    public async Task<DicomStatus> EchoAsync(CancellationToken cancellation) =>
        (await ExchangeAsync(Request(SopClasses.Verification, Operation.Echo), null, null, cancellation)).Status;

    /// <summary>Sends the bytes of a DICOM file: unchanged if its transfer syntax was agreed, else converted.</summary>
    public async Task<DicomStatus> StoreAsync(ReadOnlyMemory<byte> fileBytes, CancellationToken cancellation)
    {
        var file = DicomFile.Parse(fileBytes);
        var request = Request(file.Dataset.GetString(Tags.SOPClassUID) ?? "", Operation.Store);
        request.Fields.Add(Tags.AffectedSOPInstanceUID, file.Dataset.GetString(Tags.SOPInstanceUID));
        var dataset =
            request.Syntax == file.TransferSyntaxUid
                ? fileBytes[file.DatasetOffset..]
                : file.Dataset.ToBytes(request.Syntax);
        return (await ExchangeAsync(request, dataset, null, cancellation)).Status;
    }

    /// <summary>
    /// The answers to a query. A failure is thrown. If the loop is left early, the next request cancels it.
    /// </summary>
    public async IAsyncEnumerable<DicomDataset> FindAsync(
        string sopClassUid, DicomDataset query, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var request = Request(sopClassUid, Operation.Find);
        await BeginAsync(request, query.ToBytes(request.Syntax), cancellation);
        DimseCommand response;
        while ((response = await NextResponseAsync(null, cancellation)).Status.IsPending)
        {
            yield return await ReceiveAnswerAsync(response, cancellation);
        }

        if (!response.Status.IsAccepted)
        {
            throw new DicomNetworkException($"The query failed with {response.Status}");
        }
    }

    /// <summary>The answers that came, however the query ended.</summary>
    public async Task<FindResult> TryFindAsync(string sopClassUid, DicomDataset query, CancellationToken cancellation)
    {
        var request = Request(sopClassUid, Operation.Find);
        await BeginAsync(request, query.ToBytes(request.Syntax), cancellation);
        var answers = new List<DicomDataset>();
        DimseCommand response;
        while ((response = await NextResponseAsync(null, cancellation)).Status.IsPending)
        {
            answers.Add(await ReceiveAnswerAsync(response, cancellation));
        }

        return new(answers, response.Status);
    }

    /// <summary>Asks for a commitment. Its result comes later, here or on an association that the peer opens.</summary>
    public async Task<DicomStatus> RequestCommitmentAsync(CommitmentRequest commitment, CancellationToken cancellation)
    {
        var request = DimseCommand.Action(
            ContextFor(SopClasses.StorageCommitment),
            ++lastMessageId,
            CommitmentRequest.InstanceUid,
            CommitmentRequest.ActionTypeId);
        var information = commitment.ToDataset().ToBytes(request.Syntax);
        return (await ExchangeAsync(request, information, null, cancellation)).Status;
    }

    /// <summary>The association must have been opened with <see cref="AssociationRequest.ForEvents"/>.</summary>
    public async Task<DicomStatus> ReportAsync(string sopClassUid, EventReport report, CancellationToken cancellation)
    {
        var request = DimseCommand.Event(ContextFor(sopClassUid), ++lastMessageId, report);
        return (await ExchangeAsync(request, report.Information.ToBytes(request.Syntax), null, cancellation)).Status;
    }

    /// <summary>
    /// Waits for the peer to report an event, and then releases the association. No request may follow.
    /// </summary>
    public async Task ListenAndReleaseAsync(TimeSpan patience, CancellationToken cancellation)
    {
        // A read that is cancelled breaks the stream, so the one that waited also takes the answer to the release.
        isReleased = true;
        var next = channel.ReceiveCommandAsync(cancellation);
        if (!hasServedEvent && await Task.WhenAny(next, Task.Delay(patience, cancellation)) == next)
        {
            if (await next is not { } command)
            {
                await pdus.WriteAsync(PduType.ReleaseResponse, new byte[4], cancellation);
                return;
            }

            await ServeEventAsync(command, cancellation);
            next = channel.ReceiveCommandAsync(cancellation);
        }

        channel.IsReleasing = true;
        await pdus.WriteAsync(PduType.ReleaseRequest, new byte[4], cancellation);
        if (await next is not null)
        {
            // An event that crossed the release can no longer be answered, so the peer must report it anew.
            await pdus.AbortAsync();
        }
    }

    /// <summary>Has the archive send what a study-root query names to an AE title that it knows.</summary>
    public Task<RetrieveResult> MoveAsync(DicomDataset query, string destinationTitle, CancellationToken cancellation)
    {
        var request = Request(SopClasses.StudyRootMove, Operation.Move);
        request.Fields.Add(Tags.MoveDestination, destinationTitle);
        return RetrieveAsync(request, query, null, cancellation);
    }

    /// <summary>
    /// Fetches over this association, which must have been opened with <see cref="AssociationRequest.ForGet"/>.
    /// </summary>
    public Task<RetrieveResult> GetAsync(DicomDataset query, StoreHandler store, CancellationToken cancellation) =>
        RetrieveAsync(Request(SopClasses.StudyRootGet, Operation.Get), query, store, cancellation);

    public async ValueTask DisposeAsync()
    {
        if (isReleased)
        {
            return;
        }

        try
        {
            if (open is null)
            {
                pdus.Timeout = ReleaseTimeout;
                await pdus.WriteAsync(PduType.ReleaseRequest, new byte[4], CancellationToken.None);
                await pdus.ReadAsync(CancellationToken.None);
                return;
            }
        }
        catch (DicomNetworkException)
        {
            // Every request has had its answer, so a peer that does not release in good order loses nothing.
        }

        await pdus.AbortAsync();
    }

    private static PresentationContext Answered(
        PresentationContext offered,
        IEnumerable<PresentationContext> answers) =>
        answers.FirstOrDefault(answer => answer.Id == offered.Id) switch
        {
            { Result: ContextResult.Accepted, OfferedSyntaxes: [var syntax, ..] }
                when offered.OfferedSyntaxes.Contains(syntax) => offered with
                {
                    Result = ContextResult.Accepted,
                    AcceptedSyntax = syntax,
                },
            { Result: not ContextResult.Accepted } answer => offered with { Result = answer.Result },
            _ => offered,
        };

    private DimseCommand Request(string sopClassUid, Operation operation) =>
        DimseCommand.Request(ContextFor(sopClassUid), operation, ++lastMessageId);

    private PresentationContext ContextFor(string sopClassUid)
    {
        var offers = Contexts.Where(context => context.SopClassUid == sopClassUid).ToList();
        return offers.Find(offer => offer.AcceptedSyntax is not null)
            ?? throw new DicomNetworkException(offers is [var refused, ..]
                ? $"The peer did not accept what was needed: {refused}."
                : $"The SOP class {sopClassUid} was not offered.");
    }

    private async Task ServeEventAsync(DimseCommand command, CancellationToken cancellation)
    {
        if (command is not { IsResponse: false, Operation: Operation.EventReport } || EventHandler is null)
        {
            throw DicomNetworkException.Violation("it did not respond to the request");
        }

        await NormalizedExchange.ServeAsync(channel, command, calledTitle, EventHandler, cancellation);
        hasServedEvent = true;
    }

    private async Task<RetrieveResult> RetrieveAsync(
        DimseCommand request,
        DicomDataset query,
        StoreHandler? store,
        CancellationToken cancellation)
    {
        var last = await ExchangeAsync(request, query.ToBytes(request.Syntax), store, cancellation);
        int Count(DicomTag tag) => last.Fields.GetInt(tag) ?? 0;
        return new RetrieveResult(
            last.Status,
            Count(Tags.NumberOfCompletedSuboperations) + Count(Tags.NumberOfWarningSuboperations),
            Count(Tags.NumberOfFailedSuboperations));
    }

    private async Task<DimseCommand> ExchangeAsync(
        DimseCommand request, ReadOnlyMemory<byte>? dataset, StoreHandler? store, CancellationToken cancellation)
    {
        await BeginAsync(request, dataset, cancellation);
        return await LastResponseAsync(store, cancellation);
    }

    private async Task BeginAsync(DimseCommand request, ReadOnlyMemory<byte>? dataset, CancellationToken cancellation)
    {
        if (open is not null)
        {
            await channel.SendAsync(open.Cancellation(), null, cancellation);
            await LastResponseAsync(null, cancellation);
        }

        open = request;
        await channel.SendAsync(request, dataset, cancellation);
    }

    private async Task<DimseCommand> LastResponseAsync(StoreHandler? store, CancellationToken cancellation)
    {
        DimseCommand response;
        do
        {
            response = await NextResponseAsync(store, cancellation);
        }
        while (response.Status.IsPending);
        return response;
    }

    /// <summary>
    /// The next response to the open request. Objects that a C-GET brings meanwhile go to the handler.
    /// </summary>
    private async Task<DimseCommand> NextResponseAsync(StoreHandler? store, CancellationToken cancellation)
    {
        await channel.SkipDatasetAsync(cancellation);
        DimseCommand? command;
        while ((command = await channel.ReceiveCommandAsync(cancellation)) is { IsResponse: false })
        {
            await (command.Operation == Operation.Store && store is not null
                ? StoreRequest.ServeAsync(channel, command, calledTitle, store, limits, cancellation)
                : ServeEventAsync(command, cancellation));
        }

        if (command is not { IsResponse: true }
            || (command.Operation, command.MessageId) != (open!.Operation, open.MessageId))
        {
            throw DicomNetworkException.Violation("it did not respond to the request");
        }

        if (!command.Status.IsPending)
        {
            await channel.SkipDatasetAsync(cancellation);
            open = null;
        }

        return command;
    }

    private async Task<DicomDataset> ReceiveAnswerAsync(DimseCommand response, CancellationToken cancellation)
    {
        try
        {
            return await channel.ReceiveIdentifierAsync(response, cancellation);
        }
        catch (DicomFormatException exception)
        {
            throw new DicomNetworkException($"An answer to the query is unreadable. {exception.Message}", exception);
        }
    }
}
