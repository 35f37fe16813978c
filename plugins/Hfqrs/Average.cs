using System.Runtime.CompilerServices;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>One point of a time curve.</summary>
/// <param name="TimeSeconds">The weighted mean time of its beats.</param>
/// <param name="RmsMicrovolts">The RMS of the averaged complex, without what noise adds to it.</param>
/// <param name="NoiseMicrovolts">The RMS of the noise that is left in the average.</param>
/// <param name="UnalignedMicrovolts">The RMS that single complexes have and the average lost, beyond any noise.</param>
/// <param name="Spectrum">The averaged complex.</param>
internal sealed record CurvePoint(
    double TimeSeconds, double RmsMicrovolts, double NoiseMicrovolts, double UnalignedMicrovolts, Spectrum Spectrum)
{
    /// <summary>Of all the noise, only the part that has the shape of the complex moves its RMS.</summary>
    public double StandardErrorMicrovolts => NoiseMicrovolts / Math.Sqrt(Alignment.DegreesOfFreedom);
}

/// <summary>A growing average of one lead's complexes, each weighted by the inverse of its noise power.</summary>
internal sealed class Average(Complexes complexes, int lead)
{
    /// <summary>
    /// Noise in the complex may exceed its estimate from the short ST window by this factor in power.
    /// </summary>
    private const double NoiseAllowance = 2;

    private Spectrum sum;
    private double weights, squaredWeights, times, ownPowers, noisePowers;

    /// <summary>How many beats of equal weight it is worth.</summary>
    public double EffectiveBeats => weights > 0 ? weights * weights / squaredWeights : 0;

    /// <summary>The power of the noise left in the average, as the ST segments predict it, in µV².</summary>
    public double PredictedNoisePower => noisePowers / (weights * weights);

    /// <summary>The average of all complexes before a time.</summary>
    public static Average Before(double seconds, Complexes complexes, int lead)
    {
        var (average, end) = (new Average(complexes, lead), complexes.FirstFrom(seconds));
        for (var beat = 0; beat < end; beat++)
        {
            average.Add(beat);
        }

        return average;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int beat)
    {
        if (complexes.Weight(beat, lead) is not (var weight and > 0))
        {
            return;
        }

        sum += weight * complexes[beat, lead];
        var squared = (double)weight * weight;
        weights += weight;
        squaredWeights += squared;
        times += weight * complexes.TimesSeconds[beat];
        ownPowers += squared * complexes[beat, lead].Power;
        noisePowers += squared * complexes.NoisePower(beat, lead);
    }

    /// <summary>Needs more than one effective beat.</summary>
    public CurvePoint ToPoint()
    {
        var mean = (float)(1 / weights) * sum;

        // Noise adds only to the product of a beat with itself, so those products are left out of the mean square.
        double power = mean.Power;
        var shared = (power * weights * weights - ownPowers) / (weights * weights - squaredWeights);
        var scatter = power - shared;
        return new(
            times / weights,
            Root(shared),
            Root(Math.Max(scatter, PredictedNoisePower)),
            Root((scatter - NoiseAllowance * PredictedNoisePower) * EffectiveBeats),
            mean);
    }

    private static double Root(double power) => Math.Sqrt(Math.Max(0, power));
}
