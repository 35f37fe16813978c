using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace EcgPacs.Conformance;

/// <summary>Debian's Chromium on a laptop's screen, pointed at one console. It confirms what it is asked.</summary>
internal sealed class Browser(IPlaywright driver, IBrowser chromium, IPage page) : IAsyncDisposable
{
    /// <summary>Names a folder that gets a picture of each page that a test looks at.</summary>
    private const string PicturesVariable = "ECG_CONSOLE_PICTURES";

    private const int PatienceMs = 120_000;

    private readonly List<string> faults = [];

    public IPage Page => page;

    /// <param name="otherSites">The origins, beside the console's, that the test may lead it to.</param>
    public static async Task<Browser> StartAsync(Uri console, params string[] otherSites)
    {
        var program = Prerequisite.Tool("chromium");
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args =
            [
                "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run",
                "--disable-quic",
            ],
        });
        var origin = console.GetLeftPart(UriPartial.Authority);
        var page = await chromium.NewPageAsync(
            new() { BaseURL = origin, ViewportSize = new() { Width = 1366, Height = 700 } });
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);

        var browser = new Browser(driver, chromium, page);
        page.Dialog += (_, question) => question.AcceptAsync();
        page.PageError += (_, error) => browser.faults.Add(error);
        page.Console += (_, line) => browser.Note(line.Text.Contains("Content Security Policy"), line.Text);
        page.Request += (_, request) =>
            browser.Note(!otherSites.Append(origin).Any(request.Url.StartsWith), request.Url);
        page.Response += (_, response) => browser.Note(response.Status >= 500, response.Url);
        return browser;
    }

    public Task PressAsync(string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button }).First.ClickAsync();

    public Task FollowAsync(string link) => page.GetByRole(AriaRole.Link, new() { Name = link }).First.ClickAsync();

    public Task FillAsync(string label, string text) => page.GetByLabel(label).Last.FillAsync(text);

    public Task SeeAsync(string text, string within = "main") =>
        Assertions.Expect(page.Locator(within)).ToContainTextAsync(text);

    /// <summary>
    /// Checks that the page fits the screen, that its controls have names, and that no script failed.
    /// </summary>
    public async Task LookAsync(string name)
    {
        await page.WaitForLoadStateAsync();
        if (Environment.GetEnvironmentVariable(PicturesVariable) is { Length: > 0 } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png"), FullPage = true });
        }

        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            $"{name} is too wide.");
        Assert.Empty(await page.Locator("input:not([type=hidden]), select, textarea").EvaluateAllAsync<string[]>(
            "all => all.filter(field => !field.labels.length && !field.ariaLabel).map(field => field.outerHTML)"));
        Assert.Empty(faults);
    }

    /// <summary>Looks at the page on a large screen and on the laptop's, and has axe check it on both.</summary>
    public async Task AuditAsync(string name)
    {
        var laptop = page.ViewportSize!;
        foreach (var (width, height, suffix) in new[] { (2560, 1300, "-large"), (laptop.Width, laptop.Height, "") })
        {
            await page.SetViewportSizeAsync(width, height);
            var violations = (await page.RunAxe()).Violations;
            await LookAsync(name + suffix);
            Assert.True(violations.Length == 0, string.Join('\n', violations.SelectMany(
                rule => rule.Nodes, (rule, node) => $"{name}{suffix}: {rule.Id}: {node.Html}")));
        }
    }

    public async Task VisitAsync(string path, string name)
    {
        Assert.Equal(200, (await page.GotoAsync(path))!.Status);
        await AuditAsync(name);
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Add(text);
        }
    }
}
