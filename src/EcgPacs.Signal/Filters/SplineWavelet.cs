namespace EcgPacs.Signal;

/// <summary>The undecimated quadratic-spline wavelet transform (Mallat and Zhong 1992; Martínez et al. 2004).</summary>
public static class SplineWavelet
{
    private const int LargestScale = 8;

    private static readonly FirFilter?[] FiltersByScale = new FirFilter[LargestScale + 1];

    /// <summary>
    /// The transform at the dyadic scale 2^<paramref name="scale"/>: the slope of the smoothed signal, rising
    /// positive, in the signal's unit for each 2^<paramref name="scale"/> samples. Output n lies half a sample before
    /// input n. At 250 Hz, scales 2, 3 and 4 pass about 18 to 58, 8 to 27 and 4 to 13 Hz.
    /// </summary>
    /// <param name="samples">The signal.</param>
    /// <param name="scale">1 to 8.</param>
    public static float[] Transform(ReadOnlySpan<float> samples, int scale)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(scale, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(scale, LargestScale);
        return (FiltersByScale[scale] ??= Filter(scale)).Apply(samples);
    }

    /// <summary>The cascade of the "à trous" algorithm as one filter.</summary>
    private static FirFilter Filter(int scale)
    {
        double[] taps = [1];
        for (var level = 0; level < scale; level++)
        {
            double[] stage = level < scale - 1 ? [0.125, 0.375, 0.375, 0.125] : [-2, 2];
            var next = new double[taps.Length + ((stage.Length - 1) << level)];
            for (var index = 0; index < taps.Length; index++)
            {
                for (var tap = 0; tap < stage.Length; tap++)
                {
                    next[index + (tap << level)] += taps[index] * stage[tap];
                }
            }

            taps = next;
        }

        return new FirFilter(taps);
    }
}
