using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Duende.IdentityModel.Client;
using EcgPacs.Workflow.Settings;
using static System.FormattableString;

namespace EcgPacs.Workflow.Network;

/// <summary>The Authorization header for one peer. No error of this class has a secret or a server's text.</summary>
internal sealed class WebCredentials
{
    private const int MaxTokenAnswerBytes = 256 * 1024;

    /// <summary>The share of a token's life for which it is used, so that none ends on its way.</summary>
    private const double UsedShare = 0.8;

    private const int UnstatedLifeSeconds = 300;

    private readonly AuthorizationSettings settings;
    private readonly PeerConnector? issuer;
    private volatile Token? token;

    public WebCredentials(PeerSettings peer, Uri peerUrl, AuthorizationSettings? authorization)
    {
        settings = authorization ?? new();
        if (settings.TokenUrl is not null)
        {
            var url = new Uri(settings.TokenUrl);
            issuer = new(peer, url, settings.Tls ?? (url.Host == peerUrl.Host ? peer.Tls : null));
        }
    }

    private string? Basic => settings.UserName is null
        ? null
        : Convert.ToBase64String(Encoding.UTF8.GetBytes($"{settings.UserName}:{settings.Password}"));

    public async Task<AuthenticationHeaderValue?> HeaderAsync(CancellationToken cancellation)
    {
        if (issuer is null)
        {
            var bearer = settings.BearerToken is { } given ? new AuthenticationHeaderValue("Bearer", given) : null;
            return Basic is { } basic ? new("Basic", basic) : bearer;
        }

        if (token is not { } current || Stopwatch.GetElapsedTime(current.AskedAt) >= current.Use)
        {
            token = current = await AskAsync(issuer, cancellation);
        }

        return new("Bearer", current.Value);
    }

    /// <summary>Drops a token that the peer turned down; false if no other can be had.</summary>
    public bool Forget()
    {
        token = null;
        return issuer is not null;
    }

    /// <summary>A peer's words without our secrets, which some repeat in an error.</summary>
    public string Redact(string text) =>
        new[] { Basic, token?.Value, settings.BearerToken, settings.ClientSecret, settings.Password }.OfType<string>()
            .Aggregate(text, (rest, secret) => rest.Replace(secret, "***", StringComparison.Ordinal));

    private async Task<Token> AskAsync(PeerConnector connector, CancellationToken cancellation)
    {
        var askedAt = Stopwatch.GetTimestamp();
        using var client = WebSession.NewClient(connector.ConnectAsync);
        client.MaxResponseContentBufferSize = MaxTokenAnswerBytes;
        var answer = await RequestAsync(ClientCredentialStyle.AuthorizationHeader);
        if (answer.HttpResponse?.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.Unauthorized)
        {
            // RFC 6749 has every server take the header, and yet some take only the form.
            answer = await RequestAsync(ClientCredentialStyle.PostBody);
        }

        var value = answer.IsError ? null : answer.AccessToken;
        if (string.IsNullOrEmpty(value) || value.Any(one => one is < '!' or > '~'))
        {
            var cause = answer.HttpResponse is { } response
                ? Invariant($"HTTP {(int)response.StatusCode}. Check ClientId, ClientSecret and Scope.")
                : answer.Exception?.GetBaseException().Message;
            throw new IOException($"{settings.TokenUrl} gave no access token: {cause}");
        }

        var lifeSeconds = answer.ExpiresIn > 0 ? answer.ExpiresIn : UnstatedLifeSeconds;
        return new(value, askedAt, TimeSpan.FromSeconds(lifeSeconds * UsedShare));

        Task<TokenResponse> RequestAsync(ClientCredentialStyle style) => connector.WithinTimeAsync(
            async limit =>
            {
                using var request = new ClientCredentialsTokenRequest
                {
                    Address = settings.TokenUrl,
                    ClientId = settings.ClientId!,
                    ClientSecret = settings.ClientSecret,
                    Scope = settings.Scope,
                    ClientCredentialStyle = style,
                };
                var response = await client.RequestClientCredentialsTokenAsync(request, limit);
                limit.ThrowIfCancellationRequested();
                return response;
            },
            cancellation);
    }

    /// <param name="AskedAt">A timestamp of the <see cref="Stopwatch"/>.</param>
    private sealed record Token(string Value, long AskedAt, TimeSpan Use);
}
