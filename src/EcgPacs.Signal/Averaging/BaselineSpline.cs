using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>The natural cubic spline through the isoelectric levels of one lead (Meyer and Keiser 1977).</summary>
internal sealed class BaselineSpline
{
    private readonly double[] times;
    private readonly float[] levels;
    private readonly float[] curvatures;

    /// <summary>Joins two or more knots: rising times in seconds, and levels in microvolts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BaselineSpline(double[] times, float[] levels)
    {
        (this.times, this.levels, curvatures) = (times, levels, new float[times.Length]);

        // The tridiagonal system for the second derivatives, by elimination and back substitution.
        var upper = new float[times.Length];
        for (var knot = 1; knot < times.Length - 1; knot++)
        {
            var (before, after) = (times[knot] - times[knot - 1], times[knot + 1] - times[knot]);
            var bend = (levels[knot + 1] - levels[knot]) / after - (levels[knot] - levels[knot - 1]) / before;
            var pivot = 2 * (before + after) - before * upper[knot - 1];
            upper[knot] = (float)(after / pivot);
            curvatures[knot] = (float)((6 * bend - before * curvatures[knot - 1]) / pivot);
        }

        for (var knot = times.Length - 2; knot > 0; knot--)
        {
            curvatures[knot] -= upper[knot] * curvatures[knot + 1];
        }
    }

    /// <summary>Subtracts the spline from evenly spaced samples near a knot. It is level outside its knots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Subtract(Span<float> samples, double startSeconds, double samplingRateHz, int nearKnot)
    {
        var knot = nearKnot;
        while (knot >= 0 && times[knot] > startSeconds)
        {
            knot--;
        }

        for (var done = 0; done < samples.Length; knot++)
        {
            var end = knot + 1 < times.Length
                ? (int)Math.Clamp(Math.Ceiling((times[knot + 1] - startSeconds) * samplingRateHz), done, samples.Length)
                : samples.Length;
            var sinceKnot = startSeconds + done / samplingRateHz - times[Math.Max(knot, 0)];
            SubtractCubic(samples[done..end], Piece(knot), (float)sinceKnot, (float)(1 / samplingRateHz));
            done = end;
        }
    }

    /// <summary>The coefficients after a knot, from the constant (X) to the cubic (W).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector4 Piece(int knot)
    {
        if (knot < 0 || knot == times.Length - 1)
        {
            return new Vector4(levels[Math.Max(knot, 0)], 0, 0, 0);
        }

        var (span, here, next) = ((float)(times[knot + 1] - times[knot]), curvatures[knot], curvatures[knot + 1]);
        var slope = (levels[knot + 1] - levels[knot]) / span - span * (2 * here + next) / 6;
        return new Vector4(levels[knot], slope, here / 2, (next - here) / (6 * span));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubtractCubic(Span<float> samples, Vector4 cubic, float start, float step)
    {
        var (a, b, c, d) = (Vector.Create(cubic.X), Vector.Create(cubic.Y), Vector.Create(cubic.Z), cubic.W);
        var (index, times) = (0, Vector.CreateSequence(start, step));
        for (; index <= samples.Length - Vector<float>.Count; index += Vector<float>.Count)
        {
            var t = times + Vector.Create(index * step);
            Vectors.Store(Vectors.Load(samples, index) - (a + t * (b + t * (c + t * d))), samples, index);
        }

        for (; index < samples.Length; index++)
        {
            var t = start + index * step;
            samples[index] -= cubic.X + t * (cubic.Y + t * (cubic.Z + t * d));
        }
    }
}
