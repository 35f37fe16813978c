using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Lagrange's cubic through four samples.</summary>
internal static class CubicInterpolation
{
    public const int Length = 4;

    /// <summary>The weights of the samples for a point this far (0 to 1) past the second of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Taps(double fraction, Span<float> taps)
    {
        var x = (float)fraction;
        taps[0] = -x * (x - 1) * (x - 2) / 6;
        taps[1] = (x + 1) * (x - 1) * (x - 2) / 2;
        taps[2] = -(x + 1) * x * (x - 2) / 2;
        taps[3] = (x + 1) * x * (x - 1) / 6;
    }
}
