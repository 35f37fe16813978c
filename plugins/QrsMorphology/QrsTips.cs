using EcgPacs.Signal;

namespace EcgPacs.Plugins.QrsMorphology;

/// <summary>
/// The tips of the Q, R and S waves of a trace. Every trace has all three, so that every change is defined: a wave
/// that is missing has no height, and lies at the nearer end of the complex.
/// </summary>
internal readonly record struct QrsTips(Peak Q, Peak R, Peak S)
{
    /// <summary>A smaller upward deflection is not an R wave.</summary>
    private const double SmallestRMicrovolts = 20;

    /// <summary>
    /// An earlier peak makes the trough after it an S wave only from this share of R, or noise would.
    /// </summary>
    private const double FirstRShare = 0.25;

    /// <summary>Two troughs this near in time are the same wave.</summary>
    private const double SameWaveMs = 15;

    /// <summary>R less the depths of Q and S, in µV: the sum whose fall is the Athens score.</summary>
    public double NetMicrovolts => R.Microvolts + Q.Microvolts + S.Microvolts;

    private Peak Deepest => IsQDeepest ? Q : S;

    private bool IsQDeepest => Q.Microvolts < S.Microvolts;

    public static QrsTips Of(Trace trace)
    {
        var (samples, first, last) = (trace.Microvolts, trace.IndexAt(trace.OnsetMs), trace.IndexAt(trace.OffsetMs));
        var (onset, end) = (new Peak(trace.OnsetMs, 0), new Peak(trace.OffsetMs, 0));
        var peaks = Enumerable.Range(first, last - first + 1)
            .Where(at =>
                samples[at] >= SmallestRMicrovolts && samples[at] > samples[at - 1] && samples[at] >= samples[at + 1])
            .ToList();
        if (peaks.Count == 0)
        {
            return new(Trough(trace, first, last) ?? onset, end, end);
        }

        var highest = peaks.MaxBy(at => samples[at]);
        var firstR = peaks.First(at => samples[at] >= FirstRShare * samples[highest]);
        return new(Trough(trace, first, firstR) ?? onset, Tip(trace, highest), Trough(trace, firstR, last) ?? end);
    }

    /// <summary>
    /// Keeps the name that the deepest wave had at rest. Otherwise an r wave of a few µV that comes or goes would turn
    /// a deep S into a Q, and show as two huge changes.
    /// </summary>
    public QrsTips NamedLike(QrsTips rest) =>
        IsQDeepest == rest.IsQDeepest || Math.Abs(Deepest.TimeMs - rest.Deepest.TimeMs) > SameWaveMs ? this
        : IsQDeepest ? new(rest.Q with { Microvolts = 0 }, R with { TimeMs = rest.R.TimeMs }, Q)
        : new(S, R with { TimeMs = rest.R.TimeMs }, rest.S with { Microvolts = 0 });

    private static Peak? Trough(Trace trace, int first, int last)
    {
        var lowest = Enumerable.Range(first, last - first + 1).MinBy(at => trace.Microvolts[at]);
        return trace.Microvolts[lowest] < 0 ? Tip(trace, lowest) : null;
    }

    /// <summary>At a low sampling rate a tip lies between samples; a parabola through three of them finds it.</summary>
    private static Peak Tip(Trace trace, int index)
    {
        var (before, here, after) = (trace.Microvolts[index - 1], trace.Microvolts[index], trace.Microvolts[index + 1]);
        var isTip = here > 0 ? here > before && here >= after : here < before && here <= after;
        var offset = isTip ? (before - after) / (2.0 * (before - 2.0 * here + after)) : 0;
        return new(trace.MsAt(index + offset), here + (after - before) * offset / 4);
    }
}
