using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Studies;

/// <summary>An alert or an episode, with the place in the ECG that shows it.</summary>
/// <param name="TimeSeconds">Where to look. For an alert with no time of its own, the peak.</param>
/// <param name="When">That time for a reader; null if it has none of its own.</param>
/// <param name="Severity">That of an alert; null for an episode.</param>
/// <param name="Episode">Null for an alert.</param>
internal sealed record StudyEvent(
    string Title, string Text, double TimeSeconds, string? When, Severity? Severity, RhythmEpisode? Episode)
{
    /// <summary>The alerts, the critical ones first, and then the episodes in time order.</summary>
    public static List<StudyEvent> AllOf(StudyResult result, Signature? signature)
    {
        var clock = result.Clock();
        return
        [
            .. Assessment.Of(result, signature).Alerts.Select(alert => Of(alert, result, clock)),
            .. result.Rhythm.Episodes.Select(episode => Of(episode, clock)),
        ];
    }

    private static StudyEvent Of(Alert alert, StudyResult result, TestClock clock)
    {
        var finding = alert.Found.Finding;
        var moments = result.Analyses.First(one => one.Plugin.Id == alert.Found.Plugin.Id).Result!.Moments;
        var named = moments.FirstOrDefault(moment => finding.Text.StartsWith(moment.Title, StringComparison.Ordinal));
        var seconds = finding.TimeSeconds ?? (named ?? moments.ElementAtOrDefault(0))?.TimeSeconds;
        return new(
            finding.Value == "present" ? finding.Name : $"{finding.Name}: {finding.Value}",
            finding.Text,
            Math.Clamp(seconds ?? result.Rhythm.Phases?.PeakSeconds ?? 0, 0, result.Recording.DurationSeconds),
            seconds is { } time ? clock.Describe(time) : null,
            alert.Severity,
            Episode: null);
    }

    private static StudyEvent Of(RhythmEpisode episode, TestClock clock) => new(
        Wording.Capitalised(RhythmNames.Of(episode.Kind)),
        Wording.Join(
            ", ",
            TestClock.Length(episode.DurationSeconds),
            episode.Beats > 1 ? Invariant($"{episode.Beats} beats") : null,
            episode.BeatsPerMinute is { } rate ? Invariant($"{rate:0}/min") : null),
        episode.StartSeconds,
        clock.Describe(episode.StartSeconds),
        Severity: null,
        episode);
}
