namespace EcgPacs.Signal;

/// <summary>Names the Q, R and S waves of one lead.</summary>
internal static class QrsPeaks
{
    /// <summary>A smaller deflection is not a wave (the CSE working party's 20 µV).</summary>
    private const double SmallestMicrovolts = 20;

    public static (Peak? Q, Peak? R, Peak? S) Find(
        AveragedBeat beat, int lead, double onsetMs, double offsetMs, double pqMicrovolts)
    {
        var samples = beat.Microvolts(lead);
        var first = Math.Max(1, (int)Math.Ceiling(beat.IndexAt(onsetMs)));
        var last = Math.Min(samples.Length - 2, (int)beat.IndexAt(offsetMs));
        Peak? q = null, r = null, s = null;
        for (var index = first; index <= last; index++)
        {
            var (before, here, after) = (samples[index - 1], samples[index], samples[index + 1]);
            var height = here - pqMicrovolts;
            var isTip = height > 0 ? here > before && here >= after : here < before && here <= after;
            if (!isTip || Math.Abs(height) < SmallestMicrovolts)
            {
                continue;
            }

            var offset = Statistics.PeakOffset(before, here, after);
            var peak = new Peak(beat.MsAt(index + offset), height + (after - before) * offset / 4);
            if (height > 0)
            {
                r = Larger(r, peak);
            }
            else if (r is null)
            {
                q = Larger(q, peak);
            }
            else
            {
                s = Larger(s, peak);
            }
        }

        return (q, r, s);
    }

    private static Peak Larger(Peak? known, Peak found) =>
        known is { } peak && Math.Abs(peak.Microvolts) >= Math.Abs(found.Microvolts) ? peak : found;
}
