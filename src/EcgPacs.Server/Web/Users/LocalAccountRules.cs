using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Users;

/// <summary>An account is local or the provider's, never both: a password would outlast the loss of a group.</summary>
internal static class LocalAccountRules
{
    public static IQueryable<Account> LocalAccounts(this Records records) =>
        records.Users.Where(user => !records.UserLogins.Any(login => login.UserId == user.Id));

    public static async Task RefuseUnlessLocalAsync(this Records records, string accountId) =>
        RefusedException.ThrowIf(
            await records.UserLogins.AnyAsync(login => login.UserId == accountId),
            "This account uses single sign-on. It has no password here, and the provider gives its name and roles.");
}
