namespace EcgPacs.Signal;

/// <summary>The places from a start up to, but without, an end.</summary>
internal sealed record Stretch(int Start, int End)
{
    public int Length => End - Start;

    /// <summary>
    /// Appends a later stretch to a list, or joins it to the last if the gap is no longer than allowed.
    /// </summary>
    public static void Extend(List<Stretch> stretches, int start, int end, double longestGap)
    {
        if (stretches.Count > 0 && start - stretches[^1].End <= longestGap)
        {
            stretches[^1] = stretches[^1] with { End = end };
        }
        else
        {
            stretches.Add(new Stretch(start, end));
        }
    }
}
