using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Averages one choice of beats, lead after lead.</summary>
/// <param name="beats">The beats, by their position in the rhythm.</param>
/// <param name="before">The samples of the window before the fiducial point.</param>
/// <param name="after">Those after it.</param>
/// <param name="qrs">The samples of the QRS complex, which are left out of each measure of noise.</param>
internal sealed class Ensemble(int[] beats, int before, int after, Range qrs)
{
    private readonly float[] scratch = new float[before + after + 1];

    /// <summary>
    /// A first average is weighted by the noise measured beforehand. The final one also counts how far each beat lies
    /// from that, which shows the slow artefacts that a high-pass misses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AveragedLead Average(PreparedLead lead)
    {
        var (first, count, precision) = (new float[scratch.Length], 0, 0f);
        foreach (var beat in beats)
        {
            if (lead.Variance(beat) > 0)
            {
                lead.Read(beat, before, scratch);
                precision += 1 / lead.Variance(beat);
                var share = 1 / (lead.Variance(beat) * precision);
                Vectors.Mix(first, 1 - share, scratch, share);
                count++;
            }
        }

        return 3 * count < beats.Length ? AveragedLead.Unusable(scratch.Length)
            : count == 1 ? new AveragedLead(first, count, Math.Sqrt(1 / precision))
            : Refine(lead, first, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AveragedLead Refine(PreparedLead lead, float[] mean, int count)
    {
        Span<float> correction = scratch.Length <= 2048 ? stackalloc float[scratch.Length] : new float[scratch.Length];
        var (total, scatter) = (0f, 0f);
        foreach (var beat in beats)
        {
            if (lead.Variance(beat) > 0)
            {
                lead.Read(beat, before, scratch);
                Vectors.Mix(scratch, 1, mean, -1);
                var power = PowerOutsideQrs(scratch);
                var weight = 1 / (lead.Variance(beat) + power);
                Vectors.Mix(correction, 1, scratch, weight);
                (total, scatter) = (total + weight, scatter + weight * power);
            }
        }

        // The variance of a weighted mean is the weighted scatter about it, over n − 1.
        Vectors.Mix(mean, 1, correction, 1 / total);
        var variance = (scatter / total - PowerOutsideQrs(correction) / total / total) / (count - 1);
        return new AveragedLead(mean, count, Math.Sqrt(Math.Max(variance, 0)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float PowerOutsideQrs(ReadOnlySpan<float> samples)
    {
        var early = samples[..qrs.Start];
        var late = samples[qrs.End..];
        return (Vectors.Dot(early, early) + Vectors.Dot(late, late)) / (early.Length + late.Length);
    }
}
