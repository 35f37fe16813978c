using System.Runtime.InteropServices;

namespace EcgPacs.Formats;

/// <summary>
/// Turns missing samples into gaps, bridges and flat stretches, because a recording is finite throughout.
/// </summary>
internal static class MissingSamples
{
    /// <summary>A shorter loss is bridged with a straight line: it cannot hide a whole QRS complex.</summary>
    public const double MinGapSeconds = 0.05;

    /// <summary>The parts of a strip between the stretches in which every lead is missing.</summary>
    public static IEnumerable<Strip> SplitAtGaps(Strip strip, double rateHz)
    {
        var start = 0;
        foreach (var (first, end) in SharedRuns(strip.Leads, _ => float.NaN))
        {
            if (end - first >= MinGapSeconds * rateHz || end == strip.Length)
            {
                if (first > start)
                {
                    yield return strip.Slice(start, first, rateHz);
                }

                start = end;
            }
        }

        if (start < strip.Length)
        {
            yield return strip.Slice(start, strip.Length, rateHz);
        }
    }

    /// <summary>Bridges short losses and holds the level through long ones. Gives the number of samples held.</summary>
    public static int Fill(Memory<float> lead, double rateHz)
    {
        var held = 0;
        foreach (var (first, end) in SharedRuns([lead], _ => float.NaN))
        {
            var samples = lead.Span;
            var after = end < samples.Length ? samples[end] : first > 0 ? samples[first - 1] : 0;
            var before = first > 0 ? samples[first - 1] : after;
            var isShort = end - first < MinGapSeconds * rateHz;
            for (var index = first; index < end; index++)
            {
                samples[index] = isShort ? float.Lerp(before, after, (index - first + 1f) / (end - first + 1)) : before;
            }

            held += isShort ? 0 : end - first;
        }

        return held;
    }

    /// <summary>Marks as missing the runs, of a least length, in which every lead holds its value of padding.</summary>
    public static void MarkSharedRuns(
        IReadOnlyList<Memory<float>> leads,
        Func<int, float> paddingOfLead,
        double minLength)
    {
        foreach (var (first, end) in SharedRuns(leads, paddingOfLead).Where(run => run.End - run.First >= minLength))
        {
            foreach (var lead in leads)
            {
                lead.Span[first..end].Fill(float.NaN);
            }
        }
    }

    private static IEnumerable<(int First, int End)> SharedRuns(
        IReadOnlyList<Memory<float>> leads, Func<int, float> valueOfLead)
    {
        // Bits are compared: that finds NaN, and it is vectorised.
        var values = leads.Select((_, lead) => BitConverter.SingleToInt32Bits(valueOfLead(lead))).ToArray();
        for (var from = 0; Bits(leads[0])[from..].IndexOf(values[0]) is >= 0 and var distance;)
        {
            var (first, end) = (from + distance, from + distance);
            while (end < leads[0].Length && AllHold(leads, values, end))
            {
                end++;
            }

            if (end > first)
            {
                yield return (first, end);
            }

            from = Math.Max(end, first + 1);
        }
    }

    private static bool AllHold(IReadOnlyList<Memory<float>> leads, int[] values, int index)
    {
        for (var lead = 0; lead < values.Length; lead++)
        {
            if (Bits(leads[lead])[index] != values[lead])
            {
                return false;
            }
        }

        return true;
    }

    private static Span<int> Bits(Memory<float> lead) => MemoryMarshal.Cast<float, int>(lead.Span);
}
