namespace EcgPacs.Signal;

/// <summary>
/// The first derivative of a Gaussian. It has the shape of the quadratic-spline wavelet, but its scale is set in
/// milliseconds, so a beat is delineated alike at any sampling rate.
/// </summary>
internal static class GaussianWavelet
{
    /// <summary>A filter that gives the smoothed slope in units a millisecond, rising positive.</summary>
    public static FirFilter Slope(double sigmaMs, double samplingRateHz)
    {
        var sigma = Math.Max(0.5, sigmaMs * samplingRateHz / 1000);
        var reach = (int)Math.Ceiling(3 * sigma);
        var (taps, gain) = (new double[2 * reach + 1], 0.0);
        for (var offset = -reach; offset <= reach; offset++)
        {
            taps[offset + reach] = offset * Math.Exp(-offset * offset / (2 * sigma * sigma));
            gain += offset * taps[offset + reach];
        }

        return new FirFilter(taps, samplingRateHz / 1000 / gain);
    }
}
