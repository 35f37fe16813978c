using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>
/// Changes the sampling rate by windowed-sinc interpolation, with no delay: output n is the signal at n / the new
/// rate. It keeps up to 0.35 of the lower rate, and stops what lies above 0.55 of it by 60 dB.
/// </summary>
public sealed class Resampler
{
    /// <summary>Kernels for each output period: their spacing shifts an output by 1/2000 of a period at most.</summary>
    private const int PhasesPerOutput = 1024;

    private readonly double step;
    private readonly int reach;
    private readonly float[][] kernels;

    /// <summary>Creates a resampler between two rates in Hz, both above 0.</summary>
    public Resampler(double fromHz, double toHz)
        : this(fromHz, toHz, 0.45 * Math.Min(fromHz, toHz), 0.2 * Math.Min(fromHz, toHz), attenuationDb: 62)
    {
    }

    internal Resampler(double fromHz, double toHz, double cutoffHz, double transitionHz, double attenuationDb)
    {
        if (!(double.IsFinite(fromHz + toHz) && fromHz > 0 && toHz > 0))
        {
            throw new ArgumentException("Sampling rates must be above 0.");
        }

        step = fromHz / toHz;
        reach = KaiserWindow.Reach(attenuationDb, transitionHz / fromHz);
        var phases = double.IsInteger(step) ? 1 : (int)Math.Ceiling(PhasesPerOutput / Math.Max(1, step));
        kernels = new float[phases][];
        for (var phase = 0; phase < phases; phase++)
        {
            kernels[phase] = Kernel((double)phase / phases, cutoffHz / fromHz, attenuationDb);
        }
    }

    /// <summary>The samples at the new rate, from the time of the first up to that of the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Apply(ReadOnlySpan<float> samples)
    {
        var output = GC.AllocateUninitializedArray<float>(
            samples.IsEmpty ? 0 : (int)((samples.Length - 1) / step + 1e-9) + 1);
        var (phases, length) = (kernels.Length, kernels[0].Length);
        for (var index = 0; index < output.Length; index++)
        {
            var position = index * step + 0.5 / phases;
            var whole = double.ConvertToIntegerNative<int>(position);
            var kernel = kernels[double.ConvertToIntegerNative<int>((position - whole) * phases)];
            var start = whole - reach;
            var window = start >= 0 && start + length <= samples.Length
                ? samples.Slice(start, length)
                : Edges.Extend(samples, start, length);
            Vector<float> even = default, odd = default;
            for (var tap = 0; tap < length; tap += 2 * Vector<float>.Count)
            {
                var next = tap + Vector<float>.Count;
                even = Vector.MultiplyAddEstimate(Vectors.Load(window, tap), Vectors.Load(kernel, tap), even);
                odd = Vector.MultiplyAddEstimate(Vectors.Load(window, next), Vectors.Load(kernel, next), odd);
            }

            output[index] = Vector.Sum(even + odd);
        }

        return output;
    }

    /// <summary>The taps for an output this far past a sample, padded with zeros to whole pairs of vectors.</summary>
    private float[] Kernel(double fraction, double cutoff, double attenuationDb)
    {
        var pair = 2 * Vector<float>.Count;
        var (taps, sum) = (new double[(2 * reach + pair) / pair * pair], 0.0);
        for (var tap = 0; tap <= 2 * reach; tap++)
        {
            var offset = tap - reach - fraction;
            sum += taps[tap] = KaiserWindow.IdealLowPass(offset, cutoff) * KaiserWindow.At(offset / reach, attenuationDb);
        }

        return Array.ConvertAll(taps, tap => (float)(tap / sum));
    }
}
