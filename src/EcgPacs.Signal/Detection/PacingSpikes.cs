using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Finds pacing spikes: deflections of a few milliseconds, far sharper than all around them.</summary>
internal static class PacingSpikes
{
    /// <summary>Sharpness is the second difference over this lag.</summary>
    private const double LagSeconds = 0.002;

    private const float LeastSharpnessMicrovolts = 300;

    /// <summary>A spike with its ringing reaches this far to either side.</summary>
    private const double ReachSeconds = 0.008;

    /// <summary>No QRS complex has a tip this many times sharper than the rest of it.</summary>
    private const float LeastContrast = 5;

    private const double FlankSeconds = 0.030;

    /// <summary>The samples at which spikes peak, in rising order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> Find(
        ReadOnlySpan<float> samples, double rateHz, float leastMicrovolts = LeastSharpnessMicrovolts)
    {
        var (lag, reach) = (Math.Max(1, (int)Math.Round(LagSeconds * rateHz)), Reach(rateHz));
        var flank = reach + Math.Max(1, (int)(FlankSeconds * rateHz));
        var (spikes, least) = (new List<int>(), new Vector<float>(leastMicrovolts));
        var last = samples.Length - flank - lag - Vector<float>.Count;
        for (var start = flank + lag; start <= last; start += Vector<float>.Count)
        {
            var bend = Vectors.Load(samples, start - lag) + Vectors.Load(samples, start + lag)
                - Vectors.Load(samples, start) * 2;
            if (!Vector.GreaterThanAny(Vector.Abs(bend), least))
            {
                continue;
            }

            for (var index = start; index < start + Vector<float>.Count; index++)
            {
                var sharpness = Sharpness(samples, index, lag);
                if (sharpness > leastMicrovolts
                    && IsBelow(samples, index - flank, index - reach, lag, sharpness / LeastContrast)
                    && IsBelow(samples, index + reach + 1, index + flank, lag, sharpness / LeastContrast)
                    && IsBelow(samples, index - reach, index + reach, lag, sharpness)
                    && (spikes.Count == 0 || index - spikes[^1] > reach))
                {
                    spikes.Add(index);
                }
            }
        }

        return spikes;
    }

    /// <summary>The samples with a straight line across each spike; copied only if there is one.</summary>
    public static ReadOnlySpan<float> Without(ReadOnlySpan<float> samples, List<int> spikes, double rateHz)
    {
        if (spikes.Count == 0)
        {
            return samples;
        }

        var (bridged, reach) = (samples.ToArray(), Reach(rateHz));
        foreach (var spike in spikes)
        {
            var (before, after) = (bridged[spike - reach], bridged[spike + reach]);
            for (var step = 1; step < 2 * reach; step++)
            {
                bridged[spike - reach + step] = before + (after - before) * step / (2 * reach);
            }
        }

        return bridged;
    }

    private static int Reach(double rateHz) => Math.Max(2, (int)Math.Round(ReachSeconds * rateHz));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Sharpness(ReadOnlySpan<float> samples, int index, int lag) =>
        Math.Abs(samples[index - lag] + samples[index + lag] - 2 * samples[index]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBelow(ReadOnlySpan<float> samples, int start, int end, int lag, float limit)
    {
        while (start < end && Sharpness(samples, start, lag) <= limit)
        {
            start++;
        }

        return start >= end;
    }
}
