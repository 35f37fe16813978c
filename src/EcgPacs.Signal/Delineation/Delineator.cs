namespace EcgPacs.Signal;

/// <summary>Finds the waves of an averaged beat with a wavelet transform, by lead and across leads.</summary>
public static class Delineator
{
    private const double PqWindowMs = 20;

    /// <summary>The longest PR interval in which a P wave is sought.</summary>
    private const double LongestPrMs = 300;

    /// <summary>
    /// Delineates a beat. For the QRS complex its window should reach 180 ms to either side of the fiducial point;
    /// for the P and T waves, 350 ms before and 600 ms after it.
    /// </summary>
    /// <returns>The waves; null if no lead is usable or the beat has no QRS complex.</returns>
    public static Delineation? Delineate(AveragedBeat beat)
    {
        var qrs = new QrsBounds(beat);
        var (onsetMs, offsetMs) = qrs.AcrossLeads;
        if (offsetMs <= onsetMs)
        {
            return null;
        }

        // The T wave ends before the next P wave, and the P wave starts after the last T wave. At high rates they
        // merge, so each keeps a least share of the interval.
        var rrMs = 1000 * (beat.RrSeconds ?? 1);
        var tLimitMs = onsetMs + Math.Min(19f * Math.Sqrt(rrMs), Math.Max(rrMs - 190f, 0.72 * rrMs));
        var t = FindInEachLead(beat, SlowWaves.ForT(beat), offsetMs + 20f, tLimitMs);
        var tAcross = SlowWaves.AcrossLeads(t);
        var pLimitMs = Math.Max(onsetMs - LongestPrMs, (tAcross?.EndMs ?? tLimitMs) - rrMs + 20f);
        var p = FindInEachLead(beat, SlowWaves.ForP(beat), pLimitMs, onsetMs - 6);

        var leads = new LeadDelineation?[beat.LeadCount];
        for (var lead = 0; lead < leads.Length; lead++)
        {
            leads[lead] = beat.IsUsable(lead)
                ? DelineateQrs(beat, lead, qrs) with { P = p[lead]?.Wave, T = t[lead]?.Wave }
                : null;
        }

        return new Delineation(onsetMs, offsetMs, SlowWaves.AcrossLeads(p), tAcross, leads);
    }

    private static SizedWave?[] FindInEachLead(AveragedBeat beat, SlowWaves waves, double fromMs, double toMs) =>
        [.. Enumerable.Range(0, beat.LeadCount).Select(lead => beat.IsUsable(lead) ? waves.Find(lead, fromMs, toMs) : null)];

    private static LeadDelineation DelineateQrs(AveragedBeat beat, int lead, QrsBounds qrs)
    {
        var (onsetMs, offsetMs) = qrs.AcrossLeads;
        var pq = beat.MeanMicrovolts(lead, Math.Max(beat.MsAt(0), onsetMs - PqWindowMs), onsetMs);
        var (q, r, s) = QrsPeaks.Find(beat, lead, onsetMs, offsetMs, pq);
        var own = qrs.InLead(lead);
        return new LeadDelineation
        {
            PqMicrovolts = pq,
            QrsOnsetMs = Math.Max(onsetMs, Math.Min(own.OnsetMs, (q ?? r)?.TimeMs - 4 ?? own.OnsetMs)),
            QrsOffsetMs = Math.Min(offsetMs, Math.Max(own.OffsetMs, (s ?? r)?.TimeMs + 4 ?? own.OffsetMs)),
            Q = q,
            R = r,
            S = s,
        };
    }
}
