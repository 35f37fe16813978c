using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// Where the conventional ST level and slope are read on a beat: at the points that a physician set, and otherwise at
/// the machine's. Times are in seconds from the beat's fiducial point.
/// </summary>
public sealed class StPlacement
{
    /// <summary>Each point is the middle of a window of one cycle of 50 Hz, so that mains hum cancels.</summary>
    public const double WindowSeconds = 0.02;

    /// <summary>The slope is that of the chord from this long after J to the ST point.</summary>
    private const double SlopeStartSeconds = 0.02;

    /// <summary>The PQ level is read from 30 to 10 ms before the QRS onset.</summary>
    private const double PqBeforeOnsetSeconds = 0.02;

    /// <summary>The QRS complex may end this much sooner or later in exercise than at rest.</summary>
    private const double ShorteningMs = 10, LengtheningMs = 20;

    private readonly RestingReading? resting;
    private readonly HandPoints byHand;

    /// <summary>Places the points in a study.</summary>
    /// <param name="context">The study.</param>
    /// <param name="rule">Where the ST point lies unless a physician set it.</param>
    /// <param name="trial">Points to try out, in place of those that the study's edits set.</param>
    public StPlacement(AnalysisContext context, StPointRule rule, HandPoints? trial = null)
    {
        resting = RestingReading.Of(context);
        byHand = trial ?? context.Rhythm.PointsSetByHand();
        Rule = byHand.StAfterJMs is { } ms ? rule with { AfterJMs = ms, FastAfterJMs = ms } : rule;
    }

    /// <summary>Where the ST point lies.</summary>
    public StPointRule Rule { get; }

    /// <summary>The ST point against the isoelectric point.</summary>
    public Probe Level(NormalBeat beat) => new(IsoelectricSeconds(beat), StSeconds(beat), WindowSeconds);

    /// <summary>
    /// The isoelectric point. With pre-excitation there is no PQ segment, so it lies where the delta wave starts.
    /// </summary>
    public double IsoelectricSeconds(NormalBeat beat)
    {
        if (byHand.IsoelectricMs is { } ms)
        {
            return ms / 1000;
        }

        return resting?.Conduction == Conduction.PreExcitation
            ? (resting.JPointMs - resting.QrsMs) / 1000 - WindowSeconds / 2
            : beat.OnsetSeconds - PqBeforeOnsetSeconds;
    }

    /// <summary>
    /// The beat's own J point, kept near that of rest. Noise can push the mark into the T wave, and in a right bundle
    /// branch block it may lie within the slow S wave.
    /// </summary>
    public double JSeconds(NormalBeat beat)
    {
        if (byHand.JMs is not null || resting is null)
        {
            return byHand.JMs / 1000 ?? beat.OffsetSeconds;
        }

        var earliestMs = resting.Conduction == Conduction.Normal ? double.MinValue : resting.JPointMs - ShorteningMs;
        return Math.Clamp(beat.OffsetSeconds, earliestMs / 1000, (resting.JPointMs + LengtheningMs) / 1000);
    }

    /// <summary>
    /// The J point of rest, which later noise cannot move. It is sooner if the whole complex is: a tall T wave draws
    /// the fiducial point on.
    /// </summary>
    public double RestingJSeconds(NormalBeat beat)
    {
        if (byHand.JMs is not null || resting is null)
        {
            return byHand.JMs / 1000 ?? beat.OffsetSeconds;
        }

        var earliest = beat.OnsetSeconds + (resting.QrsMs - ShorteningMs) / 1000;
        return Math.Min(resting.JPointMs / 1000, Math.Max(beat.OffsetSeconds, earliest));
    }

    /// <summary>The ST point.</summary>
    public double StSeconds(NormalBeat beat) => JSeconds(beat) + AfterJSeconds(beat.BeatsPerMinute);

    /// <summary>How far the segment rises along the chord that gives its slope.</summary>
    internal Probe Rise(NormalBeat beat) => new(JSeconds(beat) + SlopeStartSeconds, StSeconds(beat), WindowSeconds);

    internal double ChordSeconds(double beatsPerMinute) => AfterJSeconds(beatsPerMinute) - SlopeStartSeconds;

    private double AfterJSeconds(double beatsPerMinute) =>
        (beatsPerMinute > Rule.FastAboveBeatsPerMinute ? Rule.FastAfterJMs : Rule.AfterJMs) / 1000;
}
