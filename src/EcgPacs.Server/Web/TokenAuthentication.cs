using System.Security.Claims;
using System.Text.Encodings.Web;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace EcgPacs.Server.Web;

/// <summary>Accepts "Authorization: Bearer", for as long as the token's account has the token's role.</summary>
/// <remarks>The framework logs under its full name, which sites filter on, so it stays in this folder.</remarks>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, Database database,
    ConfirmAccount confirm)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string Name = "Bearer";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (Request.Headers.Authorization.ToString().Split(' ', 2) is not [var scheme, var secret]
            || !scheme.Equals(Name, StringComparison.OrdinalIgnoreCase))
        {
            return AuthenticateResult.NoResult();
        }

        var hash = Secret.Hash(secret.Trim());
        var owner = await database.ReadAsync(records => records.ApiTokens
            .Where(token => token.Hash == hash).Select(token => token.AccountId).SingleOrDefaultAsync());
        if (owner is not null && !await confirm(owner))
        {
            return AuthenticateResult.Fail("The provider has not confirmed the token's user.");
        }

        var token = await database.ReadAsync(records =>
            records.ApiTokens.Include(token => token.Account).SingleOrDefaultAsync(token => token.Hash == hash));
        if (token is not { Account.Roles: not Roles.None and var held } || !(held | Roles.Viewer).HasFlag(token.Role))
        {
            return AuthenticateResult.Fail("The token is unknown or revoked.");
        }

        Claim[] claims =
        [
            new(ClaimTypes.NameIdentifier, token.AccountId),
            new(ClaimTypes.Name, $"{token.Account.UserName} (token {token.Name})"),
            new(ClaimTypes.Role, token.Role.ToString()),
        ];
        return AuthenticateResult.Success(new(new(new ClaimsIdentity(claims, Name)), Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.StatusCode = StatusCodes.Status401Unauthorized;
        Response.Headers.WWWAuthenticate = Name;
        return Task.CompletedTask;
    }
}
