using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using EcgPacs.Testing;

namespace EcgPacs.Engine.Tests;

/// <summary>A plugin directory, a short study and an analyzer for them.</summary>
internal sealed class Site : IAsyncDisposable
{
    public const double AgeYears = 60;

    private readonly TemporaryFolder folder = new();

    public Site()
    {
        Directory.CreateDirectory(PluginDirectory);
        Options = new AnalyzerOptions { PluginDirectories = [PluginDirectory], Workers = 1, PluginTimeLimitSeconds = 120 };
        var test = Simulator.Run(Scenario.Resting with { RestSeconds = 15, SamplingRateHz = 250, Leads = ["II", "V2", "V5"] });
        var study = new Study(new StudyHeader(), test.Recording, new ClinicalData { AgeYears = AgeYears, WeightKg = 80 });
        DicomEcgWriter.ToFiles(study).Single().Save(folder["study.dcm"]);
        Request = new AnalysisRequest([folder["study.dcm"]]);
    }

    public AnalyzerOptions Options { get; }

    public AnalysisRequest Request { get; set; }

    public string PluginDirectory => folder["plugins"];

    public Analyzer Analyzer => field ??= new Analyzer(Options);

    public string Install(string name, params string[] script) => ScriptedPlugins.Install(PluginDirectory, name, script);

    public Task<StudyResult> AnalyzeAsync() => Analyzer.AnalyzeAsync(Request, TestContext.Current.CancellationToken);

    public async Task<Dictionary<string, Analysis>> AnalysesAsync() =>
        (await AnalyzeAsync()).Analyses.ToDictionary(analysis => analysis.Plugin.Id);

    public async ValueTask DisposeAsync()
    {
        await Analyzer.DisposeAsync();
        folder.Dispose();
    }
}
