using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web.Pages.People;

[Authorize(Roles = Access.Administrator)]
internal sealed class UsersPage(Accounts accounts, AccessLinks links, ApiTokens tokens) : ConsolePage
{
    public IReadOnlyList<Account> Accounts { get; private set; } = [];

    public IReadOnlyList<Account> ProviderAccounts { get; private set; } = [];

    public IReadOnlyList<ApiToken> Tokens { get; private set; } = [];

    public (string UserName, string Link)? PasswordLink { get; private set; }

    public Task<IActionResult> OnPostAddAsync(string? userName, Profile profile) =>
        ActAsync(
            async () => await OnPostLinkAsync((await accounts.CreateAsync(userName, profile, User.Actor())).UserName));

    public Task<IActionResult> OnPostChangeAsync(string? id, Profile profile) =>
        ActAsync(() => accounts.ChangeAsync(id ?? "", profile, User), "The account is saved.", "/users");

    public Task<IActionResult> OnPostLinkAsync(string? user) => ActAsync(async () =>
    {
        var path = await links.ForPasswordAsync(user ?? "", User.Actor());
        PasswordLink = (user!, $"{Request.Scheme}://{Request.Host}{path}");
        return await OnGetAsync();
    });

    public Task<IActionResult> OnPostRevokeAsync(long token) =>
        ActAsync(() => tokens.RevokeAsync(User, token), "The token is revoked.", "/users");

    protected override async Task LoadAsync()
    {
        var all = await accounts.ListAsync();
        var providerIds = await accounts.ListProviderIdsAsync();
        Accounts = all.FindAll(account => !providerIds.Contains(account.Id));
        ProviderAccounts = all.FindAll(account => providerIds.Contains(account.Id));
        Tokens = await tokens.ListAsync(accountId: null);
    }
}
