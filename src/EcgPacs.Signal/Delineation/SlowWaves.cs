namespace EcgPacs.Signal;

/// <summary>A P or T wave with its height in microvolts, above 0.</summary>
internal sealed record SizedWave(Wave Wave, double Microvolts);

/// <summary>
/// Finds a P or T wave as Martínez et al. (2004) do: its peak is a zero crossing of the wavelet transform between two
/// slopes of opposite sign, and it starts and ends where those slopes have fallen to a share of their maxima.
/// </summary>
internal sealed class SlowWaves(
    AveragedBeat beat, double scaleMs, double onsetShare, double endShare, double smallestMicrovolts)
{
    /// <summary>A further slope belongs to the wave, which is then biphasic, if it moves this share of the height.</summary>
    private const double BiphasicShare = 0.5;

    private readonly FirFilter wavelet = GaussianWavelet.Slope(scaleMs, beat.SamplingRateHz);

    public static SlowWaves ForP(AveragedBeat beat) =>
        new(beat, 8f, 0.5f, 0.6f, 15);

    public static SlowWaves ForT(AveragedBeat beat) =>
        new(beat, 14f, 0.3, 0.35f, 25);

    /// <summary>The wave across leads: the median of each time, with each lead weighted by its wave's height.</summary>
    public static Wave? AcrossLeads(IReadOnlyList<SizedWave?> byLead)
    {
        var found = byLead.OfType<SizedWave>().ToArray();
        return found.Length == 0
            ? null
            : new Wave(Median(wave => wave.OnsetMs), Median(wave => wave.PeakMs), Median(wave => wave.EndMs));

        double Median(Func<Wave, double> time)
        {
            var remaining = found.Sum(wave => wave.Microvolts) / 2;
            return time(found.OrderBy(wave => time(wave.Wave)).First(wave => (remaining -= wave.Microvolts) <= 0).Wave);
        }
    }

    /// <summary>The largest wave of a lead between two times; null if there is none.</summary>
    public SizedWave? Find(int lead, double fromMs, double toMs)
    {
        var first = Math.Max(0, (int)Math.Ceiling(beat.IndexAt(fromMs)));
        var last = Math.Min(beat.SampleCount - 1, (int)beat.IndexAt(toMs));
        if (last - first < wavelet.Length)
        {
            return null;
        }

        var slope = wavelet.Apply(beat.Microvolts(lead)[first..(last + 1)]);
        var limbs = Limbs(slope);
        var (best, height) = (0, 0.0);
        for (var index = 1; index < limbs.Count; index++)
        {
            var size = Math.Sqrt(limbs[index - 1].Microvolts * limbs[index].Microvolts);
            (best, height) = size > height ? (index, size) : (best, height);
        }

        if (height < smallestMicrovolts)
        {
            return null;
        }

        var rising = best >= 2 && Belongs(limbs[best - 2], limbs[best - 1]) ? limbs[best - 2] : limbs[best - 1];
        var falling = best + 1 < limbs.Count && Belongs(limbs[best + 1], limbs[best]) ? limbs[best + 1] : limbs[best];
        var wave = new Wave(
            beat.MsAt(first + Fade(slope, rising.Steepest, -1, onsetShare)),
            beat.MsAt(first + limbs[best].Start - 0.5),
            beat.MsAt(first + Fade(slope, falling.Steepest, 1, endShare)));
        return new SizedWave(wave, height);

        bool Belongs(Limb outer, Limb inner) =>
            outer.Microvolts > BiphasicShare * height
            && Math.Abs(slope[outer.Steepest]) > 0.4f * Math.Abs(slope[inner.Steepest]);
    }

    /// <summary>Splits the slope at its zero crossings.</summary>
    private List<Limb> Limbs(float[] slope)
    {
        var limbs = new List<Limb>();
        var (start, steepest, sum) = (0, 0, 0.0);
        for (var index = 0; index < slope.Length; index++)
        {
            sum += slope[index];
            steepest = Math.Abs(slope[index]) > Math.Abs(slope[steepest]) ? index : steepest;
            if (index == slope.Length - 1 || slope[index] > 0 != slope[index + 1] > 0)
            {
                limbs.Add(new Limb(start, steepest, Math.Abs(sum) * 1000 / beat.SamplingRateHz));
                (start, steepest, sum) = (index + 1, index + 1, 0);
            }
        }

        return limbs;
    }

    private static int Fade(float[] slope, int steepest, int direction, double share)
    {
        var index = steepest;
        while (index + direction >= 0 && index + direction < slope.Length && slope[index] / slope[steepest] > share)
        {
            index += direction;
        }

        return index;
    }

    /// <summary>A stretch that only rises or only falls, and how far it moves.</summary>
    private sealed record Limb(int Start, int Steepest, double Microvolts);
}
