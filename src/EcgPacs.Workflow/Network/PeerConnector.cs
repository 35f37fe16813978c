using System.Net.Security;
using System.Net.Sockets;
using EcgPacs.Workflow.Settings;
using static System.FormattableString;

namespace EcgPacs.Workflow.Network;

/// <summary>Opens connections to one peer, with TLS if that is set.</summary>
internal sealed class PeerConnector(PeerSettings peer, string host, int port, PeerTlsSettings? security)
{
    private readonly Tls? tls = Tls.Load(security, peer.Name);

    public PeerConnector(HostSettings peer)
        : this(peer, peer.Host, peer.Port, peer.Tls)
    {
    }

    public PeerConnector(PeerSettings peer, Uri url, PeerTlsSettings? security)
        : this(peer, url.IdnHost, url.Port, url.Scheme == Uri.UriSchemeHttps ? security ?? new() : null)
    {
    }

    public TimeSpan Timeout => TimeSpan.FromSeconds(peer.TimeoutSeconds);

    public Task<Stream> ConnectAsync(CancellationToken cancellation) => WithinTimeAsync<Stream>(
        async limit =>
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            try
            {
                await socket.ConnectAsync(host, port, limit);
                var plain = new NetworkStream(socket, ownsSocket: true);
                if (tls is null)
                {
                    return plain;
                }

                var secure = new SslStream(plain);
                await secure.AuthenticateAsClientAsync(tls.ClientOptions(security!.ServerName ?? host), limit);
                return secure;
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        },
        cancellation);

    /// <exception cref="TimeoutException">The peer took longer than its settings allow.</exception>
    public async Task<T> WithinTimeAsync<T>(Func<CancellationToken, Task<T>> exchange, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Timeout);
        try
        {
            return await exchange(limit.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new TimeoutException(Invariant($"No answer within {peer.TimeoutSeconds} s."));
        }
    }
}
