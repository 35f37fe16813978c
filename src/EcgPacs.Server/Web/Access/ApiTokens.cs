using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace EcgPacs.Server.Web;

/// <summary>Makes and revokes tokens. Each user makes their own, since a token can sign in their name.</summary>
internal sealed class ApiTokens(Database database)
{
    /// <param name="accountId">Whose; everyone's if null.</param>
    public Task<List<ApiToken>> ListAsync(string? accountId) => database.ReadAsync(records => records.ApiTokens
        .Include(token => token.Account).WhereIf(accountId is not null, token => token.AccountId == accountId)
        .OrderBy(token => token.Id).ToListAsync());

    /// <summary>Gives the token itself, which cannot be shown again.</summary>
    public Task<string> CreateAsync(ClaimsPrincipal user, string? name, Roles? role) => database.StepAsync(records =>
    {
        name = Words.OrNull(name);
        BadInputException.ThrowIf(name is not { Length: <= 64 }, "Give the token a name of up to 64 characters.");
        BadInputException.ThrowIf(
            role is not { } wanted || (wanted != Roles.Viewer && !user.IsInRole(wanted.ToString())),
            "A token can have only a role that you have.");
        var secret = $"ecgpacs_{Secret.New()}";
        records.ApiTokens.Add(new()
        {
            Hash = Secret.Hash(secret),
            Name = name,
            AccountId = user.AccountId(),
            Role = role!.Value,
            CreatedAt = records.Now,
        });
        records.Audit(user.Actor(), AuditAction.TokenCreated, null, $"{name}, as {role.Value.Key()}");
        return Task.FromResult(secret);
    });

    public Task RevokeAsync(ClaimsPrincipal user, long id) => database.StepAsync(async records =>
    {
        var token = await records.ApiTokens.Include(token => token.Account).SingleOrDefaultAsync(one => one.Id == id);
        if (token is null || (token.AccountId != user.AccountId() && !user.Is(Access.Administrator)))
        {
            throw new NotFoundException("token");
        }

        records.ApiTokens.Remove(token);
        records.Audit(user.Actor(), AuditAction.TokenRevoked, null, $"{token.Name} of {token.Account.UserName}");
    });
}

/// <summary>Accepts "Authorization: Bearer", for as long as the token's account has the token's role.</summary>
internal sealed class TokenAuthentication(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, Database database)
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
        (Response.StatusCode, Response.Headers.WWWAuthenticate) = (StatusCodes.Status401Unauthorized, Name);
        return Task.CompletedTask;
    }
}
