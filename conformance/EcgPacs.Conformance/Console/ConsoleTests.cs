using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace EcgPacs.Conformance;

/// <summary>The console of the real command, as its users meet it.</summary>
public sealed partial class ConsoleTests
{
    private const string Password = "a long sample password";

    private static readonly string[] Lists =
        ["attention", "upload", "status", "deliveries", "messages", "audit", "users", "account"];

    [Fact]
    public async Task A_physician_finds_views_corrects_and_signs_a_study_and_the_ehr_gets_it_as_final()
    {
        using var ehr = await ForeignEhr.StartAsync();
        using var service = new ServiceProcess();
        service.Settings["Ehrs"] = new[] { ehr.Settings };
        await service.StartAsync();
        var link = await LinkAsync(service.Daemon);
        await using var browser = await Browser.StartAsync(link);
        var page = browser.Page;
        await SetUpAsync(browser, link);

        // The study appears by itself, and is opened by keyboard.
        await ForeignEhr.SendAsync(service.Hl7Port, service.Write("order.hl7", ForeignEhr.Order("P901", "P901")));
        await service.StoreAsync(
            SmallStudies.Write(service.Folder, "P901"), SmallStudies.Write(service.Folder, "P902"));
        await browser.SeeAsync("P902", "#studies");
        await browser.SeeAsync("Preliminary", "tbody:has-text('P901')");
        await page.Keyboard.TypeAsync("/p901");
        await Assertions.Expect(page.Locator("#studies tbody")).ToHaveCountAsync(1);
        await page.Keyboard.PressAsync("ArrowDown");
        await page.Keyboard.PressAsync("Enter");
        await browser.FillAsync("Interpretation", "ST depression in V5.");

        // The middle of a trend of three minutes is at 1:30.
        await page.Locator(".timed rect[data-from]").First.ClickAsync();
        await Assertions.Expect(page.Locator("#position"))
            .ToContainTextAsync(new Regex(@"of stage 1 \(1:(29|30|31) of the recording"));
        await browser.FollowAsync("Set the peak here");
        await browser.FillAsync("Reason for stopping", "Leg fatigue");
        await browser.PressAsync("Save and analyse again");
        await browser.SeeAsync("Version 2", ".downloads");
        await browser.SeeAsync("Leg fatigue");
        await browser.SeeAsync("The peak was set by hand");

        await page.GetByLabel("Positive").CheckAsync();
        await page.GetByLabel("Abnormal").CheckAsync();
        await browser.PressAsync("Sign and send");
        Assert.Contains((await ResultAsync("F")).All("OBX"), obx => obx[5].Contains("ST depression in V5."));
        await page.GetByText("Amend this report").ClickAsync();
        await page.GetByLabel("Equivocal").CheckAsync();
        await page.GetByLabel("Inconclusive").CheckAsync();
        await browser.FillAsync("Why is it amended", "Seen again");
        await browser.AuditAsync("study-amending");
        await browser.PressAsync("Send the amendment");
        Assert.StartsWith("PLACER1", (await ResultAsync("C"))["OBR", 2]);
        await browser.SeeAsync("Amended and signed by Dr Robin Sample");

        var download = await page.RunAndWaitForDownloadAsync(() => browser.FollowAsync("PDF"));
        Assert.Contains("Robin Sample",
            await Command.OutputOfAsync(Prerequisite.Tool("pdftotext"), await download.PathAsync(), "-"));
        await page.GotoAsync("/deliveries");
        await browser.FollowAsync("Result (ORU)");
        await browser.SeeAsync("MSA|AA|");
        await browser.LookAsync("delivery");

        // What is sent again while the EHR is down waits, in plain sight.
        ehr.Kill();
        await browser.PressAsync("Resend");
        await browser.FollowAsync("Needs attention");
        await browser.SeeAsync("ehr has failed since");
        await browser.VisitAsync("/status", "status-failing");
        await ehr.RestartAsync();
        await service.Daemon.WaitAsync(
            "the repeat", () => Task.FromResult(ehr.Received.Count(one => one["OBR", 25] == "C") == 2));

        // With the EHR down again, a report is withdrawn and another is signed.
        ehr.Kill();
        await page.GotoAsync("/studies/1/identity");
        await browser.FillAsync("Why is it withdrawn", "Not this patient's test");
        await browser.AuditAsync("study-withdrawing");
        await browser.PressAsync("Withdraw the report");
        await browser.SeeAsync("ehr may still hold a wrong report");
        await browser.AuditAsync("study-withdrawn");
        await page.GotoAsync("/studies/2");
        await browser.FillAsync("Interpretation", "Too short.");
        await page.GetByLabel("Non-diagnostic").CheckAsync();
        await page.GetByLabel("Inconclusive").Last.CheckAsync();
        await browser.PressAsync("Sign and send");
        await browser.SeeAsync("Signed by");

        await page.GotoAsync("/deliveries?state=pending");
        await page.GetByLabel("Choose delivery").First.PressAsync("Space");
        await browser.AuditAsync("deliveries-waiting");
        await browser.PressAsync("Retry the chosen");
        await browser.SeeAsync("Tried again: 1.");
        await browser.PressAsync("Discard all 2");
        await browser.SeeAsync("Discarded: 1. Left as they are: 1. A retraction cannot be discarded.");
        await browser.FollowAsync("Needs attention");
        await browser.SeeAsync("Wrong reports that a peer may still hold");
        await browser.AuditAsync("attention-retraction");
        await browser.PressAsync("Removed by hand");
        await browser.SeeAsync("The removal is recorded.");
        await Assertions.Expect(page.Locator("main")).Not.ToContainTextAsync("Wrong reports");

        async Task<ForeignMessage> ResultAsync(string status)
        {
            await service.Daemon.WaitAsync(
                status, () => Task.FromResult(ehr.Received.Any(one => one["OBR", 25] == status)));
            return ehr.Received.Single(one => one["OBR", 25] == status);
        }
    }

    [Fact]
    public async Task The_demo_signs_in_to_studies_that_can_be_read_resolved_and_added_to()
    {
        using var folder = new TemporaryFolder();
        using var demo = new Daemon(Command.EcgPacs, "serve", "--demo");
        demo.Environment["TMPDIR"] = folder.Path;
        demo.Restart();
        var link = await LinkAsync(demo);
        await using var browser = await Browser.StartAsync(link);
        var page = browser.Page;
        await page.GotoAsync(link.PathAndQuery);
        await browser.SeeAsync("Held", "#studies");
        await Assertions.Expect(page.Locator("#studies .delivery.delivered")).ToHaveCountAsync(7);
        await browser.SeeAsync("Critical", "#studies tbody:first-of-type");
        await browser.LookAsync("worklist");
        await browser.FollowAsync("Sample, Sam");
        await browser.SeeAsync("Critical: Sustained ventricular tachycardia", ".conclusion");
        await browser.LookAsync("study-critical");
        foreach (var list in Lists)
        {
            await browser.VisitAsync($"/{list}", list);
        }

        await browser.VisitAsync("/messages/1", "message");
        foreach (var tab in new[] { "analyses", "corrections", "history", "" })
        {
            await browser.VisitAsync($"/studies/1/{tab}", $"study-{tab}".TrimEnd('-'));
        }

        await browser.SeeAsync("Negative", ".earlier");
        await browser.FollowAsync("open the ECG");
        await browser.SeeAsync("/min", "#position");
        await page.GetByLabel("Level the baseline").CheckAsync();
        await browser.LookAsync("study-ecg");

        await page.GotoAsync("/studies/3/ecg");
        await page.Locator("#layout").SelectOptionAsync("lead:II");
        await browser.PressAsync("Next ectopic beat");
        await browser.SeeAsync("II", "#position");
        await page.GetByLabel("Level the baseline").CheckAsync();
        await page.Locator("#ecg")
            .DragToAsync(page.Locator("#ecg"), new() { TargetPosition = new() { X = 600, Y = 200 } });
        await browser.LookAsync("study-ecg-one-lead");

        // Study 4 has its first 10 s and the last 10 s of each minute, and the viewer steps over the gaps.
        await page.GotoAsync("/studies/4/ecg#0");
        await browser.SeeAsync("0:03 of rest", "#position");
        await page.Keyboard.PressAsync("Shift+ArrowRight");
        await page.Keyboard.PressAsync("Shift+ArrowRight");
        await browser.SeeAsync("0:53 of rest", "#position");

        await page.GotoAsync("/attention");
        await browser.FollowAsync("Sample, Kim");
        await browser.LookAsync("study-held");
        await browser.FollowAsync("Resolve");
        await page.Locator("tr:has-text('The order') button").ClickAsync();
        await page.Keyboard.TypeAsync("Checked the wristband");
        await browser.LookAsync("study-identity");
        await browser.PressAsync("Assign the patient");
        await browser.SeeAsync("Preliminary", ".who");
        await browser.SeeAsync("DEMO-P45", ".facts");

        await browser.FollowAsync("Upload");
        await page.GetByLabel("Sample, Jo").CheckAsync();
        var record = Prerequisite.Data("stdb", "300.hea");
        await page.GetByLabel("Files", new() { Exact = true })
            .SetInputFilesAsync([record, Path.ChangeExtension(record, "dat")]);
        await browser.FillAsync("Started at", "2026-03-01T09:30");
        await browser.PressAsync("Upload and analyse");
        await browser.SeeAsync("Preliminary", ".who");
        await browser.SeeAsync("DEMO-P6", ".facts");
        await browser.LookAsync("study-uploaded");
        Assert.Equal(0, await demo.StopAsync());
    }

    internal static async Task<Uri> LinkAsync(Daemon service)
    {
        await service.WaitAsync("its link", () => Task.FromResult(Link().IsMatch(service.Output)));
        return new(Link().Match(service.Output).Value);
    }

    /// <summary>The first administrator adds a physician, who ends up signed in at the empty worklist.</summary>
    internal static async Task SetUpAsync(Browser browser, Uri link)
    {
        var page = browser.Page;
        await browser.VisitAsync(link.PathAndQuery, "welcome");
        await browser.FillAsync("User name", "sam");
        await browser.FillAsync("Full name", "Sam Sample");
        await ChoosePasswordAsync();
        foreach (var list in Lists.Prepend(""))
        {
            Assert.Equal(200, (await page.GotoAsync($"/{list}"))!.Status);
            await browser.LookAsync($"empty-{list}".TrimEnd('-'));
        }

        Assert.Equal(404, (await page.GotoAsync(link.PathAndQuery))!.Status);
        Assert.Equal(404, (await page.GotoAsync("/studies/1"))!.Status);
        await browser.LookAsync("not-found");
        await browser.FollowAsync("Users");
        await browser.FillAsync("User name", "robin");
        await browser.FillAsync("Full name", "Sample^Robin^^Dr");
        await page.GetByRole(AriaRole.Checkbox, new() { Name = "Physician" }).Last.CheckAsync();
        await page.GetByRole(AriaRole.Checkbox, new() { Name = "Administrator" }).Last.CheckAsync();
        await browser.PressAsync("Add the user");
        var invitation = await page.Locator("#secret").InnerTextAsync();
        await browser.LookAsync("users-link");
        await page.GotoAsync(invitation);
        await ChoosePasswordAsync();

        await browser.PressAsync("Sign out");
        await browser.SeeAsync("Sign in", "h1");
        await browser.LookAsync("sign-in");
        await browser.FillAsync("User name", "robin");
        await browser.FillAsync("Password", Password);
        await page.Keyboard.PressAsync("Enter");
        await browser.SeeAsync("No study has arrived yet");

        async Task ChoosePasswordAsync()
        {
            await browser.FillAsync("New password", Password);
            await browser.FillAsync("The same again", Password);
            await browser.PressAsync("and sign in");
            await browser.SeeAsync("Worklist", "h1");
        }
    }

    [GeneratedRegex(@"https?://\S+/welcome\?code=\w+")]
    private static partial Regex Link();
}
