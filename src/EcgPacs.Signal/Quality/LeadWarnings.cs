using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Signal;

/// <summary>Words the problems of the leads for the reader of a report.</summary>
internal static class LeadWarnings
{
    /// <summary>Stretches closer than this are told as one.</summary>
    private const double MergedGapSeconds = 5;

    private const int MostStretchesListed = 3;
    private const double ThroughoutShare = 0.95;

    /// <summary>
    /// At most one sentence for each lead and kind of problem, such as "Lead V2 is flat from 0:10 of rest to 0:45 of
    /// rest". Leads with the same problem at the same times share a sentence.
    /// </summary>
    public static IReadOnlyList<string> Describe(Recording recording, Rhythm rhythm, TestClock clock) =>
    [
        .. rhythm.LeadProblems.Except(LeadProblems.ByHand(recording, rhythm))
            .OrderBy(problem => problem.Kind).ThenBy(problem => problem.LeadIndex)
            .GroupBy(problem => (problem.Kind, problem.LeadIndex))
            .GroupBy(
                problems => $"{Adjective(problems.Key.Kind)} {When(recording, problems, clock)}",
                problems => recording.Leads[problems.Key.LeadIndex].Name)
            .Select(leads => $"{Subject([.. leads], recording.Leads.Count)} {leads.Key}"),
    ];

    private static string Subject(string[] names, int leadCount) =>
        names.Length == 1 ? $"Lead {names[0]} is"
        : names.Length == leadCount ? "All leads are"
        : $"Leads {Join(names)} are";

    private static string Adjective(LeadProblemKind kind) => kind switch
    {
        LeadProblemKind.Flat => "flat",
        LeadProblemKind.Clipped => "clipped",
        _ => "too noisy to measure",
    };

    private static string When(Recording recording, IEnumerable<LeadProblem> problems, TestClock clock)
    {
        var stretches = new List<(double Start, double End)>();
        var seconds = 0.0;
        foreach (var problem in problems.OrderBy(problem => problem.StartSeconds))
        {
            seconds += problem.EndSeconds - problem.StartSeconds;
            var (start, end) = (Math.Floor(problem.StartSeconds), Math.Ceiling(problem.EndSeconds));
            if (stretches.Count > 0 && start - stretches[^1].End <= MergedGapSeconds)
            {
                stretches[^1] = (stretches[^1].Start, Math.Max(end, stretches[^1].End));
            }
            else
            {
                stretches.Add((start, end));
            }
        }

        string Span(double start, double end) => $"from {clock.Describe(start)} to {clock.Describe(end)}";
        return seconds >= ThroughoutShare * recording.RecordedSeconds ? "throughout"
            : stretches.Count <= MostStretchesListed
                ? Join([.. stretches.Select(stretch => Span(stretch.Start, stretch.End))])
            : Invariant($"for {seconds:0} s in all, at times {Span(stretches[0].Start, stretches[^1].End)}");
    }

    private static string Join(string[] parts) =>
        parts.Length == 1 ? parts[0] : $"{string.Join(", ", parts[..^1])} and {parts[^1]}";
}
