using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EcgPacs.Signal;

/// <summary>
/// The vectorised loops that the rest is built on. They are small and compiled optimised at once, so the first
/// study of a process is not slowed by the compiler's warm-up.
/// </summary>
internal static class Vectors
{
    private static int Width => Vector<float>.Count;

    /// <summary>The sum of products of <paramref name="left"/> and the start of <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        right = right[..left.Length];
        var (sums, index) = (Vector<float>.Zero, 0);
        for (; index <= left.Length - Width; index += Width)
        {
            sums += Load(left, index) * Load(right, index);
        }

        var sum = Vector.Sum(sums);
        for (; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return sum;
    }

    /// <summary>The mean of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Mean(ReadOnlySpan<float> values)
    {
        var (sums, index) = (Vector<float>.Zero, 0);
        for (; index <= values.Length - Width; index += Width)
        {
            sums += Load(values, index);
        }

        var sum = Vector.Sum(sums);
        for (; index < values.Length; index++)
        {
            sum += values[index];
        }

        return sum / values.Length;
    }

    /// <summary>The least and the greatest of one or more finite values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (float Min, float Max) Range(ReadOnlySpan<float> values)
    {
        var (min, max, index) = (values[0], values[0], 0);
        if (values.Length >= 2 * Vector128<float>.Count)
        {
            ref var start = ref MemoryMarshal.GetReference(values);
            var (lows, highs) = (Vector128.Create(min), Vector128.Create(max));
            for (; index <= values.Length - 2 * Vector128<float>.Count; index += 2 * Vector128<float>.Count)
            {
                var first = Vector128.LoadUnsafe(ref start, (nuint)index);
                var second = Vector128.LoadUnsafe(ref start, (nuint)(index + Vector128<float>.Count));
                lows = Vector128.MinNative(lows, Vector128.MinNative(first, second));
                highs = Vector128.MaxNative(highs, Vector128.MaxNative(first, second));
            }

            min = float.MinNative(float.MinNative(lows[0], lows[1]), float.MinNative(lows[2], lows[3]));
            max = float.MaxNative(float.MaxNative(highs[0], highs[1]), float.MaxNative(highs[2], highs[3]));
        }

        for (; index < values.Length; index++)
        {
            (min, max) = (float.MinNative(min, values[index]), float.MaxNative(max, values[index]));
        }

        return (min, max);
    }

    /// <summary>How many of the values are below a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountBelow(ReadOnlySpan<float> values, float limit)
    {
        var (counts, index) = (Vector<int>.Zero, 0);
        for (; index <= values.Length - Width; index += Width)
        {
            counts -= Vector.LessThan(Load(values, index), new Vector<float>(limit));
        }

        var count = Vector.Sum(counts);
        for (; index < values.Length; index++)
        {
            count += values[index] < limit ? 1 : 0;
        }

        return count;
    }

    /// <summary>Sets each target to <c>keep × target + gain × source</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(Span<float> target, float keep, ReadOnlySpan<float> source, float gain)
    {
        source = source[..target.Length];
        var index = 0;
        for (; index <= target.Length - Width; index += Width)
        {
            Store(Load(target, index) * keep + Load(source, index) * gain, target, index);
        }

        for (; index < target.Length; index++)
        {
            target[index] = target[index] * keep + source[index] * gain;
        }
    }

    /// <summary>Adds <c>gain × source²</c> to each target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquares(Span<float> target, ReadOnlySpan<float> source, float gain)
    {
        source = source[..target.Length];
        var index = 0;
        for (; index <= target.Length - Width; index += Width)
        {
            var values = Load(source, index);
            Store(Load(target, index) + values * values * gain, target, index);
        }

        for (; index < target.Length; index++)
        {
            target[index] += source[index] * source[index] * gain;
        }
    }

    /// <summary>Replaces each value by its square root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Root(Span<float> values)
    {
        var index = 0;
        for (; index <= values.Length - Width; index += Width)
        {
            Store(Vector.SquareRoot(Load(values, index)), values, index);
        }

        for (; index < values.Length; index++)
        {
            values[index] = MathF.Sqrt(values[index]);
        }
    }

    /// <summary>Sets <c>output[n]</c> to the sum of <c>taps[k] × input[n + k]</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Correlate(ReadOnlySpan<float> input, ReadOnlySpan<float> taps, Span<float> output)
    {
        input = input[..(output.Length + taps.Length - 1)];
        var index = 0;
        for (; index <= output.Length - 4 * Width; index += 4 * Width)
        {
            // Four independent sums hide the latency of each addition.
            Vector<float> first = default, second = default, third = default, fourth = default;
            for (var tap = 0; tap < taps.Length; tap++)
            {
                var gain = new Vector<float>(taps[tap]);
                first = Vector.MultiplyAddEstimate(Load(input, index + tap), gain, first);
                second = Vector.MultiplyAddEstimate(Load(input, index + tap + Width), gain, second);
                third = Vector.MultiplyAddEstimate(Load(input, index + tap + 2 * Width), gain, third);
                fourth = Vector.MultiplyAddEstimate(Load(input, index + tap + 3 * Width), gain, fourth);
            }

            Store(first, output, index);
            Store(second, output, index + Width);
            Store(third, output, index + 2 * Width);
            Store(fourth, output, index + 3 * Width);
        }

        for (; index < output.Length && output.Length >= Width; index += Width)
        {
            // The last vector overlaps the one before, which saves a scalar tail.
            var (start, sum) = (Math.Min(index, output.Length - Width), Vector<float>.Zero);
            for (var tap = 0; tap < taps.Length; tap++)
            {
                sum = Vector.MultiplyAddEstimate(Load(input, start + tap), new Vector<float>(taps[tap]), sum);
            }

            Store(sum, output, start);
        }

        for (; index < output.Length; index++)
        {
            output[index] = Dot(taps, input[index..]);
        }
    }

    /// <summary>The sums of the lanes of four vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector4 Sums(Vector<float> first, Vector<float> second, Vector<float> third, Vector<float> fourth)
    {
        if (!Avx.IsSupported || Width != Vector256<float>.Count)
        {
            return new Vector4(Vector.Sum(first), Vector.Sum(second), Vector.Sum(third), Vector.Sum(fourth));
        }

        var halves = Avx.HorizontalAdd(
            Avx.HorizontalAdd(first.AsVector256(), second.AsVector256()),
            Avx.HorizontalAdd(third.AsVector256(), fourth.AsVector256()));
        return (halves.GetLower() + halves.GetUpper()).AsVector4();
    }

    /// <summary>Reads a vector with no bounds check: the caller has made sure that it fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Load(ReadOnlySpan<float> values, int index) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);

    /// <summary>Writes a vector with no bounds check: the caller has made sure that it fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector<float> vector, Span<float> values, int index) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);
}
