using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>A P or T wave with its height in microvolts, above 0.</summary>
internal sealed record SizedWave(Wave Wave, double Microvolts);

/// <summary>
/// Finds a P or T wave as Martínez et al. (2004) do: its peak is a zero crossing of the wavelet transform between two
/// slopes of opposite sign, and it starts and ends where those slopes have fallen to a share of their maxima.
/// </summary>
internal sealed class SlowWaves(AveragedBeat beat, SlowWaves.Kind kind)
{
    public static readonly Kind P =
        new(ScaleMs: 10, OnsetShare: 0.4, EndShare: 0.6, SmallestMicrovolts: 15, EarlyShare: 0.2);

    public static readonly Kind T =
        new(ScaleMs: 14, OnsetShare: 0.3, EndShare: 0.35, SmallestMicrovolts: 20, EarlyShare: 0.4);

    /// <summary>A further limb makes the wave biphasic if it has these shares of its height and of its slope.</summary>
    private const double BiphasicHeightShare = 0.5;
    private const double BiphasicSlopeShare = 0.4;

    private readonly FirFilter wavelet = GaussianWavelet.Slope(kind.ScaleMs, beat.SamplingRateHz);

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
        if (!beat.IsUsable(lead) || last - first < wavelet.Length)
        {
            return null;
        }

        var slope = wavelet.Apply(beat.Microvolts(lead)[first..(last + 1)]);
        var limbs = Limbs(slope);
        var (best, height, bestMerit) = (0, 0.0, 0.0);
        for (var index = 1; index < limbs.Count; index++)
        {
            var size = Math.Sqrt(limbs[index - 1].Microvolts * limbs[index].Microvolts);
            var merit = size * Math.Min(1, limbs[index].Start / (kind.EarlyShare * slope.Length));
            (best, height, bestMerit) = merit > bestMerit ? (index, size, merit) : (best, height, bestMerit);
        }

        if (height < kind.SmallestMicrovolts)
        {
            return null;
        }

        var rising = best >= 2 && Belongs(limbs[best - 2], limbs[best - 1]) ? limbs[best - 2] : limbs[best - 1];
        var falling = best + 1 < limbs.Count && Belongs(limbs[best + 1], limbs[best]) ? limbs[best + 1] : limbs[best];
        var wave = new Wave(
            beat.MsAt(first + Fade(slope, rising.Steepest, -1, kind.OnsetShare)),
            beat.MsAt(first + limbs[best].Start - 0.5),
            beat.MsAt(first + Fade(slope, falling.Steepest, 1, kind.EndShare)));
        return new SizedWave(wave, height);

        bool Belongs(Limb outer, Limb inner) =>
            outer.Microvolts > BiphasicHeightShare * height
            && Math.Abs(slope[outer.Steepest]) > BiphasicSlopeShare * Math.Abs(slope[inner.Steepest]);
    }

    /// <summary>Splits the slope at its zero crossings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    /// <summary>What sets the search for a P wave apart from that for a T wave.</summary>
    /// <param name="ScaleMs">The standard deviation of the wavelet.</param>
    /// <param name="OnsetShare">The share of its steepest slope at which the wave starts.</param>
    /// <param name="EndShare">The same where it ends.</param>
    /// <param name="SmallestMicrovolts">A lower deflection is no wave.</param>
    /// <param name="EarlyShare">A peak in this first share of the search counts less: it may be a depressed ST.</param>
    internal sealed record Kind(
        double ScaleMs, double OnsetShare, double EndShare, double SmallestMicrovolts, double EarlyShare);

    /// <summary>A stretch that only rises or only falls, and how far it moves.</summary>
    private sealed record Limb(int Start, int Steepest, double Microvolts);
}
