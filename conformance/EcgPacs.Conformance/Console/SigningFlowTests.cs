using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EcgPacs.Conformance;

/// <summary>Writing and signing, on the demo's studies.</summary>
public sealed class SigningFlowTests(StationTests.Demo demo) : IClassFixture<StationTests.Demo>, IAsyncLifetime
{
    private const int Ischemic = 1, Normal = 2, Racing = 6;

    private Browser browser = null!;

    private IPage Page => browser.Page;

    public async ValueTask InitializeAsync() => browser = await demo.Started;

    public ValueTask DisposeAsync() => default;

    [Fact]
    public async Task A_normal_test_takes_three_keys_and_the_worklist_keeps_its_filter()
    {
        await Page.GotoAsync("/?search=demo-2");
        await browser.AuditAsync("worklist-filtered");

        await Page.Keyboard.PressAsync("Enter");
        await Page.WaitForURLAsync($"**/studies/{Normal}");
        await Expect(Page.GetByLabel("Interpretation")).ToHaveValueAsync(new Regex("No new ST"));
        await Expect(Page.GetByRole(AriaRole.Button, new() { Name = "Sign and next" })).ToBeInViewportAsync();
        await browser.AuditAsync("signing-normal");

        // The third key confirms the question that names the patient.
        await Page.Keyboard.PressAsync("s");

        await Page.WaitForURLAsync("**/?search=demo-2");
        await browser.SeeAsync("Signed", "#studies");
        await Expect(Page.Locator("#studies .assessed-normal")).ToHaveCountAsync(1);
    }

    [Fact]
    public async Task A_draft_outlasts_another_tab_and_another_browser_and_is_signed_and_amended()
    {
        await Page.GotoAsync($"/studies/{Ischemic}");
        await Page.GetByLabel("Positive").CheckAsync();
        await browser.PressAsync("Stress imaging is advised.");
        await browser.FollowAsync("History");
        await Page.WaitForURLAsync("**/history");

        await using var elsewhere = await Page.Context.Browser!.NewContextAsync(
            new() { StorageState = await Page.Context.StorageStateAsync() });
        var other = await elsewhere.NewPageAsync();
        await other.GotoAsync(Page.Url.Replace("/history", "", StringComparison.Ordinal));
        await Expect(other.GetByLabel("Positive")).ToBeCheckedAsync();
        Assert.EndsWith("\nStress imaging is advised.", await other.GetByLabel("Interpretation").InputValueAsync());

        await browser.FollowAsync("Summary");
        await Page.GetByLabel("Abnormal").CheckAsync();
        await browser.AuditAsync("signing-ischemic");
        await browser.PressAsync("Sign and send");
        await browser.SeeAsync("Stress imaging is advised.", ".conclusion");

        await browser.FollowAsync("Corrections");
        await browser.FillAsync("Other symptoms", "Dizzy");
        await browser.AuditAsync("corrections");
        await browser.PressAsync("Save and analyse again");
        await browser.SeeAsync("What has changed since the signature");
        await browser.SeeAsync("Positive for ischemia", "#signed");
        await browser.AuditAsync("signing-changed");
        await Page.GetByLabel("Positive").CheckAsync();
        await Page.GetByLabel("Abnormal").CheckAsync();
        await browser.FillAsync("Why is it amended", "A symptom was missing");
        await browser.PressAsync("Send the amendment");
        await browser.SeeAsync("Amended because: A symptom was missing.");
    }

    [Fact]
    public async Task A_critical_test_is_signed_by_keyboard_only_once_its_alert_is_acknowledged()
    {
        await Page.GotoAsync($"/studies/{Racing}");
        await Page.GetByLabel("Interpretation").FillAsync("Sustained VT at peak.");
        foreach (var choice in new[] { "Non-diagnostic", "Critical" })
        {
            await Page.GetByRole(AriaRole.Radio, new() { Name = choice }).PressAsync("Space");
        }

        await browser.AuditAsync("signing-critical");
        await Page.Keyboard.PressAsync("s");
        await Expect(Page.GetByLabel("I have seen the alert").First).ToBeFocusedAsync();
        await Page.Keyboard.PressAsync("Space");
        await Page.Keyboard.PressAsync("Control+Enter");

        await browser.SeeAsync("The previous report is signed");
        await Page.GotoAsync("/audit?action=alerts-acknowledged");
        await browser.SeeAsync("arrhythmia.ventricular-tachycardia");
    }
}
