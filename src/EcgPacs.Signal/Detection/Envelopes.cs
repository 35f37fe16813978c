using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Measures of how much happens in each frame of a signal on the <see cref="Grid"/>.</summary>
internal static class Envelopes
{
    /// <summary>The RMS under a window of about 100 ms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] RootMeanSquare(ReadOnlySpan<float> samples)
    {
        const float Outer = 1f / (6 * Grid.FrameSamples);
        var envelope = GC.AllocateUninitializedArray<float>(Grid.FrameCount(samples.Length));
        var energies = ArrayPool<float>.Shared.Rent(envelope.Length + 3);
        energies[0] = energies[1] = energies[envelope.Length + 1] = energies[envelope.Length + 2] = 0;
        for (var frame = 0; frame < samples.Length / Grid.FrameSamples; frame++)
        {
            energies[frame + 2] =
                Vector4.Create(samples.Slice(frame * Grid.FrameSamples, Grid.FrameSamples)).LengthSquared();
        }

        Vectors.Correlate(energies, [Outer, 2 * Outer, 2 * Outer, Outer], envelope);
        ArrayPool<float>.Shared.Return(energies);
        Vectors.Root(envelope);
        return envelope;
    }

    /// <summary>
    /// How far the signal stands from its level 100 ms to either side. A smooth ventricular complex, which has next to
    /// nothing above 5 Hz, is as tall in this as a normal one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Prominence(ReadOnlySpan<float> samples)
    {
        const int Reach = 3;
        var envelope = new float[Grid.FrameCount(samples.Length)];
        var sums = ArrayPool<float>.Shared.Rent(envelope.Length);
        var whole = samples.Length / Grid.FrameSamples;
        for (var frame = 0; frame < whole; frame++)
        {
            sums[frame] = Vector4.Sum(Vector4.Create(samples.Slice(frame * Grid.FrameSamples, Grid.FrameSamples)));
        }

        for (var frame = Reach; frame < whole - Reach; frame++)
        {
            envelope[frame] =
                Math.Abs(sums[frame] - (sums[frame - Reach] + sums[frame + Reach]) / 2) / Grid.FrameSamples;
        }

        ArrayPool<float>.Shared.Return(sums);
        return envelope;
    }

    /// <summary>The largest magnitude in each frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Crests(ReadOnlySpan<float> samples)
    {
        var crests = new float[Grid.FrameCount(samples.Length)];
        for (var index = 0; index < samples.Length; index++)
        {
            ref var crest = ref crests[index / Grid.FrameSamples];
            crest = float.MaxNative(crest, Math.Abs(samples[index]));
        }

        return crests;
    }
}
