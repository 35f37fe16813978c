namespace EcgPacs.Signal;

/// <summary>
/// Continues a signal past its ends by reflection through the end points, which keeps level and slope.
/// </summary>
internal static class Edges
{
    /// <summary>A copy of <paramref name="count"/> samples from a start that may lie outside the signal.</summary>
    public static float[] Extend(ReadOnlySpan<float> samples, int start, int count)
    {
        var (extended, last) = (new float[count], samples.Length - 1);
        for (var index = 0; index < count; index++)
        {
            var at = start + index;
            extended[index] = at < 0 ? 2 * samples[0] - samples[Math.Min(-at, last)]
                : at > last ? 2 * samples[last] - samples[Math.Max(2 * last - at, 0)]
                : samples[at];
        }

        return extended;
    }

    /// <summary>The same samples as <see cref="Extend"/>, copied only if they reach outside the signal.</summary>
    public static ReadOnlySpan<float> Window(ReadOnlySpan<float> samples, int start, int count) =>
        start >= 0 && start + count <= samples.Length ? samples.Slice(start, count) : Extend(samples, start, count);
}
