using EcgPacs.Testing;

namespace EcgPacs.Benchmarks;

/// <summary>The time on the clock and the memory of the published command, against their targets.</summary>
internal sealed class CommandTable(string ecgpacs, string folder)
{
    public const int BatchStudies = 11;

    private const int Rounds = 9, LongRounds = 3;
    private const int LongBatchStudies = 3, Longer = 10;

    public void Print(SavedTest test, Scenario scenario)
    {
        // Each round has its own baseline, so that a slow minute of the machine moves a ratio little.
        var rounds = Enumerable.Range(0, Rounds).Select(_ => MeasureRound(test)).ToList();
        Console.WriteLine($"SciPy's sosfiltfilt takes {Spread(rounds.Select(round => round.SciPySeconds))} s.");
        Console.WriteLine("\n| What | Target | Measured |\n|---|---|---|");
        Row("One more study in a batch: read, all plugins, JSON", "1.0 × SciPy",
            rounds.Select(round => round.OneMore.Seconds / round.SciPySeconds));
        Row("A cold `analyze` of one study, with all reports", "7.5 × SciPy",
            rounds.Select(round => round.Cold.Seconds / round.SciPySeconds));
        var megabytes = rounds.Max(round => round.Megabytes);
        Console.WriteLine($"| Peak memory of any process | 350 MB | {megabytes:0} MB |");

        var longTest = new SavedTest(Path.Combine(folder, "long"), scenario with
        {
            RestSeconds = Longer * scenario.RestSeconds,
            ExerciseSeconds = Longer * scenario.ExerciseSeconds,
            RecoverySeconds = Longer * scenario.RecoverySeconds,
        }, LongBatchStudies);
        var longRounds = Enumerable.Range(0, LongRounds).Select(_ => MeasureRound(longTest, withSciPy: false)).ToList();
        Row("Ten times the duration: one more study", "12 × the time",
            longRounds.Select(round => round.OneMore.Seconds / rounds.Average(usual => usual.OneMore.Seconds)));
        Row("Ten times the duration: a cold `analyze`", "12 × the time",
            longRounds.Select(round => round.Cold.Seconds / rounds.Average(usual => usual.Cold.Seconds)));
        Row("Ten times the duration: peak memory", "10 × the memory",
            longRounds.Select(round => round.Megabytes / megabytes));
    }

    private static void Row(string name, string target, IEnumerable<double> ratios) =>
        Console.WriteLine($"| {name} | {target} | {Spread(ratios)} |");

    /// <summary>The median, and the range in brackets.</summary>
    public static string Spread(IEnumerable<double> values)
    {
        var sorted = values.Order().Select(value => $"{value:0.00}").ToList();
        return $"{sorted[sorted.Count / 2]} ({sorted[0]} to {sorted[^1]})";
    }

    private Round MeasureRound(SavedTest test, bool withSciPy = true)
    {
        var sciPySeconds = withSciPy ? Measure.SciPySeconds(test) : double.NaN;
        var one = Analyze([test.Studies[0], "--formats", "json"]);
        var cold = Analyze([test.Studies[0]]);
        var all = Analyze([.. test.Studies, "--formats", "json"]);
        return new(sciPySeconds, cold, all with { Seconds = (all.Seconds - one.Seconds) / (test.Studies.Length - 1) });
    }

    /// <summary>An analysis that failed would be quick, so each run must have none.</summary>
    private Cost Analyze(string[] arguments)
    {
        var reports = Path.Combine(folder, Path.GetRandomFileName());
        var cost = Measure.Program([ecgpacs, "analyze", .. arguments, "--out", reports]);
        foreach (var result in Directory.GetFiles(reports, "result.json", SearchOption.AllDirectories))
        {
            if (File.ReadAllText(result).Contains("\"status\": \"failed\"", StringComparison.Ordinal))
            {
                throw new IOException($"A plugin failed in {result}.");
            }
        }

        Directory.Delete(reports, recursive: true);
        return cost;
    }

    private sealed record Round(double SciPySeconds, Cost Cold, Cost OneMore)
    {
        public double Megabytes => Math.Max(Cold.Megabytes, OneMore.Megabytes);
    }
}
