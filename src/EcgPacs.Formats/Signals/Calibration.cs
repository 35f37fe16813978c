using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Formats;

/// <summary>How the stored numbers of a channel become microvolts: times a step, plus an offset.</summary>
internal sealed record Calibration
{
    /// <summary>No sample of 32 bits overflows a float, or its square a double, within this.</summary>
    private const double MaxMicrovolts = 1e12;

    public Calibration(double stepMicrovolts, double offsetMicrovolts, int? missingValue = null)
    {
        if (!(Math.Abs(stepMicrovolts) is > 0 and < MaxMicrovolts && Math.Abs(offsetMicrovolts) < MaxMicrovolts))
        {
            throw new InvalidDataException("The gain or the baseline of a lead is impossible.");
        }

        (StepMicrovolts, OffsetMicrovolts, MissingValue) = (stepMicrovolts, offsetMicrovolts, missingValue);
    }

    public double StepMicrovolts { get; }

    public double OffsetMicrovolts { get; }

    /// <summary>The stored number that means "no sample", and becomes NaN.</summary>
    public int? MissingValue { get; init; }

    public float ToMicrovolts(int stored) => (float)(stored * StepMicrovolts + OffsetMicrovolts);

    /// <summary>Converts the first stored number and each one a stride after it, until the output is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convert<T>(ReadOnlySpan<T> stored, int stride, Span<float> microvolts)
        where T : IBinaryInteger<T>
    {
        var (step, offset, missing) = (StepMicrovolts, OffsetMicrovolts, MissingValue ?? long.MaxValue);
        for (int index = 0, source = 0; index < microvolts.Length; index++, source += stride)
        {
            var value = long.CreateTruncating(stored[source]);
            microvolts[index] = value == missing ? float.NaN : (float)(value * step + offset);
        }
    }
}
