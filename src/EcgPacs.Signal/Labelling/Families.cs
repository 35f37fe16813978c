using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Groups beats by shape in one pass through time, and aligns each to its family.</summary>
internal sealed class Families
{
    /// <summary>A beat is compared with this many families at most. Small and old ones are forgotten first.</summary>
    private const int MostRemembered = 12;

    /// <summary>A beat joins a family within this distance plus what noise explains, up to a limit.</summary>
    private const float JoiningDistance = 0.05f, FarthestJoiningDistance = 0.35f;

    private readonly List<Family> all = [];

    /// <summary>The families that a beat is compared with, the largest first.</summary>
    private readonly List<Family> remembered = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Family> Group(List<FoundBeat> beats, int leadCount)
    {
        var families = new Families();
        var (padded, shape) = (new float[leadCount * Shape.PaddedLength], new float[leadCount * Shape.Length]);
        foreach (var beat in beats)
        {
            beat.ReadShape(padded);
            var (nearest, match) = families.Nearest(beat, padded);
            var family = nearest ?? families.Found(beat);
            beat.Join(family, match);
            beat.ReadShape(shape);
            family.Add(beat, shape);
            if (family.Beats.Count > families.remembered[0].Beats.Count)
            {
                families.remembered.Remove(family);
                families.remembered.Insert(0, family);
            }
        }

        return families.all;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Family? Family, ShapeMatch Match) Nearest(FoundBeat beat, float[] padded)
    {
        (Family? Family, ShapeMatch Match, float Cost) best = (null, default, float.MaxValue);
        foreach (var family in remembered)
        {
            var match = Shape.Match(padded, family.Recent, beat.LeadWeights);
            var share = match.Distance / Math.Min(FarthestJoiningDistance, JoiningDistance + match.NoiseDistance(beat));
            if (share < 0.5f && family == remembered[0])
            {
                return (family, match);
            }

            // Of two families that fit, the larger is preferred, so that one shape does not split in two.
            var cost = share - 0.1f * MathF.Log(family.Beats.Count);
            best = share < 1 && cost < best.Cost ? (family, match, cost) : best;
        }

        return (best.Family, best.Match);
    }

    private Family Found(FoundBeat first)
    {
        if (remembered.Count == MostRemembered)
        {
            remembered.Remove(remembered.MinBy(family =>
                Math.Pow(family.Beats.Count, 2) / (1 + first.TimeSeconds - family.Beats[^1].TimeSeconds))!);
        }

        all.Add(new Family(first.LeadWeights.Length));
        remembered.Add(all[^1]);
        return all[^1];
    }
}
