using System.Collections.Concurrent;
using EcgPacs.Engine;
using EcgPacs.Formats;

namespace EcgPacs.Cli.Studies;

/// <summary>
/// Does a job for each study in some inputs. One that is at fault is reported, and the others are done.
/// </summary>
internal sealed class Batch(FoundStudies found)
{
    private const int StudiesToRepayAWorker = 10;

    private readonly ConcurrentDictionary<StudyFiles, string> failures = [];

    public IReadOnlyList<StudyFiles> Studies => found.Studies;

    public StudyNames Names { get; } = new(found.Studies);

    /// <summary>The inputs that gave no study.</summary>
    public IReadOnlyList<InputProblem> Problems => found.Problems;

    public int FailureCount => Problems.Count + failures.Count;

    /// <summary>An input that gave no study counts as one study that failed.</summary>
    public int Count => Problems.Count + Studies.Count;

    /// <summary>Why the job failed for a study; null if it did not.</summary>
    public string? FailureOf(StudyFiles study) => failures.GetValueOrDefault(study);

    /// <param name="job">Gives the lines to print for its study.</param>
    /// <returns>The exit code.</returns>
    public async Task<int> RunAsync(
        AnalyzerOptions options,
        Func<Analyzer, StudyFiles, CancellationToken, Task<List<string>>> job,
        CancellationToken cancellation)
    {
        PassedOver.Report(found);
        foreach (var problem in Problems)
        {
            Fault.Report($"{problem.Path}: {problem.Cause}");
        }

        // A worker keeps two cores nearly busy. Only a long batch repays the start of more to fill the gaps.
        var worthwhile = Math.Max((Environment.ProcessorCount + 1) / 2, Studies.Count / StudiesToRepayAWorker);
        options.Workers = Math.Min(options.Workers, worthwhile);
        await using var analyzer = new Analyzer(options);

        // One study's reports are written while the next ones are analysed.
        var parallel =
            new ParallelOptions { MaxDegreeOfParallelism = options.Workers + 1, CancellationToken = cancellation };
        using var progress = ProgressLine.Start(Count, done: Problems.Count);
        await Parallel.ForEachAsync(Studies, parallel, async (study, stop) =>
        {
            try
            {
                var lines = await job(analyzer, study, stop);
                progress.Advance(() => lines.ForEach(Console.WriteLine));
            }
            catch (Exception error) when (Fault.IsOfInputOrEnvironment(error))
            {
                var cause = error is UnreadableStudyException ? error.Message : $"{study.Paths[0]}: {error.Message}";
                failures[study] = cause;
                progress.Advance(() => Fault.Report(cause));
            }
        });
        return FailureCount > 0 ? ExitCode.Fault : ExitCode.Done;
    }
}
