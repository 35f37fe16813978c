using EcgPacs.Sdk;
using EcgPacs.Signal;
using static System.FormattableString;

namespace EcgPacs.Plugins.Exercise;

/// <summary>Ectopic beats, couplets and runs, by phase.</summary>
internal sealed class EctopyCount
{
    private const int ShortestRun = 3;
    private const double MostUnlabelledShare = 0.02;

    private readonly Timeline timeline;
    private readonly List<Episode> episodes = [];
    private readonly List<(string? Phase, string Title, List<Episode> Episodes)> phases;
    private readonly Count[] counts;
    private readonly string countedBeat;
    private readonly bool isIncomplete;

    public EctopyCount(Rhythm rhythm, Timeline timeline)
    {
        this.timeline = timeline;
        isIncomplete = MayHideEctopy(rhythm);
        foreach (var (index, beat) in rhythm.Beats.Index())
        {
            // In an irregular rhythm no beat can be called premature by its timing.
            if (beat.Label != BeatLabel.Ventricular && (beat.Label != BeatLabel.Supraventricular || rhythm.IsIrregular))
            {
                continue;
            }

            if (index > 0 && rhythm.Beats[index - 1].Label == beat.Label && beat.RrSeconds is not null)
            {
                episodes[^1] = episodes[^1] with { EndSeconds = beat.TimeSeconds, Beats = episodes[^1].Beats + 1 };
            }
            else
            {
                episodes.Add(new Episode(beat.Label == BeatLabel.Ventricular, beat.TimeSeconds, beat.TimeSeconds, 1));
            }
        }

        phases =
        [
            .. rhythm.Beats.Select(beat => timeline.KindAt(beat.TimeSeconds)).Distinct().Select(kind => (
                (string?)kind.ToString().ToLowerInvariant(),
                timeline.TitleOf(kind),
                episodes.FindAll(episode => timeline.KindAt(episode.StartSeconds) == kind))),
            (null, "Whole test", episodes),
        ];
        Count[] ventricular =
        [
            new("ventricular-beats", "Ventricular beats", "{beats}", one => one.IsVentricular ? one.Beats : 0),
            new("ventricular-couplets", "Ventricular couplets", "{couplets}",
                one => one is { IsVentricular: true, Beats: 2 } ? 1 : 0),
            new("ventricular-runs", "Ventricular runs", "{runs}", one => one.IsVentricular && one.IsRun ? 1 : 0),
        ];
        Count[] supraventricular =
        [
            new("supraventricular-beats", "Supraventricular beats", "{beats}",
                one => one.IsVentricular ? 0 : one.Beats),
            new("supraventricular-runs", "Supraventricular runs", "{runs}",
                one => !one.IsVentricular && one.IsRun ? 1 : 0),
        ];
        counts = rhythm.IsIrregular ? ventricular : [.. ventricular, .. supraventricular];
        countedBeat = rhythm.IsIrregular ? "ventricular ectopic beat" : "ectopic beat";
    }

    private List<Episode> VentricularRuns => episodes.FindAll(episode => episode.IsVentricular && episode.IsRun);

    /// <summary>It says "no ectopic beats" only if nothing may have hidden them.</summary>
    public string Summary()
    {
        var count = episodes.Sum(episode => episode.Beats);
        var counted = count == 0 && isIncomplete ? "ectopy not judged throughout" : Counted(count, countedBeat);
        return counted
            + (VentricularRuns.Count > 0 ? $", {Counted(VentricularRuns.Count, "ventricular run")}" : "")
            + (timeline.IsStrips ? " on the strips" : "");
    }

    public IEnumerable<Measurement> Measurements() => phases.SelectMany(phase => counts
        .Select(count => new Measurement(count.Id, count.Name, phase.Episodes.Sum(count.Of), count.Unit))
        .Prepend(new("ectopic-beats", "Ectopic beats", phase.Episodes.Sum(one => one.Beats), "{beats}")
        {
            Code = Codes.EctopicBeats,
        })
        .Select(measurement => measurement with { Phase = phase.Phase, Prominence = Prominence.Tabulated }));

    public Table Table() => new(
        "Ectopy",
        ["Phase", .. counts.Select(count => count.Name)],
        [.. phases.Select(phase => (string[])
            [phase.Title, .. counts.Select(count => Invariant($"{phase.Episodes.Sum(count.Of)}"))])])
    {
        Note =
            "A run is 3 or more beats in a row. Beats are labelled automatically, and noise can be taken for ectopy.",
    };

    public IEnumerable<Finding> Findings()
    {
        if (VentricularRuns.MaxBy(run => run.Beats) is { } longest)
        {
            var rate = 60 * (longest.Beats - 1) / (longest.EndSeconds - longest.StartSeconds);
            var text = Invariant(
                $"{Counted(VentricularRuns.Count, "run")}; the longest has {longest.Beats} beats at {rate:0}/min, ")
                + $"at {timeline.Describe(longest.StartSeconds)}. Check it on the ECG.";
            yield return new Finding("ventricular-runs", "Ventricular runs", "present", text) { IsAbnormal = true };
        }
    }

    private static bool MayHideEctopy(Rhythm rhythm) =>
        rhythm.Beats.Count(beat => beat.Label == BeatLabel.Other) > MostUnlabelledShare * rhythm.Beats.Count
        || rhythm.Episodes.Any(episode => episode.Kind switch
        {
            EpisodeKind.VentricularFibrillation or EpisodeKind.WideComplex => true,
            EpisodeKind.AtrialFibrillation => !rhythm.IsIrregular,
            _ => false,
        });

    private static string Counted(int count, string noun) =>
        count switch { 0 => $"no {noun}s", 1 => $"1 {noun}", _ => Invariant($"{count} {noun}s") };

    private sealed record Episode(bool IsVentricular, double StartSeconds, double EndSeconds, int Beats)
    {
        public bool IsRun => Beats >= ShortestRun;
    }

    private sealed record Count(string Id, string Name, string Unit, Func<Episode, int> Of);
}
