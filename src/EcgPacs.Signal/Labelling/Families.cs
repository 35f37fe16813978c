using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Groups beats by shape in one pass through time, and aligns each to its family.</summary>
internal static class Families
{
    /// <summary>A beat is compared with this many families at most. Small ones are forgotten first.</summary>
    private const int MostRemembered = 12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Family> Group(List<FoundBeat> beats, int leadCount)
    {
        var (all, remembered) = (new List<Family>(), new List<Family>());
        var (padded, shape) = (new float[leadCount * Family.PaddedLength], new float[leadCount * FoundBeat.ShapeLength]);
        var (alike, noiseMargin, mostNoise) = (0.07f, 1f, 0.35f);
        foreach (var beat in beats)
        {
            beat.Read(padded, FoundBeat.ShapeCentre + Family.Slack);
            Family? best = null;
            var (bestMatch, bestCost) = (default(ShapeMatch), float.MaxValue);
            foreach (var family in remembered)
            {
                var match = family.Match(padded, beat.LeadWeights);
                var limit = Math.Min(mostNoise, alike + noiseMargin * match.NoiseDistance(beat.NoiseEnergy));

                // Of two families that fit, the larger is preferred, so that one shape does not split in two.
                var cost = match.Distance / limit - 0.1f * MathF.Log(family.Beats.Count);
                if (match.Distance < limit && cost < bestCost)
                {
                    (best, bestMatch, bestCost) = (family, match, cost);
                    if (match.Distance < limit / 2 && family == remembered[0])
                    {
                        break;
                    }
                }
            }

            if (best is null)
            {
                if (remembered.Count == MostRemembered)
                {
                    remembered.Remove(remembered.MinBy(family =>
                        Math.Pow(family.Beats.Count, 2) / (1 + beat.TimeSeconds - family.Beats[^1].TimeSeconds))!);
                }

                all.Add(best = new Family(leadCount));
                remembered.Add(best);
            }
            else
            {
                beat.Misfit = bestMatch.Distance;
            }

            best.Add(beat, bestMatch.Shift, shape);
            if (best.Beats.Count > remembered[0].Beats.Count)
            {
                remembered.Remove(best);
                remembered.Insert(0, best);
            }
        }

        return all;
    }
}
