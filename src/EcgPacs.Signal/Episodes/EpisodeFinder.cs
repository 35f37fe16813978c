using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// Finishes the labels and finds the episodes, in the order in which each step needs the last: what drives the
/// ventricles, where they stop, and what the atria do.
/// </summary>
internal sealed class EpisodeFinder(List<FoundBeat> beats, BeatMarker marker)
{
    /// <summary>The machine's reading. It adds and removes beats within the undulations.</summary>
    public Reading Find(List<Undulation> undulations)
    {
        var fibrillation = undulations.SelectMany(undulation => undulation.Resolve(beats)).ToList();
        Pacing.Mark(beats, marker);
        var isMostlyPaced = 2 * beats.Count(beat => beat.IsPaced) > beats.Count;
        beats.ForEach(beat => beat.HidesSinusRate = beat.IsPaced && !isMostlyPaced);
        var wide = WideRuns.Label(beats, marker);
        marker.Mark(beats);

        var pauses = Pauses.Find(beats, fibrillation).ToList();
        Pauses.BreakOtherGaps(beats, pauses);

        var atrial = new AtrialEpisodes(beats);
        TimingLabeller.Label(beats);
        FamilyNumbers.Give(beats);
        var rows = new EpisodeRows(beats);
        RhythmEpisode[] episodes =
        [
            .. fibrillation,
            .. rows.VentricularRuns(),
            .. rows.Of(EpisodeKind.WideComplex, wide.Count > 0 ? wide : WideTachycardia.Throughout(beats)),
            .. rows.Of(EpisodeKind.SupraventricularTachycardia, atrial.Tachycardia).Where(EpisodeRows.IsFast),
            .. rows.Of(EpisodeKind.AtrialFibrillation, atrial.Fibrillation),
            .. rows.Of(EpisodeKind.Bigeminy, VentricularEpisodes.Bigeminy(beats)),
            .. pauses,
            .. rows.Of(EpisodeKind.AvBlock, atrial.Blocks),
            .. rows.Of(EpisodeKind.Paced, Pacing.Episodes(beats)),
        ];
        return new([.. episodes.OrderBy(episode => episode.StartSeconds)], isMostlyPaced, atrial.IsFibrillationLasting);
    }
}
