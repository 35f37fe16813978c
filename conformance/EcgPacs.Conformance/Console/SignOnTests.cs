using System.Net;
using System.Web;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;
using Microsoft.Playwright;

namespace EcgPacs.Conformance;

/// <summary>Single sign-on in a browser, against a provider that others wrote.</summary>
public sealed class SignOnTests : IAsyncDisposable
{
    private const int RecheckSeconds = 2;
    private const string Password = "a long sample password";
    private const string ProxyHost = "ecg.example";

    private readonly ServiceProcess service = new();
    private readonly HttpClient http =
        new(new SocketsHttpHandler { UseProxy = false, UseCookies = false, AllowAutoRedirect = false });

    private ForeignProvider provider = null!;
    private Browser browser = null!;

    private string Origin => $"http://127.0.0.1:{Daemon.Text(service.WebPort)}";

    private IPage Page => browser.Page;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        provider?.Dispose();
        service.Dispose();
        http.Dispose();
    }

    [Fact]
    public async Task A_physician_follows_the_ehrs_link_signs_and_loses_access_with_the_group()
    {
        await StartAsync();
        await provider.StartAsync();
        await service.StoreAsync(SmallStudies.Write(service.Folder, "P901"));
        await service.WaitAsync("the report", records => records.Versions.AnyAsync());
        provider.SetUser("s1", "zoe", "canteen", "cardiology");

        await browser.VisitAsync("/open?accession=P901&patient=P901", "sign-on");
        await browser.AuditAsync("sign-on");
        await SignOnAsync("s1");
        await Page.GetByLabel("Equivocal").CheckAsync();
        await Page.GetByLabel("Inconclusive").CheckAsync();
        await browser.FillAsync("Interpretation", "A sample reading.");
        await OutlastConfirmationAsync();
        await browser.PressAsync("Sign and send");
        await browser.SeeAsync("igned by Zoë Sample");
        var signed = await service.ReadAsync(records => records.Versions.SingleAsync(one => one.Signature != null));
        Assert.Equal(("Sample^Zoë", "4711"), (signed.Signature!.PhysicianName, signed.Signature.PhysicianId));
        await LookAtLinksThatOpenNothingAsync();

        // Requests that come together must not spend one refresh token twice.
        var token = await MakeTokenAsync();
        await browser.AuditAsync("account-of-provider");
        await OutlastConfirmationAsync();
        Assert.All(
            await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => CallAsync(token))),
            status => Assert.Equal(HttpStatusCode.OK, status));

        provider.SetUser("s1", "zoe", "canteen");
        await OutlastConfirmationAsync();
        Assert.Equal(HttpStatusCode.Unauthorized, await CallAsync(token));
        await Page.GotoAsync("/");
        await browser.FollowAsync("Use single sign-on");
        await browser.SeeAsync("None of your groups");
        await AssertAuditedAsync(AuditAction.AccountChanged, "zoe (Sample^Zoë): disabled");

        // The group comes back, and then the provider no longer knows the user.
        provider.SetUser("s1", "zoe", "cardiology");
        await SignOnAsync("s1");
        await browser.SeeAsync("Worklist", "h1");
        await Page.GotoAsync("/account");
        Assert.Equal(HttpStatusCode.OK, await CallAsync(token));
        provider.RemoveUser("s1");
        await OutlastConfirmationAsync();
        await Page.GotoAsync("/");
        await browser.SeeAsync("Sign in", "h1");
        Assert.Equal(HttpStatusCode.Unauthorized, await CallAsync(token));
        await AssertAuditedAsync(AuditAction.AccessEnded, "zoe: The provider refused: invalid_grant");
        await AssertNoSecretIsToldAsync();
    }

    [Fact]
    public async Task A_bad_token_or_an_unmapped_user_gets_no_account()
    {
        await StartAsync();
        await provider.StartAsync();
        await Page.GotoAsync("/");
        await SignOnAsync("");
        await browser.SeeAsync("The provider refused");
        await AssertAuditedAsync(AuditAction.SignInFailed, "access_denied");

        provider.SetUser("s1", "zoe", "canteen");
        await SignOnAsync("s1");
        await browser.SeeAsync("None of your groups");
        await browser.AuditAsync("sign-on-refused");
        await AssertAuditedAsync(AuditAction.SignInFailed, "as zoe. No group");

        provider.SetUser("s1", "zoe", "cardiology");
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        (string Key, object Value, string Cause)[] faults =
        [
            ("idTokenClaims", new { aud = "another-client" }, "is for another audience"),
            ("idTokenClaims", new { iat = now - 7200, exp = now - 3600 }, "has expired"),
            ("idTokenClaims", new { iss = "https://other.example" }, "is from another issuer"),
            ("idTokenClaims", new { nonce = "another" }, "is for another sign-in"),
            ("idTokenClaims", new { sub = "s2" }, "is for another subject"),
            ("usesForeignKey", true, "is not signed with the provider's keys"),
        ];
        foreach (var (key, value, cause) in faults)
        {
            provider.Set(key, value);
            await Page.GotoAsync("/");
            await SignOnAsync("s1");
            await browser.SeeAsync("answer is not valid here");
            await AssertAuditedAsync(AuditAction.SignInFailed, cause);
            provider.Set(key, null);
        }

        await Page.GotoAsync("/signin-oidc?code=stale&state=stale");
        await browser.SeeAsync("took too long");
        Assert.Equal(0, await service.ReadAsync(records => records.Users.CountAsync()));

        // A token that is altered harmlessly passes, so each of the others failed for its own fault.
        provider.Set("idTokenClaims", new { note = "harmless" });
        provider.Set("givesRefreshTokens", false);
        await SignOnAsync("s1");
        await service.WaitAsync(
            "the sign-in", records => records.AuditTrail.AnyAsync(line => line.Action == AuditAction.SignedIn));
        await AssertAuditedAsync(AuditAction.SignedIn, "with no refresh token");
        await OutlastConfirmationAsync();
        await Page.GotoAsync("/");
        await browser.SeeAsync("Sign in", "h1");
        await AssertNoSecretIsToldAsync();
    }

    [Fact]
    public async Task Local_accounts_stay_apart_and_work_while_the_provider_is_down()
    {
        await StartAsync();
        await Page.GotoAsync("/");
        await browser.FollowAsync("Use single sign-on");
        await browser.SeeAsync("cannot be reached");

        // A user of the provider does not use up the link for the first local administrator.
        await provider.StartAsync();
        provider.SetUser("s1", "zoe", "it");
        await SignOnAsync("s1");
        await browser.PressAsync("Sign out");
        await Page.GotoAsync((await ConsoleTests.LinkAsync(service.Daemon)).AbsoluteUri);
        await browser.FillAsync("User name", "sam");
        await browser.FillAsync("Full name", "Sam Sample");
        await browser.FillAsync("New password", Password);
        await browser.FillAsync("The same again", Password);
        await browser.PressAsync("and sign in");
        await browser.PressAsync("Sign out");

        // The provider asks who is there now, and its "SAM" is not ours.
        provider.SetUser("s2", "SAM", "cardiology");
        await SignOnAsync("s2");
        await browser.SeeAsync("SAM-2", "nav.own");
        Assert.Equal(403, (await Page.GotoAsync("/users"))!.Status);
        var token = await MakeTokenAsync();
        Assert.Contains("uses single sign-on", (await service.RunAsync("reset-password", "SAM-2")).Error);

        provider.Daemon.Kill();
        await OutlastConfirmationAsync();
        Assert.Equal(HttpStatusCode.Unauthorized, await CallAsync(token));
        Assert.Equal(200, await service.StatusOfAsync("/healthz"));
        await Page.GotoAsync("/users");
        await browser.FillAsync("User name", "sam");
        await browser.FillAsync("Password", Password);
        await Page.Keyboard.PressAsync("Enter");
        await browser.SeeAsync("SAM-2", "#provider-accounts");
        await browser.AuditAsync("users-of-provider");
    }

    [Fact]
    public async Task Behind_a_proxy_the_way_back_is_the_proxys_address()
    {
        Configure(ForeignProvider.ClientSecret);
        await service.StartAsync();
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{Origin}/sign-in?handler=provider");
        request.Headers.Host = ProxyHost;
        request.Headers.Add("X-Forwarded-Proto", "https");
        provider.Set("redirectUris", new[] { $"https://{ProxyHost}/signin-oidc" });
        await provider.StartAsync();

        using var answer = await http.SendAsync(request, Cancellation);

        // The request is pushed to the provider, which takes it only with the one address that it knows.
        Assert.StartsWith(provider.Issuer, answer.Headers.Location!.OriginalString);
        Assert.NotNull(HttpUtility.ParseQueryString(answer.Headers.Location.Query)["request_uri"]);
        Assert.All(answer.Headers.GetValues("Set-Cookie"), cookie => Assert.Contains("; secure", cookie));
        using var direct = await http.GetAsync(new Uri($"{Origin}/sign-in?handler=provider"), Cancellation);
        Assert.EndsWith("failure=refused", direct.Headers.Location!.OriginalString);
    }

    [Fact]
    public async Task The_doctor_finds_a_provider_that_is_down_or_refuses_the_secret()
    {
        Configure("a-wrong-secret");
        Assert.Matches("FAILED +sign-on .*does not answer", (await service.RunAsync("doctor")).Output);

        await provider.StartAsync();
        var refused = await service.RunAsync("doctor");
        Assert.Matches("FAILED +sign-on .*ClientSecret", refused.Output);
        Assert.DoesNotContain("a-wrong-secret", refused.Output + refused.Error);

        Configure(ForeignProvider.ClientSecret);
        var sound = await service.RunAsync("doctor");
        Assert.Equal(0, sound.ExitCode);
        Assert.Matches("ok +sign-on .*does not refuse the client", sound.Output);
    }

    private static Task OutlastConfirmationAsync() => Task.Delay(TimeSpan.FromSeconds(RecheckSeconds), Cancellation);

    private void Configure(string secret)
    {
        provider ??= new(Origin);
        var groups = new Dictionary<string, string[]> { ["Physician"] = ["cardiology"], ["Administrator"] = ["it"] };
        service.Settings["Logging"] = new { LogLevel = new { Default = "Trace" } };
        service.Settings["Web"] = new
        {
            Listen = new Uri(Origin).Authority,
            AllowPlainHttp = true,
            SignOn = new
            {
                Authority = provider.Issuer,
                ClientId = "ecgpacs",
                ClientSecret = secret,
                Groups = groups,
                PhysicianIdClaim = "staff_number",
                RecheckSeconds,
            },
        };
        service.SaveSettings();
    }

    /// <summary>Starts the service and the browser while the provider is still down.</summary>
    private async Task StartAsync()
    {
        Configure(ForeignProvider.ClientSecret);
        await service.StartAsync();
        browser = await Browser.StartAsync(new(Origin), provider.Issuer);
    }

    private async Task SignOnAsync(string subject)
    {
        await browser.FollowAsync("Use single sign-on");
        await browser.FillAsync("Subject", subject);
        await browser.PressAsync("Go on");
    }

    private async Task LookAtLinksThatOpenNothingAsync()
    {
        await Page.GotoAsync("/open?accession=P901&patient=P902");
        await browser.SeeAsync("The patient does not agree", "h1");
        await browser.AuditAsync("link-other-patient");
        await service.StoreAsync(SmallStudies.Write(service.Folder, "P901"));
        await service.WaitAsync(
            "the second study", records => records.Studies.Where(study => study.PatientId != null).Skip(1).AnyAsync());
        await Page.GotoAsync("/open?accession=P901");
        await browser.SeeAsync("Several studies", "h1");
        await browser.AuditAsync("link-several");
    }

    private async Task<string> MakeTokenAsync()
    {
        await Page.GotoAsync("/account");
        await browser.FillAsync("Name of a new token", "script");
        await browser.PressAsync("Make the token");
        return await Page.Locator("#secret").InnerTextAsync();
    }

    private async Task<HttpStatusCode> CallAsync(string token)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{Origin}/api/studies");
        request.Headers.Authorization = new("Bearer", token);
        using var answer = await http.SendAsync(request, Cancellation);
        return answer.StatusCode;
    }

    private async Task AssertAuditedAsync(AuditAction action, string detail) => Assert.Contains(
        detail,
        await service.ReadAsync(records => records.AuditTrail.Where(line => line.Action == action)
            .OrderByDescending(line => line.Id).Select(line => line.Detail).FirstAsync()));

    private async Task AssertNoSecretIsToldAsync()
    {
        var audit = await service.ReadAsync(records => records.AuditTrail.Select(line => line.Detail).ToListAsync());
        var stored = await service.ReadAsync(records => records.UserTokens.Select(row => row.Value).ToListAsync());
        var told = string.Join('\n', [service.Daemon.Output, .. audit, .. stored]);
        Assert.NotEmpty(provider.Secrets);
        Assert.All(provider.Secrets.Append(ForeignProvider.ClientSecret), one => Assert.DoesNotContain(one, told));
        Assert.DoesNotContain("zoe", service.Daemon.Output);
    }
}
