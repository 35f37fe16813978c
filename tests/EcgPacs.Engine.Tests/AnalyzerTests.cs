using System.Diagnostics;
using EcgPacs.Formats;
using EcgPacs.Sdk;

namespace EcgPacs.Engine.Tests;

public sealed class AnalyzerTests
{
    [Fact]
    public async Task Plugins_run_in_one_warm_worker_that_ends_with_the_analyzer()
    {
        await using var site = new Site();
        site.Install("where", "on-run=process-id");

        var first = (await site.AnalysesAsync())["where"].Result!.Measurements[0].Value;
        var second = (await site.AnalysesAsync())["where"].Result!.Measurements[0].Value;
        using var worker = Process.GetProcessById((int)first);
        await site.Analyzer.DisposeAsync();

        Assert.NotEqual(Environment.ProcessId, first);
        Assert.Equal(first, second);
        Assert.True(worker.HasExited);
        Assert.DoesNotContain(AppDomain.CurrentDomain.GetAssemblies(), loaded => loaded.FullName!.Contains("Scripted"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Write_xor_execute_leaves_a_worker_no_writable_code(bool isOn)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads the memory map in /proc.");
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable("DOTNET_EnableWriteXorExecute") is null, "The environment decides.");
        await using var site = new Site();
        site.Options.WriteXorExecute = isOn;
        site.Install("where", "on-run=process-id");

        var worker = (int)(await site.AnalysesAsync())["where"].Result!.Measurements[0].Value;

        var map = File.ReadAllText($"/proc/{worker}/maps");
        Assert.Equal(!isOn, map.Contains(" rwx", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Adding_replacing_and_removing_a_plugin_counts_for_the_next_study()
    {
        await using var site = new Site();
        Assert.Empty(await site.AnalysesAsync());

        var folder = site.Install("acme", "version=1.0.0");
        Assert.Equal("1.0.0", (await site.AnalysesAsync())["acme"].Plugin.Version);

        site.Install("acme", "version=2.0.0-beta");
        Assert.Equal("2.0.0-beta", (await site.AnalysesAsync())["acme"].Plugin.Version);

        Directory.Delete(folder, recursive: true);
        Assert.Empty(await site.AnalysesAsync());
    }

    [Fact]
    public async Task Settings_reach_the_plugin_are_recorded_and_can_turn_it_off()
    {
        await using var site = new Site();
        site.Install("set");
        site.Install("misspelt");
        site.Install("off");
        site.Install("FolderOff", "on-load=hang");
        site.Install("reader", "reads=set,off");
        site.Options.Plugins["SET"] = new PluginOptions { Settings = { ["OFFSET"] = "2.5" } };
        site.Options.Plugins["misspelt"] = new PluginOptions { Settings = { ["Ofset"] = "2" } };
        site.Options.Plugins["off"] = site.Options.Plugins["FolderOff"] = new PluginOptions { Enabled = false };
        site.Options.Plugins["absent"] = new PluginOptions();

        var analyses = await site.AnalysesAsync();
        var states = (await site.Analyzer.ListPluginsAsync(TestContext.Current.CancellationToken))
            .ToDictionary(plugin => plugin.Description.Id, plugin => plugin.State);

        Assert.Equal(["misspelt", "set", "reader"], analyses.Keys);
        Assert.Equal("2.5", analyses["set"].Settings["Offset"]);
        Assert.Equal(3.5, analyses["reader"].Result!.Measurements[0].Value);
        Assert.Contains("has no setting Ofset. Its settings: Offset", analyses["misspelt"].Reason);
        Assert.Equal(
            [PluginState.Off, PluginState.Off, PluginState.Missing],
            [states["off"], states["folderoff"], states["absent"]]);
    }

    [Fact]
    public async Task A_moment_that_a_plugin_names_gets_its_strip()
    {
        await using var site = new Site();
        site.Install("acme");

        var result = await site.AnalyzeAsync();

        var strip = Assert.Single(result.Strips, strip => strip.Title == "Scripted moment");
        var recording = StudyReader.Read(site.Request.Files, new ReadOptions()).Recording;
        var rateHz = (int)recording.SamplingRateHz;
        Assert.Equal(1, strip.StartSeconds);
        Assert.Equal(
            recording.Segments[0].Microvolts(1).Slice(rateHz, 10 * rateHz).ToArray(), strip.MicrovoltsByLead[1]);
    }

    [Fact]
    public async Task Corrections_win_over_the_files_and_the_files_win_over_the_order()
    {
        await using var site = new Site();
        site.Request = site.Request with
        {
            ClinicalOverrides = new ClinicalData { WeightKg = 99 },
            ClinicalFallback = new ClinicalData { AgeYears = 30, WeightKg = 50, HeightCm = 170 },
            ExcludedLeads = ["V2"],
        };

        var result = await site.AnalyzeAsync();

        Assert.Equal(
            (Site.AgeYears, 99, 170), (result.Clinical.AgeYears, result.Clinical.WeightKg, result.Clinical.HeightCm));
        Assert.Contains(result.Warnings, warning => warning.Contains("age is 60 in the recording and 30"));
        Assert.Contains(result.Warnings, warning => warning.Contains("V2"));
        Assert.DoesNotContain(result.Recording.Leads, lead => lead.Lead.Name == "V2");
    }

    [Fact]
    public async Task A_warning_names_each_stated_value_that_a_correction_replaces()
    {
        await using var site = new Site();
        site.Request = site.Request with
        {
            ClinicalOverrides = new() { AgeYears = 80, HeightCm = 170, Drugs = ["Digoxin"], Symptoms = ["Dizzy"] },
            ClinicalFallback = new() { HeightCm = 170, Drugs = ["Aspirin"] },
        };

        var result = await site.AnalyzeAsync();

        Assert.Contains("Corrected by hand: age from 60 to 80 years; the drugs.", result.Warnings);
    }

    [Fact]
    public async Task A_bad_file_is_refused_with_its_name_and_the_next_study_runs()
    {
        await using var site = new Site();
        var good = site.Request;
        var bad = Path.Combine(site.PluginDirectory, "cut.dcm");
        File.WriteAllBytes(bad, File.ReadAllBytes(good.Files[0])[..5000]);

        site.Request = new AnalysisRequest([bad]);
        var error = await Assert.ThrowsAsync<UnreadableStudyException>(site.AnalyzeAsync);
        site.Request = good;

        Assert.Contains("cut.dcm", error.Message);
        Assert.NotEmpty((await site.AnalyzeAsync()).Rhythm.Beats);
    }
}
