using EcgPacs.Formats;
using EcgPacs.Formats.Tests;
using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Benchmarks;

/// <summary>The time on the clock that a CardioSoft export of 20 minutes × 12 leads × 500 Hz takes to read.</summary>
internal static class ExportTable
{
    private const int Rounds = 9;

    public static void Print(string ecgpacs, string folder)
    {
        var scenario = Scenario.Ischemic with
        {
            RestSeconds = 120,
            ExerciseSeconds = 720,
            RecoverySeconds = 360,
            SamplingRateHz = 500,
        };
        var test = new SavedTest(folder, scenario, studyCount: 1);
        var export = SampleExport.Of(test.Recording, [.. Lead.StandardNames]) with
        {
            RestSeconds = 120,
            StageSeconds = 360,
            RecoverySeconds = 360,
        };
        var path = Path.Combine(folder, "export.xml");
        File.WriteAllText(path, export.ToString());

        // A reader that gave up early would be quick.
        var recording = StudyReader.Read([path], new ReadOptions()).Recording;
        if (recording is not { DurationSeconds: 1200, Leads.Count: 12 })
        {
            throw new IOException("The export was not read whole.");
        }

        var rounds = Enumerable.Range(0, Rounds)
            .Select(_ => (SciPy: Measure.SciPySeconds(test), Cost: Measure.Program(
                ecgpacs, "convert", path, "--out", Path.Combine(folder, "export.dcm"))))
            .ToList();
        Console.WriteLine("| What | Target | Seconds | × SciPy | Peak memory |\n|---|---|---|---|---|");
        Console.WriteLine($"| A cold `convert` of {new FileInfo(path).Length / 1e6:0} MB of XML | 2 s "
            + $"| {CommandTable.Spread(rounds.Select(round => round.Cost.Seconds))} "
            + $"| {CommandTable.Spread(rounds.Select(round => round.Cost.Seconds / round.SciPy))} "
            + $"| {rounds.Max(round => round.Cost.Megabytes):0} MB |");
    }
}
