using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Arrhythmia;

/// <summary>Frequent ventricular ectopy in recovery, after Frolkis et al., N Engl J Med 348:781, 2003.</summary>
internal sealed class RecoveryEctopy
{
    public const string Name = "frequent ventricular ectopy in recovery";

    private const int FrequentBeatsPerMinute = 7;

    /// <summary>Beats in a row, with V for a premature ventricular one and N for any other.</summary>
    private const string Couplet = "NVVN", Trigeminy = "VNNVNNV";

    private readonly TestTimes times;
    private readonly List<Beat> beats;
    private readonly List<RhythmEpisode> escapes;
    private readonly List<Sign> signs = [];
    private readonly int mostInMinute;

    public RecoveryEctopy(Rhythm rhythm, TestTimes times)
    {
        this.times = times;
        beats = [.. rhythm.Beats.Where(beat => IsInRecovery(beat.TimeSeconds))];
        escapes = [.. rhythm.Episodes.Where(episode => episode.Kind == EpisodeKind.VentricularRhythm)];

        var premature = beats.Where(IsPremature).Select(beat => beat.TimeSeconds).ToList();
        var busiest = BusiestMinute(premature);
        mostInMinute = busiest.Count;
        if (mostInMinute >= FrequentBeatsPerMinute)
        {
            signs.Add(new Sign(Invariant($"{mostInMinute} ventricular beats in one minute"), busiest[0]));
        }

        AddPattern("a couplet", Couplet);
        AddPattern("trigeminy", Trigeminy);
        EpisodeNames = [.. rhythm.Episodes.Where(IsSign).Select(episode => Words.Name(episode.Kind)).Distinct()];
    }

    public bool IsFrequent => signs.Count > 0 || EpisodeNames.Count > 0;

    private List<string> EpisodeNames { get; }

    public IEnumerable<Finding> Findings()
    {
        if (IsFrequent)
        {
            var all = EpisodeNames.Concat(signs.Select(sign => $"{sign.Name} starting {times.When(sign.Seconds)}"));
            var text = $"{Words.Capitalised(Name)}: {string.Join("; ", all)}.";
            yield return new Finding("recovery-ectopy", "Ventricular ectopy in recovery", "frequent", text)
            {
                IsAbnormal = true,
                TimeSeconds = Moments().FirstOrDefault()?.TimeSeconds,

                // An episode has its own alert, and a lone couplet is too common, in hearts and in noise, for one.
                Severity = mostInMinute >= FrequentBeatsPerMinute && EpisodeNames.Count == 0
                    ? Severity.Abnormal
                    : Severity.None,
            };
        }
    }

    public IEnumerable<Measurement> Measurements()
    {
        if (beats.Count > 0)
        {
            yield return new("most-ventricular-beats", "Most ventricular beats in a minute", mostInMinute, "{beats}")
            {
                Phase = "recovery",
            };
        }
    }

    /// <summary>None if an episode is among the signs, since its kind has a strip.</summary>
    public IEnumerable<Moment> Moments() => EpisodeNames.Count == 0 && signs.Count > 0
        ? [new Moment(Words.Capitalised(Name), signs[0].Seconds)]
        : [];

    private static List<double> BusiestMinute(List<double> seconds)
    {
        var busiest = 0..0;
        var first = 0;
        for (var last = 0; last < seconds.Count; last++)
        {
            while (seconds[last] - seconds[first] >= 60)
            {
                first++;
            }

            if (last + 1 - first > busiest.End.Value - busiest.Start.Value)
            {
                busiest = first..(last + 1);
            }
        }

        return seconds[busiest];
    }

    private void AddPattern(string name, string pattern)
    {
        for (var first = 0; first + pattern.Length <= beats.Count; first++)
        {
            var row = beats.GetRange(first, pattern.Length);
            if (row.Select(beat => IsPremature(beat) ? 'V' : 'N').SequenceEqual(pattern)
                && row.Skip(1).All(beat => beat.RrSeconds is not null))
            {
                signs.Add(new Sign(name, row.First(IsPremature).TimeSeconds));
                return;
            }
        }
    }

    private bool IsInRecovery(double seconds) => times.PhaseAt(seconds) == StageKind.Recovery;

    /// <summary>The beats of a slow ventricular rhythm are late, not early.</summary>
    private bool IsPremature(Beat beat) => beat.Label == BeatLabel.Ventricular
        && !escapes.Exists(escape => escape.Holds(beat.TimeSeconds));

    private bool IsSign(RhythmEpisode episode) => IsInRecovery(episode.EndSeconds) && episode.Kind
        is EpisodeKind.VentricularTachycardia or EpisodeKind.VentricularFibrillation or EpisodeKind.Bigeminy;

    private sealed record Sign(string Name, double Seconds);
}
