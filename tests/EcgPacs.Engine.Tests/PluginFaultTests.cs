using EcgPacs.Studies;

namespace EcgPacs.Engine.Tests;

public sealed class PluginFaultTests
{
    [Theory]
    [InlineData("on-run=throw", "It threw InvalidOperationException: Scripted fault")]
    [InlineData("on-run=nan", "measurement sum has a number that is NaN")]
    [InlineData("on-run=overflow", "stack overflow")]
    [InlineData("on-run=exit", "exit code 3")]
    [InlineData("on-run=print", "It wrote to the console: Scripted chatter")]
    [InlineData("on-run=fill-heap", "out of memory: the limit is 128 MB")]
    [InlineData("on-run=fill-native", "out of memory: the limit is 128 MB")]
    [InlineData("on-load=throw", "It could not be loaded. It threw InvalidOperationException: Scripted fault")]
    [InlineData("on-load=exit", "It could not be loaded. It ended the worker process with exit code 3")]
    [InlineData("id=Not An Id", "the id must be lower-case words")]
    public async Task A_faulty_plugin_fails_with_its_cause_and_the_others_complete(string script, string cause)
    {
        await using var site = new Site();
        site.Options.WorkerMemoryLimitMegabytes = 128;
        site.Install("a-before");
        site.Install("b-faulty", script);
        site.Install("c-after", "reads=a-before,b-faulty");

        var analyses = await site.AnalysesAsync();

        Assert.Equal(AnalysisStatus.Failed, analyses["b-faulty"].Status);
        Assert.Contains(cause, analyses["b-faulty"].Reason);
        Assert.Null(analyses["b-faulty"].Result);
        Assert.Equal(1, analyses["a-before"].Result!.Measurements[0].Value);
        Assert.Equal(2, analyses["c-after"].Result!.Measurements[0].Value);
    }

    [Fact]
    public async Task A_plugin_that_hangs_is_stopped_and_the_next_study_is_unaffected()
    {
        await using var site = new Site();
        site.Options.PluginTimeLimitSeconds = 5;
        site.Install("stuck", "on-run=hang");
        Assert.Contains("time limit of 5 s", (await site.AnalysesAsync())["stuck"].Reason);

        site.Install("stuck");
        Assert.Equal(AnalysisStatus.Completed, (await site.AnalysesAsync())["stuck"].Status);
    }

    [Fact]
    public async Task A_plugin_is_not_blamed_for_what_an_earlier_one_left_behind()
    {
        await using var site = new Site();
        site.Install("a-culprit", "on-run=crash-the-next");
        site.Install("b-victim", "on-run=fall-into-trap");

        Assert.Equal(AnalysisStatus.Completed, (await site.AnalysesAsync())["b-victim"].Status);
    }

    [Fact]
    public async Task A_half_copied_folder_fails_alone_and_works_once_it_is_whole()
    {
        await using var site = new Site();
        site.Install("whole");
        Directory.CreateDirectory(Path.Combine(site.PluginDirectory, "still-empty"));
        var assembly = Path.Combine(site.Install("half"), "EcgPacs.ScriptedPlugin.dll");
        var bytes = File.ReadAllBytes(assembly);
        File.WriteAllBytes(assembly, bytes[..(bytes.Length / 2)]);

        var analyses = await site.AnalysesAsync();
        Assert.Equal(["half", "whole"], analyses.Keys);
        Assert.Contains("EcgPacs.ScriptedPlugin.dll is cut short", analyses["half"].Reason);
        Assert.Equal(AnalysisStatus.Completed, analyses["whole"].Status);

        File.WriteAllBytes(assembly, bytes);
        Assert.Equal(AnalysisStatus.Completed, (await site.AnalysesAsync())["half"].Status);
    }

    [Fact]
    public async Task A_plugin_built_against_a_newer_sdk_is_told_both_versions()
    {
        await using var site = new Site();
        var manifest = Path.Combine(site.Install("future"), "EcgPacs.ScriptedPlugin.deps.json");
        var version = typeof(Site).Assembly.GetName().Version!.ToString(3);
        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace($"EcgPacs.Sdk/{version}", "EcgPacs.Sdk/1.99.0"));

        Assert.Contains($"SDK 1.99.0, and this host has SDK {version}", (await site.AnalysesAsync())["future"].Reason);
    }
}
