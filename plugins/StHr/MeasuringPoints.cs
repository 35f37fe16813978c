using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StHr;

/// <summary>Where the isoelectric and the ST level are read (Bailón 2002, section 2.3), unless set by hand.</summary>
internal sealed class MeasuringPoints(NormalBeats beats, HandPoints byHand)
{
    private const double WindowSeconds = 0.01;

    /// <summary>The window starts 70 ms before the fiducial point.</summary>
    private const double IsoelectricSeconds = -0.07 + WindowSeconds / 2;

    private readonly double latestIsoelectric = beats.OnsetSeconds - WindowSeconds / 2;
    private readonly double earliestSt = beats.OffsetSeconds + WindowSeconds / 2;

    /// <summary>Whether a window had to be moved out of the QRS complex, at any beat asked for so far.</summary>
    public bool AreMoved { get; private set; }

    public Probe On(NormalBeat beat)
    {
        var handSt = beat.OffsetSeconds + byHand.StAfterJMs / 1000;
        var st = handSt ?? StPointSeconds(beat.BeatsPerMinute);
        AreMoved |= st < earliestSt || (byHand.IsoelectricMs is null && IsoelectricSeconds > latestIsoelectric);
        var isoelectric = byHand.IsoelectricMs / 1000 ?? Math.Min(IsoelectricSeconds, latestIsoelectric);
        return new Probe(isoelectric, Math.Max(st, earliestSt), WindowSeconds);
    }

    /// <summary>40 + 1.2·√RR, with both in ms, after the fiducial point: later when the heart is slower.</summary>
    public static double StPointSeconds(double beatsPerMinute) =>
        (40 + 1.2 * Math.Sqrt(60_000 / beatsPerMinute)) / 1000;
}
