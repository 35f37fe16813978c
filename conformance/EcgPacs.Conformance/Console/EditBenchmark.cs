using System.Diagnostics;
using EcgPacs.Formats;
using EcgPacs.Studies;
using EcgPacs.Testing;
using static System.FormattableString;

namespace EcgPacs.Conformance;

/// <summary>A measurement, which runs only when asked for. docs/reading.md has the command and the figures.</summary>
public sealed class EditBenchmark(ITestOutputHelper output)
{
    private const int Repeats = 9;

    [Fact(Explicit = true)]
    public async Task From_the_click_until_the_new_result_is_drawn()
    {
        using var service = new ServiceProcess();
        await service.StartAsync();
        var link = await ConsoleTests.LinkAsync(service.Daemon);
        await using var browser = await Browser.StartAsync(link);
        var page = browser.Page;
        await ConsoleTests.SetUpAsync(browser, link);
        var test = Simulator.Run(Scenario.Ischemic);
        var header = new StudyHeader { Patient = new() { Id = "P1", Name = "Sample^Alex" } };
        var files = DicomEcgWriter.ToFiles(new(header, test.Recording, test.Clinical)).Select((file, index) =>
        {
            file.Save(service.Folder[Invariant($"{index}.dcm")]);
            return service.Folder[Invariant($"{index}.dcm")];
        });
        await service.StoreAsync([.. files]);
        await browser.SeeAsync("Preliminary", "#studies");

        await page.GotoAsync("/studies/1/complexes");
        var seconds = new List<double>();
        for (var round = 0; round < Repeats; round++)
        {
            seconds.Add(await MoveJAsync(40 + round));
        }

        // A physician looks at the beats for some seconds before they move a point.
        await service.StartAsync();
        await page.ReloadAsync();
        await Task.Delay(TimeSpan.FromSeconds(10), TestContext.Current.CancellationToken);
        var afterRestart = await MoveJAsync(60);

        seconds.Sort();
        output.WriteLine(
            Invariant($"An edit: {seconds[Repeats / 2]:0.00} s ({seconds[0]:0.00} to {seconds[^1]:0.00})"));
        output.WriteLine(Invariant($"The first after a restart: {afterRestart:0.00} s"));

        async Task<double> MoveJAsync(int ms)
        {
            await browser.SeeAsync("mV/s", "#this-test");
            await page.Locator("#jMs").FillAsync(Invariant($"{ms}"));
            await Task.Delay(TimeSpan.FromSeconds(1), TestContext.Current.CancellationToken);
            var clock = Stopwatch.StartNew();
            await page.Keyboard.PressAsync("Enter");
            await page.WaitForFunctionAsync(Invariant($"""
                () => document.querySelector("#edits li")?.textContent.includes("J point {ms} ms")
                  && document.querySelector("[data-state=reported]") && document.querySelector(".level")?.textContent
                """));
            return clock.Elapsed.TotalSeconds;
        }
    }
}
