using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Makes episodes of rows of beats.</summary>
internal sealed class EpisodeRows(List<FoundBeat> beats)
{
    private const double TachycardiaBeatsPerMinute = 100;

    public static bool IsFast(RhythmEpisode episode) =>
        Math.Round(episode.BeatsPerMinute ?? 0) >= TachycardiaBeatsPerMinute;

    public IEnumerable<RhythmEpisode> VentricularRuns() => VentricularEpisodes.Runs(beats).SelectMany(OfVentricularRun);

    public IEnumerable<RhythmEpisode> Of(EpisodeKind kind, IEnumerable<Stretch> rows) => rows.Select(row =>
    {
        var start = beats[row.Start].FiducialSeconds;
        var end = beats[row.End - 1].FiducialSeconds;
        return new RhythmEpisode(kind, start, end)
        {
            Beats = row.Length,
            BeatsPerMinute = end > start ? 60 * (row.Length - 1) / (end - start) : null,
        };
    });

    /// <summary>A slow run may hold a fast one.</summary>
    private IEnumerable<RhythmEpisode> OfVentricularRun(Stretch run)
    {
        var whole = Of(EpisodeKind.VentricularTachycardia, [run]).Single();
        var fast = Rows.Of(beats[run.Start..run.End], _ => true, 60 / TachycardiaBeatsPerMinute)
            .Where(row => row.Length >= VentricularEpisodes.FewestBeats)
            .Select(row => new Stretch(run.Start + row.Start, run.Start + row.End));
        return IsFast(whole)
            ? [whole]
            : [whole with { Kind = EpisodeKind.VentricularRhythm }, .. Of(EpisodeKind.VentricularTachycardia, fast)];
    }
}
