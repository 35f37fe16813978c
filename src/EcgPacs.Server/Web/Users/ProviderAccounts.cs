using System.Security.Cryptography;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Users;

/// <summary>Keeps the accounts of single sign-on as the provider says. Nobody else can change them.</summary>
internal sealed partial class ProviderAccounts(
    Database database, ServiceSettings settings, IdentityProvider provider, IDataProtectionProvider keys,
    ILoggerFactory logs)
{
    private const string Actor = "(provider)";

    /// <summary>Enough for the description, the keys, the refresh and the user info.</summary>
    private static readonly TimeSpan LongestTurn = 4 * SignOnConnection.Timeout;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly IDataProtector protector = keys.CreateProtector("refresh tokens");
    private readonly ILogger log = logs.CreateLogger(LogCategories.SignOn);

    /// <summary>The account of a user who has just signed in at the provider. The first time makes it.</summary>
    /// <exception cref="SignOnException">No group gives the user a role.</exception>
    public async Task<Account> AdmitAsync(ProviderUser user, string? refreshToken)
    {
        var account = await database.StepAsync(async records =>
        {
            var login = await records.UserLogins.FindAsync(user.Issuer, user.Subject);
            if (login is null && user.Profile.Roles.Length == 0)
            {
                return null;
            }

            var own = login is null ? await CreateAsync(records, user) : await UpdateAsync(records, login.UserId, user);
            await new Confirmation(user.Issuer, user.Subject, records.Now, Protect(refreshToken))
                .StoreAsync(records, own.Id);
            return own;
        });
        return account is { Roles: not Roles.None }
            ? account
            : throw new SignOnException(SignOnFailure.NoRole, "No group of the user gives a role.")
            {
                UserName = account?.UserName ?? user.UserName,
            };
    }

    /// <inheritdoc cref="ConfirmAccount"/>
    public async Task<bool> ConfirmAsync(string accountId)
    {
        var last = await ReadAsync(accountId);
        if (last is null || Holds(last))
        {
            return true;
        }

        if (settings.Web.SignOn is null || last.ProtectedRefreshToken is null)
        {
            return false;
        }

        if (await TakeTurnAsync(accountId, last))
        {
            return await AskAsync(accountId, last);
        }

        // Another request is asking, or has just asked.
        while (await ReadAsync(accountId) is { } latest && latest.At == last.At)
        {
            if (!IsBeingAsked(latest))
            {
                return false;
            }

            await Task.Delay(PollInterval);
        }

        return true;
    }

    public Task NoteFailedSignInAsync(SignOnException failure, string from)
    {
        LogFailure(log, "A sign-in", failure.Message);

        // The provider's name for a user may be that of a local account, which had no part in this.
        var whose = failure.UserName is null ? "" : $" as {failure.UserName}";
        var detail = $"{from}, by single sign-on{whose}. {failure.Message}";
        return database.StepAsync(records =>
        {
            records.Audit(Actor, AuditAction.SignInFailed, null, detail);
            return Task.CompletedTask;
        });
    }

    private static async Task<Account> CreateAsync(Records records, ProviderUser user)
    {
        var name = user.UserName;
        for (var number = 2; await IsTakenAsync(name.ToUpperInvariant()); number++)
        {
            name = Invariant($"{user.UserName}-{number}");
        }

        var account = user.Profile.ApplyTo(new()
        {
            UserName = name,
            NormalizedUserName = name.ToUpperInvariant(),
            FullName = "",
            SecurityStamp = Secret.New(),
        });
        records.Users.Add(account);
        records.UserLogins.Add(new() { LoginProvider = user.Issuer, ProviderKey = user.Subject, UserId = account.Id });
        records.Audit(
            Actor, AuditAction.AccountCreated, null, $"{Profile.Describe(account)}; {user.Subject} of {user.Issuer}");
        return account;

        Task<bool> IsTakenAsync(string normalized) =>
            records.Users.AnyAsync(other => other.NormalizedUserName == normalized);
    }

    private static async Task<Account> UpdateAsync(Records records, string accountId, ProviderUser user)
    {
        var account = await records.Users.SingleAsync(one => one.Id == accountId);
        var rolesBefore = account.Roles;
        user.Profile.ApplyTo(account);
        if (account.Roles != rolesBefore)
        {
            EndSessions(account);
        }

        if (records.Entry(account).State == EntityState.Modified)
        {
            // So that Identity cannot write an older copy of the account over this.
            account.ConcurrencyStamp = Secret.New();
            records.Audit(Actor, AuditAction.AccountChanged, null, Profile.Describe(account));
        }

        return account;
    }

    private static void EndSessions(Account account) => account.SecurityStamp = Secret.New();

    [LoggerMessage(101, LogLevel.Warning, "{Activity} by single sign-on failed. {Cause}")]
    private static partial void LogFailure(ILogger log, string activity, string cause);

    private Task<Confirmation?> ReadAsync(string accountId) =>
        database.ReadAsync(records => Confirmation.FindAsync(records, accountId));

    private bool Holds(Confirmation last) =>
        settings.Web.SignOn is { } signOn && database.Now < last.At.AddSeconds(signOn.RecheckSeconds);

    private bool IsBeingAsked(Confirmation last) => database.Now < last.AskingUntil;

    private Task<bool> TakeTurnAsync(string accountId, Confirmation last) => database.StepAsync(async records =>
    {
        if (IsBeingAsked(last) || await Confirmation.FindAsync(records, accountId) != last)
        {
            return false;
        }

        await (last with { AskingUntil = records.Now + LongestTurn }).StoreAsync(records, accountId);
        return true;
    });

    private async Task<bool> AskAsync(string accountId, Confirmation last)
    {
        var askedAt = database.Now;
        var next = last with { AskingUntil = null };
        try
        {
            var tokens = await provider.RefreshAsync(last.Issuer, Unprotect(last.ProtectedRefreshToken!));

            // The old token may be spent, so the new one is kept even if the rest fails.
            next = next with { ProtectedRefreshToken = Protect(tokens.Refresh) };
            var user = await provider.ReadAsync(tokens);
            if (user.Subject != last.Subject)
            {
                throw SignOnException.BadToken("is for another subject");
            }

            await EndTurnAsync(next with { At = askedAt }, records => UpdateAsync(records, accountId, user));
            return true;
        }
        catch (SignOnException failure) when (failure.Failure == SignOnFailure.Unreachable)
        {
            LogFailure(log, "A recheck", failure.Message);
            await EndTurnAsync(next, _ => Task.CompletedTask);
            return false;
        }
        catch (SignOnException failure)
        {
            await EndTurnAsync(next with { ProtectedRefreshToken = null }, async records =>
            {
                var account = await records.Users.SingleAsync(one => one.Id == accountId);
                EndSessions(account);
                records.Audit(Actor, AuditAction.AccessEnded, null, $"{account.UserName}: {failure.Message}");
            });
            return false;
        }

        Task EndTurnAsync(Confirmation outcome, Func<Records, Task> change) => database.StepAsync(async records =>
        {
            // A sign-in meanwhile is the later word.
            if ((await Confirmation.FindAsync(records, accountId))!.At == last.At)
            {
                await outcome.StoreAsync(records, accountId);
                await change(records);
            }
        });
    }

    private string? Protect(string? refreshToken) => refreshToken is null ? null : protector.Protect(refreshToken);

    private string Unprotect(string stored)
    {
        try
        {
            return protector.Unprotect(stored);
        }
        catch (CryptographicException)
        {
            throw SignOnException.BadToken("was stored under keys that are lost");
        }
    }
}
