using System.Net;
using System.Net.Http.Headers;
using static System.FormattableString;

namespace EcgPacs.Workflow.Network;

/// <summary>A request below a peer's address.</summary>
/// <param name="Path">With its query, and escaped. If it is empty, the address itself is meant.</param>
internal sealed record WebCall(string Path, string Accept)
{
    /// <summary>Makes it a POST. It is called for each try.</summary>
    public Func<HttpContent>? Content { get; init; }

    public string? Prefer { get; init; }
}

/// <summary>A whole answer.</summary>
internal sealed record WebAnswer(HttpStatusCode Status, byte[] Body, HttpResponseHeaders Headers, string? MediaType)
{
    public bool IsSuccess => (int)Status is >= 200 and < 300;

    /// <summary>Our own words, which may be logged: the peer's could name a patient.</summary>
    public static string Describe(HttpStatusCode status) => Invariant($"HTTP {(int)status}") + (int)status switch
    {
        401 or 403 => ": access is denied. Check Authorization.",
        >= 300 and < 400 => ": a redirect that is not followed. Set the address that it leads to.",
        _ => ".",
    };

    public override string ToString() => Describe(Status);
}

/// <summary>
/// Requests to one peer. Every connection goes to its host and port, whatever an answer says. A failure is an
/// <see cref="IOException"/> or a <see cref="TimeoutException"/>.
/// </summary>
internal sealed class WebSession : IDisposable
{
    public const int MaxAnswerMegabytes = 16;

    private const int MaxRedirects = 3;

    private readonly WebPeer peer;
    private readonly HttpClient client;
    private Stream? unused;

    public WebSession(WebPeer peer, PeerConnector connector, Stream connection)
    {
        this.peer = peer;
        Connector = connector;
        unused = connection;
        client = NewClient(
            async limit => Interlocked.Exchange(ref unused, null) ?? await connector.ConnectAsync(limit));
    }

    public PeerConnector Connector { get; }

    /// <param name="connect">Its stream is already secured if the address is https.</param>
    public static HttpClient NewClient(Func<CancellationToken, Task<Stream>> connect)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ConnectCallback = (_, cancellation) => new(connect(cancellation)),
        };
        return new(handler) { Timeout = Timeout.InfiniteTimeSpan };
    }

    public async Task<WebAnswer> AskAsync(WebCall call, CancellationToken cancellation)
    {
        using var response = await OpenAsync(call, cancellation);
        var body = await WithinTimeAsync(
            async limit =>
            {
                await response.Content.LoadIntoBufferAsync(MaxAnswerMegabytes << 20, limit);
                return await response.Content.ReadAsByteArrayAsync(limit);
            },
            cancellation);
        return new(response.StatusCode, body, response.Headers, response.Content.Headers.ContentType?.MediaType);
    }

    /// <summary>Gives the answer as soon as its headers are there.</summary>
    public async Task<HttpResponseMessage> OpenAsync(WebCall call, CancellationToken cancellation)
    {
        var url = call.Path == "" ? peer.Url : new($"{peer.Url.AbsoluteUri.TrimEnd('/')}/{call.Path}");
        var response = await SendAsync(call, url, cancellation);
        for (var count = 0; count < MaxRedirects && RedirectOf(response, call, url) is { } next; count++)
        {
            response.Dispose();
            url = next;
            response = await SendAsync(call, url, cancellation);
        }

        if (response.StatusCode == HttpStatusCode.Unauthorized && peer.Credentials.Forget())
        {
            response.Dispose();
            response = await SendAsync(call, url, cancellation);
        }

        return response;
    }

    public void Dispose()
    {
        client.Dispose();
        unused?.Dispose();
    }

    /// <summary>No credentials or report go to another scheme, host or port, and no POST becomes a GET.</summary>
    private static Uri? RedirectOf(HttpResponseMessage response, WebCall call, Uri asked)
    {
        var isFollowed = (int)response.StatusCode switch
        {
            307 or 308 => true,
            301 or 302 or 303 => call.Content is null,
            _ => false,
        };
        return isFollowed && response.Headers.Location is { } location && Uri.TryCreate(asked, location, out var next)
            && next.GetLeftPart(UriPartial.Authority) == asked.GetLeftPart(UriPartial.Authority)
            ? next
            : null;
    }

    private async Task<HttpResponseMessage> SendAsync(WebCall call, Uri url, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(call.Content is null ? HttpMethod.Get : HttpMethod.Post, url);
        request.Content = call.Content?.Invoke();
        request.Headers.Authorization = await peer.Credentials.HeaderAsync(cancellation);
        request.Headers.TryAddWithoutValidation("Accept", call.Accept);
        if (call.Prefer is not null)
        {
            request.Headers.Add("Prefer", call.Prefer);
        }

        return await WithinTimeAsync(
            limit => client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, limit), cancellation);
    }

    private async Task<T> WithinTimeAsync<T>(Func<CancellationToken, Task<T>> exchange, CancellationToken cancellation)
    {
        try
        {
            return await Connector.WithinTimeAsync(exchange, cancellation);
        }
        catch (HttpRequestException error)
        {
            throw new IOException(error.HttpRequestError switch
            {
                HttpRequestError.ConfigurationLimitExceeded =>
                    Invariant($"The answer is too large: the limit is {MaxAnswerMegabytes} MB."),
                HttpRequestError.InvalidResponse => "The answer is not HTTP.",
                _ => error.GetBaseException().Message,
            });
        }
    }
}
