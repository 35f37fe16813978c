using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Arrhythmia;

/// <summary>The episodes of one kind, and how dangerous they are.</summary>
internal sealed class EpisodeGroup
{
    private const double SustainedSeconds = 30;
    private const double LongPauseSeconds = 6;
    private const double TachycardiaBeatsPerMinute = 100;
    private const double EdgeSeconds = 0.1;

    /// <summary>A rhythm is told from several beats, so one that was always there may be found this late.</summary>
    private const double StartReachSeconds = 10;

    /// <summary>In a short recording that reach is no more than this share of its length.</summary>
    private const double StartReachShare = 0.2;

    private EpisodeGroup(IGrouping<EpisodeKind, RhythmEpisode> episodes, Recording recording, Rhythm rhythm)
    {
        Kind = episodes.Key;
        WorstFirst = [.. episodes.OrderByDescending(MayBeTachycardia).ThenByDescending(one => one.DurationSeconds)];
        FirstSeconds = episodes.Min(episode => episode.StartSeconds);

        var firstBeatSeconds = rhythm.Beats.Count > 0 ? rhythm.Beats[0].TimeSeconds : 0;
        var reachSeconds = Math.Min(StartReachSeconds, StartReachShare * recording.DurationSeconds);
        IsFromStart = FirstSeconds <= firstBeatSeconds + reachSeconds;
        IsWorstCutOff = IsCutOff(Worst, recording, rhythm.Beats);
        IsSustainedAcrossArtefacts = LongestAcrossArtefacts(episodes, rhythm) >= SustainedSeconds;
    }

    public EpisodeKind Kind { get; }

    /// <summary>The longest first; of wide-complex episodes, the fast ones before the others.</summary>
    public IReadOnlyList<RhythmEpisode> WorstFirst { get; }

    public RhythmEpisode Worst => WorstFirst[0];

    /// <summary>When the first of them starts.</summary>
    public double FirstSeconds { get; }

    public bool IsFromStart { get; }

    /// <summary>Whether the start or the end of the worst was not seen, so that it may have been longer.</summary>
    public bool IsWorstCutOff { get; }

    public bool IsSustained => Worst.DurationSeconds >= SustainedSeconds;

    /// <summary>Whether it is sustained if episodes that only a marked artefact parts are taken as one.</summary>
    public bool IsSustainedAcrossArtefacts { get; }

    /// <summary>Whether these are wide beats so fast that they may be a ventricular tachycardia.</summary>
    public bool IsSuspect => MayBeTachycardia(Worst);

    public Severity Severity => Kind switch
    {
        EpisodeKind.VentricularFibrillation => Severity.Critical,
        EpisodeKind.VentricularTachycardia when IsSustainedAcrossArtefacts => Severity.Critical,
        EpisodeKind.Pause when Worst.DurationSeconds >= LongPauseSeconds => Severity.Critical,

        // The patient came with these, so the test did not bring them on.
        EpisodeKind.AtrialFibrillation or EpisodeKind.Paced when IsFromStart => Severity.None,
        _ => Severity.Abnormal,
    };

    /// <summary>0 for the most dangerous.</summary>
    private int Rank => Kind switch
    {
        EpisodeKind.VentricularFibrillation => 0,
        EpisodeKind.VentricularTachycardia when IsSustainedAcrossArtefacts => 1,
        EpisodeKind.Pause when Worst.DurationSeconds >= LongPauseSeconds => 2,
        EpisodeKind.WideComplex when IsSuspect && IsSustained => 3,
        EpisodeKind.VentricularTachycardia => 4,
        EpisodeKind.WideComplex when IsSuspect => 5,
        EpisodeKind.AvBlock => 6,
        EpisodeKind.Pause => 7,
        EpisodeKind.AtrialFibrillation when !IsFromStart => 8,
        EpisodeKind.SupraventricularTachycardia => 9,
        EpisodeKind.WideComplex => 10,
        EpisodeKind.VentricularRhythm => 11,
        EpisodeKind.Bigeminy => 12,
        EpisodeKind.AtrialFibrillation => 13,
        _ => 14,
    };

    public static List<EpisodeGroup> ByDanger(Recording recording, Rhythm rhythm) =>
    [
        .. rhythm.Episodes.GroupBy(episode => episode.Kind)
            .Select(episodes => new EpisodeGroup(episodes, recording, rhythm))
            .OrderBy(group => group.Rank),
    ];

    /// <summary>So many episodes at most, by time. The kinds take turns, so that a common one hides no other.</summary>
    public static List<RhythmEpisode> WorstOfEach(List<EpisodeGroup> groups, int count) =>
    [
        .. groups.SelectMany(group => group.WorstFirst.Index())
            .OrderBy(ranked => ranked.Index)
            .Take(count)
            .Select(ranked => ranked.Item)
            .OrderBy(episode => episode.StartSeconds),
    ];

    /// <summary>An unknown rate may be a fast one.</summary>
    private static bool MayBeTachycardia(RhythmEpisode episode) =>
        episode is { Kind: EpisodeKind.WideComplex, BeatsPerMinute: null or >= TachycardiaBeatsPerMinute };

    private static double LongestAcrossArtefacts(IEnumerable<RhythmEpisode> episodes, Rhythm rhythm)
    {
        var longestSeconds = 0.0;
        var startSeconds = 0.0;
        RhythmEpisode? before = null;
        foreach (var episode in episodes)
        {
            if (before is null || !IsOnlyArtefact(before.EndSeconds, episode.StartSeconds, rhythm))
            {
                startSeconds = episode.StartSeconds;
            }

            longestSeconds = Math.Max(longestSeconds, episode.EndSeconds - startSeconds);
            before = episode;
        }

        return longestSeconds;
    }

    private static bool IsOnlyArtefact(double fromSeconds, double toSeconds, Rhythm rhythm) =>
        rhythm.Artefacts().Any(artefact => artefact.StartSeconds < toSeconds && artefact.EndSeconds > fromSeconds)
        && !rhythm.Beats.Any(beat =>
            beat.Label == BeatLabel.Normal && beat.TimeSeconds > fromSeconds && beat.TimeSeconds < toSeconds);

    /// <summary>An episode was seen whole if known intervals lead into it and out of it.</summary>
    private static bool IsCutOff(RhythmEpisode episode, Recording recording, IReadOnlyList<Beat> beats)
    {
        if (episode.Kind is EpisodeKind.Pause or EpisodeKind.VentricularFibrillation)
        {
            // These have no beats, so only the edge of a segment tells.
            return !recording.Segments.Any(segment => episode.StartSeconds > segment.StartSeconds + EdgeSeconds
                && episode.EndSeconds < recording.EndSeconds(segment) - EdgeSeconds);
        }

        var first = beats.FirstOrDefault(beat => beat.TimeSeconds >= episode.StartSeconds);
        var next = beats.FirstOrDefault(beat => beat.TimeSeconds > episode.EndSeconds);
        return first?.RrSeconds is null || next?.RrSeconds is null;
    }
}
