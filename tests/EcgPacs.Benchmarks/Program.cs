using System.Globalization;
using EcgPacs.Benchmarks;
using EcgPacs.Signal;
using EcgPacs.Testing;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
var test = Simulator.Run(Scenario.Ischemic);
var recording = test.Recording;
if (Baseline.Seconds(recording) is not { } baseline)
{
    Console.Error.WriteLine("The baseline needs Python with SciPy.");
    return 1;
}

Console.WriteLine(
    $"{recording.DurationSeconds / 60:0} min x {recording.Leads.Count} leads x {recording.SamplingRateHz} Hz. " +
    $"SciPy's sosfiltfilt takes {1000 * baseline:0} ms of CPU time.\n");
Console.WriteLine("| Step | Ratio to SciPy | In its first run | Allocated, MB |\n|---|---|---|---|");
Row("Beats, labels, lead quality and phases", () => RhythmAnalyzer.Analyze(recording, test.Clinical));
var rhythm = RhythmAnalyzer.Analyze(recording, test.Clinical);
Row("Baseline and weights for averaging", () => new BeatAverager(recording, rhythm));
var averager = new BeatAverager(recording, rhythm);
Row("Running averages of 300 ms, 10 beats, step 5", () => averager.RunningAverages(10, 5, 100, 200).ToList());
Row("One average of 1 s, delineated", () =>
    Delineator.Delineate(averager.Average(averager.NormalBeatsNearest(30, 10), 400, 600)!));
Row("SciPy's filter by `IirFilter`, with a copy", () =>
{
    float[][] leads = [.. recording.Leads.Select((_, lead) => recording.Segments[0].Microvolts(lead).ToArray())];
    IirFilter.Butterworth(4, FilterBand.BandPass(0.5, 40), recording.SamplingRateHz).ApplyInPlace(leads);
    return leads;
});
return 0;

void Row(string name, Func<object?> step)
{
    var (first, best, bytes) = Timing.Of(step);
    Console.WriteLine($"| {name} | {best / baseline:0.000} | {first / baseline:0.00} | {bytes / 1e6:0.0} |");
}
