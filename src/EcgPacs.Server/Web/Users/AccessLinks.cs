using System.Net;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Server.Web.Users;

/// <summary>
/// Makes the links by which people choose their passwords. So there is no default password, and an administrator
/// never learns a physician's.
/// </summary>
internal sealed partial class AccessLinks(Database database, ILoggerFactory logs)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(3);

    private readonly ILogger log = logs.CreateLogger(LogCategories.AccessLinks);

    /// <summary>The console's address as well as the settings tell it.</summary>
    public static Uri AddressOf(WebSettings web, int port) => new UriBuilder(
        web.Tls is null ? "http" : "https",
        web.EndPoint.Address is var own && (own.Equals(IPAddress.Any) || own.Equals(IPAddress.IPv6Any))
            ? Dns.GetHostName()
            : own.ToString(),
        port).Uri;

    /// <summary>The link with this code; null if it is unknown, used or too old.</summary>
    public static async Task<AccessLink?> FindAsync(Records records, string? code)
    {
        var hash = Secret.Hash(code);
        return await records.AccessLinks.Include(link => link.Account)
            .SingleOrDefaultAsync(link => link.Hash == hash && link.ExpiresAt > records.Now);
    }

    /// <summary>Logs a link that creates the first administrator, if there is no local account yet.</summary>
    public async Task OfferFirstAdministratorAsync(Uri console)
    {
        var path = await database.StepAsync(async records => await records.LocalAccounts().AnyAsync()
            ? null
            : await AddAsync(records, LinkPurpose.FirstAdministrator, null));
        if (path is not null)
        {
            LogFirstAdministrator(log, new Uri(console, path));
        }
    }

    /// <summary>The path of a link that sets a password. It takes the place of the user's earlier links.</summary>
    public Task<string> ForPasswordAsync(string userName, string actor) => database.StepAsync(async records =>
    {
        var normalized = userName.Trim().ToUpperInvariant();
        var account = await records.Users.SingleOrDefaultAsync(user => user.NormalizedUserName == normalized)
            ?? throw new NotFoundException("user");
        await records.RefuseUnlessLocalAsync(account.Id);
        RefusedException.ThrowIf(account.Roles == Roles.None, "The account is disabled.");
        await records.AccessLinks.Where(link => link.AccountId == account.Id).ExecuteDeleteAsync();
        records.Audit(actor, AuditAction.PasswordLinkMade, null, account.UserName);
        return await AddAsync(records, LinkPurpose.Password, account);
    });

    /// <summary>Creates the demo's user, who has every role and no password.</summary>
    public Task<string> ForDemoAsync() => database.StepAsync(records => AddAsync(records, LinkPurpose.Demo, new()
    {
        UserName = "demo",
        NormalizedUserName = "DEMO",
        FullName = "Sample^Robin^^Dr",
        Roles = Roles.Physician | Roles.Administrator,
        SecurityStamp = Secret.New(),
    }));

    private static async Task<string> AddAsync(Records records, LinkPurpose purpose, Account? account)
    {
        await records.AccessLinks.Where(link => link.ExpiresAt <= records.Now).ExecuteDeleteAsync();
        var code = Secret.New();
        records.AccessLinks.Add(new()
        {
            Hash = Secret.Hash(code),
            Purpose = purpose,
            Account = account,
            ExpiresAt = records.Now + Lifetime,
        });
        return $"/welcome?code={code}";
    }

    [LoggerMessage(100, LogLevel.Warning, "The console has no users yet. To create its administrator, open {Link}")]
    private static partial void LogFirstAdministrator(ILogger log, Uri link);
}
