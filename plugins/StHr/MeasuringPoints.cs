using EcgPacs.Signal;

namespace EcgPacs.Plugins.StHr;

/// <summary>Where the isoelectric and the ST level are read (Bailón 2002, section 2.3).</summary>
internal sealed class MeasuringPoints(NormalBeats beats)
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
        var st = StPointSeconds(beat.BeatsPerMinute);
        AreMoved |= st < earliestSt || IsoelectricSeconds > latestIsoelectric;
        return new Probe(Math.Min(IsoelectricSeconds, latestIsoelectric), Math.Max(st, earliestSt), WindowSeconds);
    }

    /// <summary>40 + 1.2·√RR, with both in ms, after the fiducial point: later when the heart is slower.</summary>
    public static double StPointSeconds(double beatsPerMinute) =>
        (40 + 1.2 * Math.Sqrt(60_000 / beatsPerMinute)) / 1000;
}
