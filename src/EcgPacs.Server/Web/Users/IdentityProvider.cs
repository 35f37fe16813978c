using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace EcgPacs.Server.Web.Users;

/// <summary>An answer of the token endpoint. It is no record, so that it cannot print itself.</summary>
internal sealed class ProviderTokens
{
    public string? Id { get; init; }

    public string? Access { get; init; }

    public string? Refresh { get; init; }
}

/// <summary>
/// Asks the provider about a user, in the same way at sign-in and later. Every failure is a
/// <see cref="SignOnException"/>.
/// </summary>
internal sealed class IdentityProvider(ServiceSettings service, IOptionsMonitor<OpenIdConnectOptions> schemes)
{
    public const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;

    private SignOnSettings Settings => service.Web.SignOn!;

    private OpenIdConnectOptions Options => schemes.Get(Scheme);

    public Task<ProviderUser> ReadAsync(ProviderTokens tokens) => AskAsync(async provider =>
    {
        var claims = tokens.Id is null ? [] : await ValidateAsync(tokens.Id);
        if (Settings.ReadUserInfo && !string.IsNullOrEmpty(provider.UserInfoEndpoint))
        {
            var current = await ReadUserInfoAsync(provider.UserInfoEndpoint, tokens.Access);
            if (tokens.Id is not null && current["sub"]?.ToString() != claims["sub"]?.ToString())
            {
                throw SignOnException.BadToken("is for another subject than the user info");
            }

            current.ToList().ForEach(claim => claims[claim.Key] = claim.Value?.DeepClone());
        }

        return ProviderUser.From(provider.Issuer, claims, Settings);
    });

    /// <param name="issuer">Who gave the token. No other provider gets to see it.</param>
    public Task<ProviderTokens> RefreshAsync(string issuer, string refreshToken) => AskAsync(async provider =>
    {
        if (provider.Issuer != issuer)
        {
            throw new SignOnException(SignOnFailure.Refused, "The account is of another provider.");
        }

        using var form = SignOnConnection.RefreshForm(Settings, refreshToken);
        using var response = await Options.Backchannel.PostAsync(new Uri(provider.TokenEndpoint), form);
        if (response.StatusCode is not (HttpStatusCode.BadRequest or HttpStatusCode.Unauthorized))
        {
            response.EnsureSuccessStatusCode();
        }

        var answer = new OpenIdConnectMessage(await response.Content.ReadAsStringAsync());
        return answer.Error switch
        {
            null => new ProviderTokens
            {
                Id = answer.IdToken,
                Access = answer.AccessToken,
                Refresh = answer.RefreshToken ?? refreshToken,
            },
            "invalid_grant" => throw SignOnException.Refused(answer.Error),

            // A fault of the client's settings is no word on the user.
            _ => throw new SignOnException(SignOnFailure.Unreachable, SignOnException.Refused(answer.Error).Message),
        };
    });

    private async Task<T> AskAsync<T>(Func<OpenIdConnectConfiguration, Task<T>> question)
    {
        try
        {
            return await question(await Options.ConfigurationManager!.GetConfigurationAsync(CancellationToken.None));
        }
        catch (Exception error) when (error is not SignOnException)
        {
            throw SignOnException.From(error);
        }
    }

    /// <summary>Demands a signature, which the framework does not of a token from the token endpoint.</summary>
    private async Task<JsonObject> ValidateAsync(string idToken)
    {
        var rules = Options.TokenValidationParameters.Clone();
        rules.ConfigurationManager = (ConfigurationManager<OpenIdConnectConfiguration>)Options.ConfigurationManager!;
        var result = await Options.TokenHandler.ValidateTokenAsync(idToken, rules);
        return result is { IsValid: true, SecurityToken: JsonWebToken token }
            ? JsonNode.Parse(Base64UrlEncoder.Decode(token.EncodedPayload))!.AsObject()
            : throw SignOnException.From(result.Exception);
    }

    private async Task<JsonObject> ReadUserInfoAsync(string endpoint, string? accessToken)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, endpoint);
        request.Headers.Authorization = new("Bearer", accessToken);
        using var response = await Options.Backchannel.SendAsync(request);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonObject>() ?? [];
    }
}
