using System.Security.Claims;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Users;

/// <summary>Signing in, passwords and accounts, on ASP.NET Core Identity. Each change is audited.</summary>
/// <param name="records">The request's own context, through which Identity writes.</param>
internal sealed class Accounts(Records records, UserManager<Account> users, SignInManager<Account> signIn)
{
    private const string Refusal = "The user name or the password is wrong, or the account is locked or disabled.";

    /// <summary>
    /// One at a time: guesses in parallel would pass the lockout's count, and hashing would starve the analyses.
    /// </summary>
    private static readonly SemaphoreSlim Turn = new(1);

    public static string From(HttpContext context) => $"From {context.Connection.RemoteIpAddress}";

    /// <summary>The accounts of single sign-on.</summary>
    public Task<HashSet<string>> ListProviderIdsAsync() =>
        records.UserLogins.Select(login => login.UserId).ToHashSetAsync();

    public Task<List<Account>> ListAsync() =>
        records.Users.AsNoTracking().OrderBy(user => user.NormalizedUserName).ToListAsync();

    public async Task<Account> FindAsync(string id) =>
        await users.FindByIdAsync(id) ?? throw new NotFoundException("user");

    public Task<AccessLink?> FindLinkAsync(string? code) => AccessLinks.FindAsync(records, code);

    public Task SignInAsync(string? userName, string? password) => InTurnAsync(async () =>
    {
        var account = Identifier.IsUsable(userName) ? await users.FindByNameAsync(userName?.Trim() ?? "") : null;
        await CheckPasswordAsync(account, password);
        await StartSessionAsync(account!);
    });

    /// <param name="way">Ends the line in the audit trail.</param>
    public async Task StartSessionAsync(Account account, string way = "")
    {
        RefusedException.ThrowIf(account.Roles == Roles.None, Refusal);
        await AuditAsync(account.UserName!, AuditAction.SignedIn, From(signIn.Context) + way);
        await signIn.SignInAsync(account, isPersistent: false);
    }

    /// <summary>Ends the user's sessions in every browser, so that a copied cookie is worth nothing.</summary>
    public async Task SignOutAsync(ClaimsPrincipal user)
    {
        Check(await users.UpdateSecurityStampAsync(await FindAsync(user.AccountId())));
        await signIn.Context.SignOutAsync(IdentityConstants.ApplicationScheme);
    }

    public Task ChangePasswordAsync(ClaimsPrincipal user, string? current, string password) => InTurnAsync(async () =>
    {
        var account = await FindAsync(user.AccountId());
        await CheckPasswordAsync(account, current);
        await SetPasswordAsync(account, password);
    });

    /// <summary>Uses up a link: sets its account's password, or creates the first administrator.</summary>
    public Task AcceptLinkAsync(string? code, string? name, Profile profile, string password) => InTurnAsync(async () =>
    {
        var link = await FindLinkAsync(code) ?? throw new NotFoundException("link");
        if (link.Account is { } account)
        {
            await SetPasswordAsync(account, password);
            return;
        }

        RefusedException.ThrowIf(await records.LocalAccounts().AnyAsync(), "There is an administrator already.");
        await CheckRulesAsync(new() { FullName = "" }, password);
        var first = profile with { Roles = [.. profile.Roles, Roles.Administrator] };
        await SetPasswordAsync(await CreateAsync(name, first, AuditEvent.Service), password);
    });

    public async Task<Account> CreateAsync(string? userName, Profile profile, string actor)
    {
        BadInputException.ThrowIf(
            Input.OrNull(userName) is not { Length: <= 64 }, "Give a user name of up to 64 characters.");
        var account = profile.ApplyTo(new() { UserName = userName!.Trim(), FullName = "" });
        BadInputException.ThrowIf(account.Roles == Roles.None, "Choose a role.");
        Check(await users.CreateAsync(account));
        await AuditAsync(actor, AuditAction.AccountCreated, Profile.Describe(account));
        return account;
    }

    /// <summary>Also lifts a lockout. The user's sessions end, since they carry the old roles.</summary>
    public async Task ChangeAsync(string id, Profile profile, ClaimsPrincipal user)
    {
        await records.RefuseUnlessLocalAsync(id);
        var isOwn = id == user.AccountId();
        RefusedException.ThrowIf(
            isOwn && !profile.Roles.Contains(Roles.Administrator),
            "Only another administrator can take that role from you.");
        var account = profile.ApplyTo(await FindAsync(id));
        account.LockoutEnd = null;
        account.AccessFailedCount = 0;
        Check(await users.UpdateSecurityStampAsync(account));
        await AuditAsync(user.Actor(), AuditAction.AccountChanged, Profile.Describe(account));
        if (isOwn)
        {
            await signIn.SignInAsync(account, isPersistent: false);
        }
    }

    private static void Check(IdentityResult result) =>
        BadInputException.ThrowIf(
            !result.Succeeded, string.Join(" ", result.Errors.Select(error => error.Description)));

    private static async Task InTurnAsync(Func<Task> action)
    {
        await Turn.WaitAsync();
        try
        {
            await action();
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>The answer and its time are the same for every cause, so they do not tell which users exist.</summary>
    private async Task CheckPasswordAsync(Account? account, string? password)
    {
        var isOpen =
            account is { Roles: not Roles.None, PasswordHash: not null } && !await users.IsLockedOutAsync(account);
        if (!isOpen)
        {
            _ = users.PasswordHasher.HashPassword(account ?? new() { FullName = "" }, password ?? "");
        }
        else if ((await signIn.CheckPasswordSignInAsync(account!, password ?? "", lockoutOnFailure: true)).Succeeded)
        {
            return;
        }

        // An unknown name is not recorded: it may be a password in the wrong field.
        var isLocked = account is not null && await users.IsLockedOutAsync(account);
        var detail = From(signIn.Context) + (isLocked ? "; locked" : "");
        await AuditAsync(account?.UserName ?? "(unknown)", AuditAction.SignInFailed, detail);
        throw new RefusedException(Refusal);
    }

    private async Task CheckRulesAsync(Account account, string password)
    {
        foreach (var rule in users.PasswordValidators)
        {
            Check(await rule.ValidateAsync(users, account, password));
        }
    }

    private async Task SetPasswordAsync(Account account, string password)
    {
        await CheckRulesAsync(account, password);
        account.PasswordHash = users.PasswordHasher.HashPassword(account, password);
        account.LockoutEnd = null;
        account.AccessFailedCount = 0;
        Check(await users.UpdateSecurityStampAsync(account));
        await records.AccessLinks.Where(link => link.AccountId == account.Id || link.AccountId == null)
            .ExecuteDeleteAsync();
        await AuditAsync(account.UserName!, AuditAction.PasswordSet, null);
        await StartSessionAsync(account);
    }

    private Task<int> AuditAsync(string actor, AuditAction action, string? detail)
    {
        records.Audit(actor, action, null, detail);
        return records.SaveChangesAsync();
    }
}
