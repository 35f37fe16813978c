using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Arrhythmia;

/// <summary>The episodes in the order of time.</summary>
internal static class EpisodeTable
{
    private const int MaxRows = 30;

    public static Table Of(List<EpisodeGroup> groups, TestTimes times)
    {
        var shown = EpisodeGroup.WorstOfEach(groups, MaxRows);
        var leftOut = groups.Sum(group => group.WorstFirst.Count) - shown.Count;
        var omission = Invariant($"These are the worst of each kind; {leftOut} more are left out.");
        string[] recording = times.HasPhases ? ["In the recording"] : [];
        return new Table(
            "Episodes",
            ["Rhythm", "Onset", .. recording, "Length", "Beats", "Rate (/min)"],
            shown.ConvertAll(episode => Row(episode, times)))
        {
            Note = leftOut > 0 ? omission : null,
        };
    }

    private static string[] Row(RhythmEpisode episode, TestTimes times)
    {
        string[] recording = times.HasPhases ? [TestClock.Minutes(episode.StartSeconds)] : [];
        return
        [
            Words.Title(episode.Kind),
            times.Describe(episode.StartSeconds),
            .. recording,
            TestClock.Length(episode.DurationSeconds),
            episode.Beats > 0 ? Invariant($"{episode.Beats}") : "",
            Invariant($"{episode.BeatsPerMinute:0}"),
        ];
    }
}
