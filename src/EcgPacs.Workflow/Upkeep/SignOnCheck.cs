using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using static System.FormattableString;

namespace EcgPacs.Workflow.Upkeep;

/// <summary>What can be learnt of the sign-on provider without a user.</summary>
internal static class SignOnCheck
{
    private static readonly JsonSerializerOptions Json =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static async Task<IEnumerable<Check>> RunAsync(SignOnSettings? settings, CancellationToken cancellation)
    {
        if (settings is null)
        {
            return [];
        }

        using var http = SignOnConnection.Open(settings);
        try
        {
            return await ExamineAsync(http, settings, cancellation);
        }
        catch (Exception error) when (error is HttpRequestException or JsonException or NotSupportedException
            or InvalidOperationException or TaskCanceledException { InnerException: TimeoutException })
        {
            var cause = error is HttpRequestException ? error.GetBaseException() : error;
            return [Failed($"{settings.Authority} does not answer as a provider: {cause.Message}")];
        }
    }

    private static async Task<IEnumerable<Check>> ExamineAsync(
        HttpClient http, SignOnSettings settings, CancellationToken cancellation)
    {
        var provider = await http.GetFromJsonAsync<Description>(settings.DescriptionAddress, Json, cancellation);
        if (provider is not { Issuer: { } issuer, TokenEndpoint: { } tokens, JwksUri: { } keys })
        {
            return [Failed($"{settings.DescriptionAddress} lacks the issuer, the token endpoint or the keys")];
        }

        if (await http.GetFromJsonAsync<KeySet>(keys, Json, cancellation) is not { Keys.Length: > 0 })
        {
            return [Failed($"{issuer} publishes no signing key")];
        }

        return
        [
            new(CheckResult.Ok, "", $"{issuer} answers, and publishes its keys"),
            await CheckClientAsync(http, settings, tokens, cancellation),
            .. Doubts(provider, settings).Select(Warning),
        ];
    }

    /// <summary>A provider checks the client before the token, so its refusal tells which was wrong.</summary>
    private static async Task<Check> CheckClientAsync(
        HttpClient http, SignOnSettings settings, Uri tokenEndpoint, CancellationToken cancellation)
    {
        using var form = SignOnConnection.RefreshForm(settings, "ecgpacs-doctor");
        using var answer = await http.PostAsync(tokenEndpoint, form, cancellation);
        var error = answer.StatusCode == HttpStatusCode.Unauthorized
            ? "invalid_client"
            : (await answer.Content.ReadFromJsonAsync<Refusal>(Json, cancellation))?.Error;
        return error switch
        {
            "invalid_client" => Failed("the provider refuses the ClientId or the ClientSecret"),
            "invalid_grant" => new(CheckResult.Ok, "", "the provider does not refuse the client"),
            _ => Warning(Invariant(
                $"a refresh gets '{error}'. Without one, users sign in again every {settings.RecheckSeconds} s")),
        };
    }

    private static IEnumerable<string> Doubts(Description provider, SignOnSettings settings)
    {
        if (provider.Issuer!.TrimEnd('/') != settings.Authority.TrimEnd('/'))
        {
            yield return $"the issuer is {provider.Issuer}, and not the Authority";
        }

        if (provider.CodeChallengeMethodsSupported?.Contains("S256") != true)
        {
            yield return "the provider does not say that it checks PKCE with S256";
        }

        foreach (var scope in settings.ScopeList.Except(provider.ScopesSupported ?? settings.ScopeList))
        {
            yield return $"the provider does not list the scope {scope}";
        }
    }

    private static Check Failed(string finding) => new(CheckResult.Failed, "", finding);

    private static Check Warning(string finding) => new(CheckResult.Warning, "", finding);

    private sealed record Description(
        string? Issuer, Uri? TokenEndpoint, Uri? JwksUri, string[]? ScopesSupported,
        string[]? CodeChallengeMethodsSupported);

    private sealed record KeySet(JsonElement[]? Keys);

    private sealed record Refusal(string? Error);
}
