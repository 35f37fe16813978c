using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>What the beats of a recording were found to be, by the machine or after a physician's edits.</summary>
/// <param name="Episodes">By their start.</param>
/// <param name="IsMostlyPaced">Whether pacing is the patient's usual rhythm.</param>
/// <param name="IsFibrillationLasting">Whether atrial fibrillation is.</param>
internal sealed record Reading(List<RhythmEpisode> Episodes, bool IsMostlyPaced, bool IsFibrillationLasting)
{
    /// <summary>The edits that stand.</summary>
    public IReadOnlyList<HandEdit> Edits { get; private init; } = [];

    public IReadOnlyList<EpisodeKind> KindsUnderArtefacts { get; private init; } = [];

    /// <summary>The reading after these edits. It changes the beats too.</summary>
    public Reading Edited(List<FoundBeat> beats, IReadOnlyList<HandEdit> edits, Recording recording)
    {
        var editor = new HandEditor(beats, Episodes);
        var made = editor.Apply(edits, recording);
        var episodes = editor.Episodes();
        var fibrillation = episodes.FindAll(episode => episode.Kind == EpisodeKind.AtrialFibrillation);
        var isLasting = fibrillation.SequenceEqual(Episodes.Where(one => one.Kind == EpisodeKind.AtrialFibrillation))
            ? IsFibrillationLasting
            : IsLasting(fibrillation, beats);
        var isPaced = 2 * beats.Count(beat => beat.IsPaced) > beats.Count;

        // The rate of a patient's usual rhythm is the only one there is. That of a passing one hides the sinus rate.
        foreach (var beat in beats)
        {
            if (beat.IsPaced && (beat.IsLabelledByHand || isPaced != IsMostlyPaced))
            {
                beat.HidesSinusRate = !isPaced;
            }
            else if (isLasting != IsFibrillationLasting && fibrillation.Exists(one => one.Holds(beat.FiducialSeconds)))
            {
                beat.HidesSinusRate = !isLasting;
            }
        }

        return new(episodes, isPaced, isLasting)
        {
            Edits = made,
            KindsUnderArtefacts = [.. editor.KindsUnderArtefacts],
        };
    }

    private static bool IsLasting(List<RhythmEpisode> fibrillation, List<FoundBeat> beats) => fibrillation.Count > 0
        && fibrillation[0].StartSeconds - beats[0].TimeSeconds <= AtrialEpisodes.OpeningSeconds
        && 2 * fibrillation.Sum(episode => episode.Beats) > beats.Count;
}
