using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web.Pages.People;

internal sealed class AccountPage(Accounts accounts, ApiTokens tokens) : ConsolePage
{
    public Account Account { get; private set; } = null!;

    public IReadOnlyList<ApiToken> Tokens { get; private set; } = [];

    public string? NewToken { get; private set; }

    public bool IsLocal { get; private set; }

    public Task<IActionResult> OnPostSignOutAsync()
    {
        SignOn.NoteSignOut(HttpContext);
        return ActAsync(() => accounts.SignOutAsync(User), notice: null, "/sign-in");
    }

    public Task<IActionResult> OnPostPasswordAsync(string? current, NewPassword chosen) => ActAsync(
        () => accounts.ChangePasswordAsync(User, current, chosen.Confirmed()), "The password is changed.", "/account");

    public Task<IActionResult> OnPostTokenAsync(string? name, Roles? role) => ActAsync(async () =>
    {
        NewToken = await tokens.CreateAsync(User, name, role);
        return await OnGetAsync();
    });

    public Task<IActionResult> OnPostRevokeAsync(long token) =>
        ActAsync(() => tokens.RevokeAsync(User, token), "The token is revoked.", "/account");

    protected override async Task LoadAsync()
    {
        Account = await accounts.FindAsync(User.AccountId());
        IsLocal = !(await accounts.ListProviderIdsAsync()).Contains(Account.Id);
        Tokens = await tokens.ListAsync(User.AccountId());
    }
}
