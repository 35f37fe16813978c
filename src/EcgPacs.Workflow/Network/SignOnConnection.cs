using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Network;

/// <summary>How the console and the doctor reach the sign-on provider.</summary>
internal static class SignOnConnection
{
    /// <summary>Where the provider sends the browser back to, on the console's own address.</summary>
    public const string CallbackPath = "/signin-oidc";

    private const int MaxAnswerBytes = 1024 * 1024;

    public static TimeSpan Timeout { get; } = TimeSpan.FromSeconds(10);

    /// <exception cref="InvalidDataException">A certificate is missing or unreadable.</exception>
    public static HttpClient Open(SignOnSettings settings)
    {
        var address = settings.DescriptionAddress;
        var handler = new SocketsHttpHandler
        {
            // A redirect could carry the client's secret to another host.
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !address.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            SslOptions = Tls.Load(settings.Tls, "Web:SignOn")?.ClientOptions(address.Host) ?? new(),
        };
        return new(handler) { Timeout = Timeout, MaxResponseContentBufferSize = MaxAnswerBytes };
    }

    /// <summary>A request to the token endpoint, in the client's name.</summary>
    public static FormUrlEncodedContent RefreshForm(SignOnSettings settings, string refreshToken)
    {
        var fields = new Dictionary<string, string?>
        {
            ["grant_type"] = "refresh_token",
            ["refresh_token"] = refreshToken,
            ["client_id"] = settings.ClientId,
            ["client_secret"] = settings.ClientSecret,
        };
        return new(fields.Where(field => field.Value is not null));
    }
}
