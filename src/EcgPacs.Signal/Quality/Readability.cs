using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Judges where noise hides the beats of a lead, and where what was detected is no rhythm at all.</summary>
internal static class Readability
{
    /// <summary>In noise alone the peaks that pass for beats have about twice the power of the rest.</summary>
    private const float LeastPowerRatio = 2;

    /// <summary>A lead that shows no beats and is this quiet, in µV², is flat rather than noisy.</summary>
    private const float FlatPower = 25;

    private const int SmoothingBlocks = 5;

    /// <summary>The stretches in which a lead that is on shows no beats.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<LeadProblem> NoisyStretches(FilteredSegment segment, double endSeconds)
    {
        var problems = new List<LeadProblem>();
        var least = LeastPowerRatio;
        for (var lead = 0; lead < segment.LeadCount; lead++)
        {
            var hidden = new List<Stretch>();
            for (var block = 0; block < segment.BlockCount; block++)
            {
                var (low, high) = (segment.Channels[2 * lead].Clarity(block), segment.Channels[2 * lead + 1].Clarity(block));
                if (low > 0 && Math.Max(low * low, high * high) < least)
                {
                    Stretch.Extend(hidden, block, block + 1, 3);
                }
            }

            foreach (var stretch in hidden.FindAll(stretch => stretch.Length >= SmoothingBlocks))
            {
                var isQuiet = segment.PowerOf(lead, (stretch.Start + stretch.End) / 2).Noise < FlatPower;
                problems.Add(new LeadProblem(
                    lead,
                    isQuiet ? LeadProblemKind.Flat : LeadProblemKind.Noisy,
                    segment.SecondsAt(stretch.Start * Grid.BlockSamples),
                    Math.Min(endSeconds, segment.SecondsAt(stretch.End * Grid.BlockSamples))));
            }
        }

        return problems;
    }

    /// <summary>The beats that are part of a rhythm. The first after each break is marked as the start of a run.</summary>
    public static List<FoundBeat> ReadableBeats(FilteredSegment segment, double[] positions)
    {
        var clarity = new float[positions.Length];
        for (var index = 0; index < positions.Length; index++)
        {
            clarity[index] = BestClarity(segment, Grid.BlockAt(positions[index]));
        }

        var typical = Statistics.RunningQuantile(clarity, 10, 0.5);
        var (beats, least, isBroken) = (new List<FoundBeat>(), 2.2f, true);
        for (var index = 0; index < positions.Length; index++)
        {
            if (typical[index] < least || clarity[index] == 0)
            {
                isBroken = true;
                continue;
            }

            isBroken = isBroken || IsOffBetween(segment, positions[index - 1], positions[index]);
            beats.Add(new FoundBeat(segment, positions[index]) { StartsRun = isBroken });
            isBroken = false;
        }

        return beats;
    }

    private static bool IsOffBetween(FilteredSegment segment, double from, double to)
    {
        for (var block = Grid.BlockAt(from) + 1; block < Grid.BlockAt(to); block++)
        {
            if (BestClarity(segment, block) == 0)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float BestClarity(FilteredSegment segment, int block)
    {
        var best = 0f;
        foreach (var channel in segment.Channels)
        {
            best = Math.Max(best, channel.Clarity(block));
        }

        return best;
    }
}
