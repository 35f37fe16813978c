using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// Keeps the episodes true to beats that are edited. Ventricular runs and bigeminy follow from the labels alone. The
/// other kinds stand until an edit takes them away.
/// </summary>
internal sealed class EditedEpisodes(List<FoundBeat> beats, IEnumerable<RhythmEpisode> found)
{
    private const int FewestBeats = 3;
    private const double ShortestFibrillationSeconds = 1;

    private List<RhythmEpisode> standing = [.. found.Where(episode => !FollowsFromLabels(episode.Kind))];

    public List<RhythmEpisode> All()
    {
        var rows = new EpisodeRows(beats);
        RhythmEpisode[] all =
        [
            .. standing,
            .. rows.VentricularRuns(),
            .. rows.Of(EpisodeKind.Bigeminy, VentricularEpisodes.Bigeminy(beats)),
        ];
        return [.. all.OrderBy(episode => episode.StartSeconds)];
    }

    public void Add(EpisodeKind kind, double startSeconds, double endSeconds)
    {
        if (!FollowsFromLabels(kind))
        {
            standing.AddRange(Fitted(new RhythmEpisode(kind, startSeconds, endSeconds), fewestBeats: 1));
        }
    }

    /// <summary>Takes a stretch out of some episodes. The rest of each stays, if it is long enough.</summary>
    public void Cut(double startSeconds, double endSeconds, Func<RhythmEpisode, bool> isMeant)
    {
        var hit = standing.FindAll(one =>
            isMeant(one) && one.StartSeconds <= endSeconds && one.EndSeconds >= startSeconds);
        standing = [.. standing.Except(hit)];
        foreach (var episode in hit)
        {
            standing.AddRange(Fitted(episode with { EndSeconds = startSeconds }, FewestBeats));
            standing.AddRange(Fitted(episode with { StartSeconds = endSeconds }, FewestBeats));
        }
    }

    /// <summary>Ends an episode whose beats now mostly deny it, and starts one where they make a run.</summary>
    public void Follow(List<FoundBeat> relabelled)
    {
        standing.RemoveAll(IsContradicted);
        var runs = Rows.Of(beats, beat => beat.Label == BeatLabel.Supraventricular, Pauses.ShortestSeconds)
            .Where(run => run.Length >= AtrialEpisodes.FewestTachycardiaBeats)
            .Where(run => beats[run.Start..run.End].Intersect(relabelled).Any());
        foreach (var run in new EpisodeRows(beats).Of(EpisodeKind.SupraventricularTachycardia, runs)
            .Where(EpisodeRows.IsFast))
        {
            Cut(run.StartSeconds, run.EndSeconds, episode => episode.Kind == run.Kind);
            standing.RemoveAll(episode => episode.Kind == run.Kind && run.Holds(episode.StartSeconds));
            standing.Add(run);
        }

        FreeSinusRate(relabelled);
    }

    /// <summary>A normal beat tells the sinus rate, unless an episode still drives it.</summary>
    public void FreeSinusRate(List<FoundBeat> relabelled)
    {
        foreach (var beat in relabelled.Where(beat => beat.Label == BeatLabel.Normal))
        {
            beat.HidesSinusRate = standing.Exists(episode =>
                episode.Kind != EpisodeKind.Pause && episode.Holds(beat.FiducialSeconds)
                && (beat.HidesSinusRate || episode.Kind == EpisodeKind.SupraventricularTachycardia));
        }
    }

    private static bool FollowsFromLabels(EpisodeKind kind) =>
        kind is EpisodeKind.VentricularTachycardia or EpisodeKind.VentricularRhythm or EpisodeKind.Bigeminy;

    private bool IsContradicted(RhythmEpisode episode)
    {
        var own = beats.FindAll(beat => episode.Holds(beat.FiducialSeconds));
        return 2 * own.Count(beat => beat.IsLabelledByHand && !Fits(episode.Kind, beat)) > own.Count;
    }

    private static bool Fits(EpisodeKind kind, FoundBeat beat) => kind switch
    {
        EpisodeKind.SupraventricularTachycardia => beat.Label == BeatLabel.Supraventricular,
        EpisodeKind.WideComplex => beat.Label == BeatLabel.Other,
        EpisodeKind.Paced => beat.IsPaced,
        EpisodeKind.AtrialFibrillation => beat.Label != BeatLabel.Ventricular,
        _ => true,
    };

    /// <summary>The episode with the limits, count and rate of the beats in it; none if too short.</summary>
    private IEnumerable<RhythmEpisode> Fitted(RhythmEpisode episode, int fewestBeats)
    {
        if (episode.Kind is EpisodeKind.Pause or EpisodeKind.VentricularFibrillation)
        {
            var shortest = episode.Kind == EpisodeKind.Pause ? Pauses.ShortestSeconds : ShortestFibrillationSeconds;
            return episode.DurationSeconds >= shortest || fewestBeats == 1 ? [episode] : [];
        }

        var first = beats.FindIndex(beat => episode.Holds(beat.FiducialSeconds));
        var end = beats.FindLastIndex(beat => episode.Holds(beat.FiducialSeconds)) + 1;
        return first >= 0 && end - first >= fewestBeats
            ? new EpisodeRows(beats).Of(episode.Kind, [new Stretch(first, end)])
            : [];
    }
}
