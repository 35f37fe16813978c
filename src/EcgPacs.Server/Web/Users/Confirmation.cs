using System.Text.Json;
using EcgPacs.Storage.Databases;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Users;

/// <summary>The provider's last word on an account, kept as JSON in Identity's table of user tokens.</summary>
/// <param name="ProtectedRefreshToken">Null if the provider cannot be asked again without the user.</param>
internal sealed record Confirmation(string Issuer, string Subject, DateTime At, string? ProtectedRefreshToken)
{
    private const string TokenName = "confirmation";

    /// <summary>Until when one request, on any node, has the turn to ask. A refresh token may work only once.</summary>
    public DateTime? AskingUntil { get; init; }

    /// <summary>Null for a local account.</summary>
    public static async Task<Confirmation?> FindAsync(Records records, string accountId) =>
        await RowAsync(records, accountId) is { } row ? JsonSerializer.Deserialize<Confirmation>(row.Value!) : null;

    public async Task StoreAsync(Records records, string accountId)
    {
        var row = await RowAsync(records, accountId)
            ?? records.UserTokens.Add(new() { UserId = accountId, LoginProvider = Issuer, Name = TokenName }).Entity;
        row.Value = JsonSerializer.Serialize(this);
    }

    private static Task<IdentityUserToken<string>?> RowAsync(Records records, string accountId) =>
        records.UserTokens.SingleOrDefaultAsync(row => row.UserId == accountId && row.Name == TokenName);
}
