using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Gathers the faults of the leads, and keeps a change of rhythm from being told as one.</summary>
internal static class LeadProblems
{
    /// <summary>The levels of signal and noise take about this long to follow a change of rhythm.</summary>
    private const double MarginSeconds = 2;

    private const double ShortestSeconds = 3;

    /// <summary>The problems, less the noise that is the waves of an episode, and the calm that is a pause.</summary>
    public static List<LeadProblem> Of(List<SegmentBeats> segments, List<RhythmEpisode> episodes)
    {
        var problems = segments
            .SelectMany(one => one.Segment.Problems.Concat(HiddenLeads.Find(one.Segment, one.Beats)))
            .ToList();
        foreach (var episode in episodes.Where(LooksLikeFault))
        {
            problems =
                [.. problems.SelectMany(problem => Explains(episode, problem) ? Around(episode, problem) : [problem])];
        }

        return problems;
    }

    /// <summary>An artefact is noise in every lead, which is how a plugin that knows no edits learns of it.</summary>
    public static IEnumerable<LeadProblem> ByHand(Recording recording, Rhythm rhythm) =>
        rhythm.Artefacts().SelectMany(artefact => recording.Leads.Select((_, lead) => new LeadProblem(
            lead,
            LeadProblemKind.Noisy,
            Math.Max(0, artefact.StartSeconds),
            Math.Min(recording.DurationSeconds, artefact.EndSeconds))));

    private static bool LooksLikeFault(RhythmEpisode episode) => episode.Kind
        is EpisodeKind.VentricularTachycardia or EpisodeKind.VentricularFibrillation or EpisodeKind.WideComplex
        or EpisodeKind.Pause;

    private static bool Explains(RhythmEpisode episode, LeadProblem problem)
    {
        var start = episode.StartSeconds - MarginSeconds;
        var end = episode.EndSeconds + MarginSeconds;
        return problem.Kind switch
        {
            LeadProblemKind.Noisy => problem.StartSeconds < end && problem.EndSeconds > start,
            LeadProblemKind.Flat =>
                episode.Kind == EpisodeKind.Pause && problem.StartSeconds >= start && problem.EndSeconds <= end,
            _ => false,
        };
    }

    /// <summary>What is left of a problem before and after an episode.</summary>
    private static IEnumerable<LeadProblem> Around(RhythmEpisode episode, LeadProblem problem)
    {
        if (episode.StartSeconds - problem.StartSeconds >= ShortestSeconds + MarginSeconds)
        {
            yield return problem with { EndSeconds = episode.StartSeconds };
        }

        if (problem.EndSeconds - episode.EndSeconds >= ShortestSeconds + MarginSeconds)
        {
            yield return problem with { StartSeconds = episode.EndSeconds };
        }
    }
}
