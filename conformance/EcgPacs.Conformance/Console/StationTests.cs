using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace EcgPacs.Conformance;

/// <summary>The reading station on the demo's studies, with the pointer and with the keyboard alone.</summary>
public sealed class StationTests(StationTests.Demo demo) : IClassFixture<StationTests.Demo>, IAsyncLifetime
{
    private const int Ischemic = 1, Normal = 2, Ectopic = 3, Strips = 4, Racing = 6, Noisy = 8;
    private const string V5 = "#this-test [data-lead=V5]";

    private Browser browser = null!;

    private IPage Page => browser.Page;

    public async ValueTask InitializeAsync() => browser = await demo.Started;

    public ValueTask DisposeAsync() => default;

    [Fact]
    public async Task Complexes_follow_the_trend_and_agree_with_the_report_beside_the_previous_test()
    {
        await Page.GotoAsync($"/studies/{Ischemic}/complexes");
        await Assertions.Expect(Page.Locator("[data-jump=worst]")).ToHaveAttributeAsync("aria-pressed", "true");
        await browser.SeeAsync("of recovery", "#this-test output");
        await browser.SeeAsync("mV/s", "#previous-test [data-lead=V5]");
        await browser.AuditAsync("complexes-ischemic");

        // The simulator depressed V5 by 0.2 mV at the peak, and a year before by 0.025 mV.
        await browser.PressAsync("Peak");
        await Assertions.Expect(Page.Locator($"{V5} .level")).ToHaveTextAsync(new Regex(@"^−0\.(19|20|21) mV"));
        await Assertions.Expect(Page.Locator("#previous-test [data-lead=V5] .level"))
            .ToHaveTextAsync(new Regex(@"^−0\.0[1-4] mV"));
        await AssertFiguresAreTheReportsAsync(Ischemic);

        // A third of 15 minutes is a minute into the second stage.
        var trend = (await Page.Locator(".timed rect[data-from]").First.BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(trend.X + (trend.Width / 3), trend.Y + 20);
        await browser.SeeAsync("of stage 2", "#this-test output");
        await browser.SeeAsync("of stage 2", "#previous-test output");
        await Page.Mouse.MoveAsync(0, 0);
        await browser.SeeAsync("of stage 3", "#this-test output");

        await Page.Keyboard.PressAsync("w");
        await browser.SeeAsync("of recovery", "#this-test output");
        await Page.Keyboard.PressAsync("Shift+ArrowLeft");
        await Page.Keyboard.PressAsync(",");
        await browser.SeeAsync("of stage 2", "#this-test output");
    }

    [Fact]
    public async Task The_measuring_points_are_dragged_typed_and_given_back()
    {
        await Page.GotoAsync($"/studies/{Normal}/complexes#570");
        await Page.Locator($"{V5} button").ClickAsync();
        await Assertions.Expect(Page.Locator("#this-test [data-lead]")).ToHaveCountAsync(1);
        var before = await Page.Locator($"{V5} .level").InnerTextAsync();
        string[] fields = ["#isoelectricMs", "#jMs", "#stAfterJMs"];
        foreach (var (point, field, pixels) in new[] { "Iso", "J", "ST" }.Zip(fields, [-8, 10, 30]))
        {
            var ms = await NumberAsync(field);

            // Each answer draws the lines anew, so one is found and measured in one step.
            var line = await Page.EvaluateAsync<JsonElement>(
                "line => document.querySelector(line).getBoundingClientRect().toJSON()", $"{V5} [data-point={point}]");
            var x = line.GetProperty("x").GetSingle();
            var y = line.GetProperty("y").GetSingle() + 50;
            await Page.Mouse.MoveAsync(x, y);
            await Page.Mouse.DownAsync();
            await Page.Mouse.MoveAsync(x + pixels, y, new() { Steps = 3 });
            await Page.Mouse.UpAsync();
            Assert.Equal(Math.Sign(pixels), Math.Sign(await NumberAsync(field) - ms));
        }

        await Assertions.Expect(Page.Locator($"{V5} .level")).Not.ToHaveTextAsync(before);
        await browser.SeeAsync("Not applied yet");
        await browser.AuditAsync("complexes-dragged");
        var jMs = await NumberAsync("#jMs");
        await Page.Keyboard.PressAsync("Enter");
        await browser.SeeAsync($"J point {jMs} ms after", "#edits");
        await browser.SeeAsync("Version 2", ".downloads");
        await AssertFiguresAreTheReportsAsync(Normal);

        await browser.SeeAsync("9:30 of the recording", "#this-test output");
        await Page.Locator("#jMs").PressAsync("ArrowUp");
        await Page.Keyboard.PressAsync("Enter");
        await browser.SeeAsync($"J point {jMs + 1} ms after", "#edits");
        Assert.Contains($"J point {jMs + 1} ms after", await PdfTextAsync());
        await browser.PressAsync("Leave the points to the machine");
        await browser.SeeAsync("left to the machine again", "#edits");
        await Assertions.Expect(Page.Locator($"{V5} .level")).ToHaveTextAsync(before);
    }

    [Fact]
    public async Task An_alert_leads_to_its_episode_which_is_relabelled_or_marked_and_comes_back()
    {
        await Page.GotoAsync($"/studies/{Racing}/recording");
        await Page.Locator("[data-minute='10'] canvas[data-drawn]").WaitForAsync();
        await browser.AuditAsync("recording-vt");
        await Page.Locator(".events .alert a").First.PressAsync("Enter");
        await browser.SeeAsync("of stage 3 (9:5", "#position");
        await Page.Locator(".events summary").PressAsync("Enter");
        await browser.AuditAsync("ecg-vt");

        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.TypeAsync("Supra");
        await Page.Keyboard.PressAsync("Tab");
        await Page.Keyboard.PressAsync("Enter");
        await browser.SeeAsync("relabelled as supraventricular tachycardia", "#edits");
        await browser.SeeAsync("Supraventricular tachycardia", ".events .alert");
        await Page.Keyboard.PressAsync("u");
        await browser.SeeAsync("Critical result", "#outcome");

        await Page.Locator(".events summary").ClickAsync();
        await Page.GetByLabel("What the episode is").SelectOptionAsync("artefact");
        await Page.Locator(".events button").ClickAsync();
        await browser.SeeAsync("Inconclusive result", "#outcome");
        await browser.SeeAsync("Non-diagnostic", "#outcome");
        await browser.AuditAsync("ecg-vt-as-artefact");
        await Page.Locator("#edits button").ClickAsync();
        await browser.SeeAsync("Critical result", "#outcome");
        await Page.GotoAsync($"/audit?study={Racing}");
        await browser.SeeAsync("Edit undone");
    }

    [Fact]
    public async Task Beats_and_families_are_relabelled_and_a_strip_goes_into_the_pdf()
    {
        await Page.GotoAsync($"/studies/{Ectopic}/ecg#100");
        await browser.SeeAsync("/min", "#position");
        await Page.Keyboard.PressAsync("e");
        await browser.SeeAsync("entricular", "#picked");
        var size = Regex.Match(await Page.Locator("#family-size").InnerTextAsync(), @"\d+").Value;
        await Page.Keyboard.PressAsync("f");
        await browser.AuditAsync("ecg-picked");
        await Page.Keyboard.PressAsync("q");
        await browser.SeeAsync($"All {size} beats like that", "#edits");

        await browser.SeeAsync("/min", "#position");
        await Page.Keyboard.PressAsync(".");
        await browser.SeeAsync("Unclassified", "#picked");
        await Page.Keyboard.PressAsync("p");
        await Page.Keyboard.TypeAsync("A <b>beat</b> to see\n");
        await browser.SeeAsync("Strip \"A <b>beat</b> to see\"", "#edits");

        await browser.SeeAsync("/min", "#position");
        await Page.Locator("#ecg").ClickAsync(new() { Position = new() { X = 150, Y = 100 } });
        await Page.GetByLabel("V: relabel").ClickAsync();
        await browser.SeeAsync("3 edits by hand", "#outcome");
        var pdf = await PdfTextAsync();
        Assert.Contains("A <b>beat</b> to see", pdf);
        Assert.Matches($"Changed by hand: all {size} beats .* unclassified; the beat .* as ventricular", pdf);
    }

    [Fact]
    public async Task Filters_are_marked_and_an_artefact_takes_away_the_normal_result()
    {
        await Page.GotoAsync($"/studies/{Noisy}/recording");
        await Page.Locator("canvas[data-drawn]").First.WaitForAsync();
        await Page.Keyboard.PressAsync("ArrowDown");
        await Page.Keyboard.PressAsync("ArrowDown");
        await Page.Keyboard.PressAsync("Enter");
        await browser.SeeAsync("(1:00 of the recording", "#position");
        await browser.SeeAsync("Normal result", "#outcome");
        await Page.GetByLabel("Muscle filter").PressAsync("Space");
        await Page.GetByLabel("Mains filter").SelectOptionAsync("50");
        await browser.SeeAsync("Filtered for display: muscle 40 Hz, mains 50 Hz", "#filtered");

        await Page.Locator("#ecg").DragToAsync(
            Page.Locator("#ecg"),
            new() { SourcePosition = new() { X = 100, Y = 100 }, TargetPosition = new() { X = 300, Y = 150 } });
        await browser.AuditAsync("ecg-noisy");
        await browser.PressAsync("Mark artefact");
        await browser.SeeAsync("Inconclusive result", "#outcome");
        await browser.SeeAsync("Negative", "#outcome");
        await browser.SeeAsync("muscle 40 Hz", "#filtered");

        foreach (var key in new[] { "i", "Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight", "o", "a" })
        {
            await Page.Keyboard.PressAsync(key);
        }

        await browser.SeeAsync("15 s from", "#edits");
        await browser.SeeAsync("Non-diagnostic", "#outcome");
        await browser.FillAsync("Start of the artefact", "99:00");
        await browser.FillAsync("End of the artefact", "99:10");
        await browser.PressAsync("Mark artefact");
        await browser.SeeAsync("must lie within the recording", "[role=alert]:visible");
        await browser.AuditAsync("edits-refused");
    }

    [Fact]
    public async Task Every_tab_shows_noise_strips_and_a_real_recording()
    {
        var record = Prerequisite.Data("stdb-more", "305.hea");
        await Page.GotoAsync("/upload");
        await Page.GetByLabel("Sample, Jo").CheckAsync();
        await Page.GetByLabel("Files", new() { Exact = true })
            .SetInputFilesAsync([record, Path.ChangeExtension(record, "dat")]);
        await browser.FillAsync("Started at", "2026-03-01T09:30");
        await browser.PressAsync("Upload and analyse");
        await browser.SeeAsync("Preliminary", ".who");
        var real = int.Parse(new Uri(Page.Url).Segments[^1], CultureInfo.InvariantCulture);

        // Its ST segment rises by 0.2 mV in exercise, in leads that the criteria set aside.
        await Page.GotoAsync($"/studies/{real}/complexes");
        await browser.SeeAsync("+0.3", "#this-test .beats");

        foreach (var (id, name) in new[] { (real, "stdb-305"), (Strips, "strips"), (Noisy, "noisy") })
        {
            await Page.GotoAsync($"/studies/{id}/complexes");
            await browser.SeeAsync("mV/s", "#this-test");
            await browser.AuditAsync($"complexes-{name}");
            await AssertFiguresAreTheReportsAsync(id);
            await browser.FollowAsync("Whole recording");
            await Page.Locator("canvas[data-drawn]").First.WaitForAsync();
            await browser.LookAsync($"recording-{name}");
            await Page.Locator("canvas[data-drawn]").First.ClickAsync();
            await browser.SeeAsync("/min", "#position");
            await browser.LookAsync($"ecg-{name}-plain");
        }
    }

    /// <summary>At rest and at the peak, in every lead for which the report has a level.</summary>
    private async Task AssertFiguresAreTheReportsAsync(int id)
    {
        var report = await ReadAsync($"/api/studies/{id}/analyses");
        var levels = report.EnumerateArray().Single(one => Text(one.GetProperty("plugin"), "id") == "st-level")
            .GetProperty("result").GetProperty("measurements").EnumerateArray()
            .Where(one => Text(one, "id") == "st-level" && Text(one, "phase") is "rest" or "peak").ToList();
        var peak = await Page.EvaluateAsync<double>(
            "JSON.parse(viewer.dataset.tests).test.jumps.find(jump => jump.key === 'peak').seconds");
        var complexes = await ReadAsync(FormattableString.Invariant($"/api/studies/{id}/complexes?timeSeconds={peak}"));
        Assert.NotEmpty(levels);
        Assert.All(levels, level =>
        {
            var shown = complexes.GetProperty(Text(level, "phase") == "rest" ? "rest" : "now").GetProperty("leads")
                .EnumerateArray().Single(lead => Text(lead, "name") == Text(level, "lead")).GetProperty("st");
            Assert.Equal(
                level.GetProperty("value").GetDouble(), shown.GetProperty("levelMicrovolts").GetDouble(), 0.01);
        });

        static string? Text(JsonElement parent, string name) => parent.GetProperty(name).GetString();
    }

    private async Task<JsonElement> ReadAsync(string path) =>
        (await (await Page.APIRequest.GetAsync(path)).JsonAsync())!.Value;

    private async Task<int> NumberAsync(string field) =>
        int.Parse(await Page.Locator(field).InputValueAsync(), CultureInfo.InvariantCulture);

    private async Task<string> PdfTextAsync()
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => browser.FollowAsync("PDF"));
        var text = await Command.OutputOfAsync(Prerequisite.Tool("pdftotext"), await download.PathAsync(), "-");
        return Regex.Replace(text, @"\s+", " ");
    }

    /// <summary>One demo and one signed-in browser for all tests, each of which changes a study of its own.</summary>
    public sealed class Demo : IAsyncDisposable
    {
        private readonly TemporaryFolder folder = new();
        private readonly Daemon daemon = new(Command.EcgPacs, "serve", "--demo");
        private Browser? browser;

        internal Task<Browser> Started => field ??= StartAsync();

        public async ValueTask DisposeAsync()
        {
            await (browser?.DisposeAsync() ?? default);
            daemon.Dispose();
            folder.Dispose();
        }

        private async Task<Browser> StartAsync()
        {
            Prerequisite.Tool("chromium");
            daemon.Environment["TMPDIR"] = folder.Path;
            daemon.Restart();
            var link = await ConsoleTests.LinkAsync(daemon);
            browser = await Browser.StartAsync(link);
            await browser.Page.GotoAsync(link.PathAndQuery);
            await browser.SeeAsync("Preliminary", "tbody:has-text('DEMO-P9')");
            return browser;
        }
    }
}
