using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Settings;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web.Pages.People;

[AllowAnonymous]
internal sealed class SignInPage(Accounts accounts, ServiceSettings settings) : ConsolePage
{
    public bool HasProvider => settings.Web.SignOn is not null;

    /// <summary>Where to go afterwards, which is never another site.</summary>
    public string Back =>
        Request.Query["return"] is [{ } back] && Url.IsLocalUrl(back) && System.Text.Ascii.IsValid(back) ? back : "/";

    public Task<IActionResult> OnPostAsync(string? userName, string? password) =>
        ActAsync(() => accounts.SignInAsync(userName, password), notice: null, Back);

    public async Task<IActionResult> OnGetProviderAsync()
    {
        if (!HasProvider)
        {
            throw new NotFoundException("provider");
        }

        await SignOn.BeginAsync(HttpContext, Back);
        return new EmptyResult();
    }

    protected override Task LoadAsync()
    {
        ViewData["Refusal"] ??= Input.Parse<SignOnFailure>(Request.Query["failure"], "failure") switch
        {
            SignOnFailure.Unreachable => "Single sign-on cannot be reached. Try again, or use a local account.",
            SignOnFailure.Refused => "The provider refused the sign-in. The audit trail has its reason.",
            SignOnFailure.BadToken => "The provider's answer is not valid here. The audit trail has the cause.",
            SignOnFailure.Interrupted => "The sign-in took too long, or began in another browser. Try again.",
            SignOnFailure.NoRole => "None of your groups gives access to EcgPacs. Ask your IT department.",
            SignOnFailure.NoName => "The provider gave no name or ID that you can sign with. Ask your IT department.",
            _ => null,
        };
        return Task.CompletedTask;
    }
}
