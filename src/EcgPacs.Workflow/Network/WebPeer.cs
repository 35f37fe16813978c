using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Network;

/// <summary>A peer that is reached over HTTP. It lives as long as the service, and so does its access.</summary>
internal sealed class WebPeer
{
    private readonly PeerConnector connector;

    public WebPeer(PeerSettings peer, string url, AuthorizationSettings? authorization)
    {
        Url = new(url);
        connector = new(peer, Url, peer.Tls);
        Credentials = new(peer, Url, authorization);
    }

    public Uri Url { get; }

    public WebCredentials Credentials { get; }

    /// <summary>
    /// Gets the access and a connection before any request is made. So a peer that is down is known to have got
    /// nothing, and what is sent can be chosen at the last moment.
    /// </summary>
    public async Task<WebSession> ConnectAsync(CancellationToken cancellation)
    {
        await Credentials.HeaderAsync(cancellation);
        return new(this, connector, await connector.ConnectAsync(cancellation));
    }
}
