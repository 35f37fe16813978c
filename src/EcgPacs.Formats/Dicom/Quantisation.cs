using System.Globalization;

namespace EcgPacs.Formats;

/// <summary>Chooses how a lead is stored in 16 bits.</summary>
internal static class Quantisation
{
    /// <summary>The lowest number is left unused, because readers take it for padding.</summary>
    private const double MaxStored = short.MaxValue;

    private const double FinestStepMicrovolts = 0.001;

    /// <summary>
    /// Samples are on a grid if they miss it by no more than this part of the peak: a float's rounding.
    /// </summary>
    private const double FloatRounding = 5e-7;

    /// <summary>
    /// The grid that the samples came from, which loses nothing; else the finest step that holds them. The baseline
    /// is 0 where it can be, because not every reader applies it rightly.
    /// </summary>
    public static Calibration Choose(ReadOnlySpan<float> samples)
    {
        var (low, high, smallestChange, anchor) = (
            (double)samples[0],
            (double)samples[0],
            double.PositiveInfinity,
            0.0);
        for (var index = 1; index < samples.Length; index++)
        {
            double sample = samples[index];
            (low, high) = (sample < low ? sample : low, sample > high ? sample : high);
            if (Math.Abs(sample - samples[index - 1]) is > 0 and var change && change < smallestChange)
            {
                (smallestChange, anchor) = (change, sample);
            }
        }

        var peak = Math.Max(-low, high);
        if (high > low && (high - low) / smallestChange < 2.1 * MaxStored)
        {
            var refined = Refine(samples, anchor, smallestChange);
            foreach (var step in new[] { Rounded(refined, "G5"), Rounded(refined, "G10") })
            {
                var middle = anchor + step * Math.Round(((low + high) / 2 - anchor) / step);
                foreach (var baseline in new[] { 0, Rounded(middle, "G10") })
                {
                    if (Holds(samples, step, baseline, FloatRounding * peak))
                    {
                        return new Calibration(step, baseline);
                    }
                }
            }
        }

        var finest = Math.Max(FinestStepMicrovolts, peak / MaxStored);
        return new Calibration(Rounded(finest * 1.001, "G4"), 0);
    }

    /// <summary>
    /// Each round measures the step over a longer distance, which the round before made safe to count.
    /// </summary>
    private static double Refine(ReadOnlySpan<float> samples, double anchor, double step)
    {
        for (var reach = 16.0; reach <= 4 * MaxStored; reach *= 16)
        {
            var farthest = step;
            foreach (var sample in samples)
            {
                var distance = Math.Abs(sample - anchor);
                farthest = distance > farthest && distance <= reach * step ? distance : farthest;
            }

            step = farthest / Math.Round(farthest / step);
        }

        return step;
    }

    private static bool Holds(ReadOnlySpan<float> samples, double step, double baseline, double tolerance)
    {
        foreach (var sample in samples)
        {
            var steps = (sample - baseline) / step;
            if (Math.Abs(steps - Math.Round(steps)) * step > tolerance || Math.Abs(Math.Round(steps)) > MaxStored)
            {
                return false;
            }
        }

        return true;
    }

    private static double Rounded(double value, string format) =>
        double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
