using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// Changes the machine's finished reading as a physician asks, one edit after the other. The machine reads first and
/// never again, so an edit changes only what it names, and no rule can overrule it.
/// </summary>
internal sealed class HandEditor(List<FoundBeat> beats, IEnumerable<RhythmEpisode> found)
{
    /// <summary>A beat's time moves a little when a lead is left out, or another object joins the recording.</summary>
    private const double SameBeatSeconds = 0.1;

    private readonly EditedEpisodes episodes = new(beats, found);

    /// <summary>The kinds of episode that artefacts have cut into.</summary>
    public SortedSet<EpisodeKind> KindsUnderArtefacts { get; } = [];

    /// <summary>Makes the edits, and returns those that stand: not replaced, and with something to change.</summary>
    public List<HandEdit> Apply(IReadOnlyList<HandEdit> edits, Recording recording)
    {
        var lastPoints = edits.LastOrDefault(edit => edit.Points is not null);
        var made = new List<HandEdit>();
        foreach (var edit in edits)
        {
            var isMade = edit switch
            {
                { Beat: { } beat } => Relabel(beat),
                { Episode: { } episode } => Relabel(episode),
                { Artefact: { } artefact } => LeaveOut(artefact, recording),
                _ => ReferenceEquals(edit, lastPoints) && edit.Points != new HandPoints(),
            };
            if (isMade)
            {
                made.Add(edit);
            }
        }

        return made;
    }

    /// <summary>The episodes as they are now, by their start.</summary>
    public List<RhythmEpisode> Episodes() => episodes.All();

    private bool Relabel(BeatEdit edit)
    {
        double Distance(FoundBeat beat) => Math.Abs(beat.FiducialSeconds - edit.TimeSeconds);
        if (beats.MinBy(Distance) is not { } named || Distance(named) > SameBeatSeconds)
        {
            return false;
        }

        var chosen = edit.IsForFamily && named.FamilyNumber is { } family
            ? beats.FindAll(beat => beat.FamilyNumber == family)
            : [named];
        chosen.ForEach(beat => Label(beat, edit.Label));
        episodes.Follow(chosen);
        return true;
    }

    private bool Relabel(EpisodeEdit edit)
    {
        var start = edit.StartSeconds - SameBeatSeconds;
        var end = edit.EndSeconds + SameBeatSeconds;
        var within = beats.FindAll(beat => beat.FiducialSeconds >= start && beat.FiducialSeconds <= end);

        // A pause and ventricular fibrillation have no beats that another rhythm could be made of.
        if (within.Count == 0 || edit.Kind is EpisodeKind.Pause or EpisodeKind.VentricularFibrillation)
        {
            return false;
        }

        episodes.Cut(start, end, episode => episode.Kind == edit.Kind || episode.Kind == edit.NewKind);
        foreach (var beat in within.Where(beat => BelongsTo(edit.Kind, beat)))
        {
            var hidSinusRate = beat.HidesSinusRate || beat.Label == BeatLabel.Ventricular;
            Label(beat, LabelIn(edit.NewKind, beat));
            beat.IsPaced = edit.NewKind == EpisodeKind.Paced;
            beat.IsAberrant = edit.NewKind == EpisodeKind.WideComplex;
            beat.HidesSinusRate = beat.IsAberrant ? hidSinusRate : edit.NewKind is not null;
        }

        if (edit.NewKind is { } kind)
        {
            episodes.Add(kind, within[0].FiducialSeconds, within[^1].FiducialSeconds);
        }

        if (edit.NewKind == EpisodeKind.VentricularFibrillation)
        {
            Remove(start, end);
        }

        episodes.FreeSinusRate(within);
        return true;
    }

    private bool LeaveOut(Artefact artefact, Recording recording)
    {
        var (start, end) = artefact;
        if (!recording.Segments.Any(segment => segment.StartSeconds < end && recording.EndSeconds(segment) > start))
        {
            return false;
        }

        KindsUnderArtefacts.UnionWith(
            episodes.All().Where(one => one.StartSeconds < end && one.EndSeconds > start).Select(one => one.Kind));
        Remove(start, end);
        episodes.Cut(start, end, _ => true);
        return true;
    }

    private void Remove(double startSeconds, double endSeconds)
    {
        beats.RemoveAll(beat => beat.FiducialSeconds >= startSeconds && beat.FiducialSeconds <= endSeconds);
        if (beats.Find(beat => beat.FiducialSeconds > endSeconds) is { } next)
        {
            next.StartsRun = true;
        }
    }

    private static void Label(FoundBeat beat, BeatLabel label)
    {
        beat.Label = label;
        beat.IsLabelledByHand = true;
        beat.IsPaced &= label == BeatLabel.Other;
        beat.IsAberrant &= label == BeatLabel.Other;
    }

    /// <summary>Ventricular beats in an atrial rhythm, and the usual beats of a bigeminy, are left alone.</summary>
    private static bool BelongsTo(EpisodeKind kind, FoundBeat beat) => kind switch
    {
        EpisodeKind.Bigeminy => beat.Label == BeatLabel.Ventricular,
        EpisodeKind.AtrialFibrillation or EpisodeKind.SupraventricularTachycardia or EpisodeKind.AvBlock =>
            beat.Label != BeatLabel.Ventricular,
        _ => true,
    };

    /// <summary>Only sinus rhythm makes a beat of another shape normal, and so fit for averaging.</summary>
    private static BeatLabel LabelIn(EpisodeKind? kind, FoundBeat beat) => kind switch
    {
        null => BeatLabel.Normal,
        EpisodeKind.VentricularTachycardia or EpisodeKind.VentricularRhythm => BeatLabel.Ventricular,
        EpisodeKind.SupraventricularTachycardia => BeatLabel.Supraventricular,
        EpisodeKind.WideComplex => BeatLabel.Other,
        _ when beat.HasNormalShape => BeatLabel.Normal,
        EpisodeKind.AtrialFibrillation => BeatLabel.Supraventricular,
        _ => BeatLabel.Other,
    };
}
