using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// Numbers the families as a reader sees them: beats of like shape with one label. The labeller's own are finer, since
/// an ectopic beat looks different on the T wave of a faster heart.
/// </summary>
internal static class FamilyNumbers
{
    /// <summary>Ectopic families whose mean shapes are this near each other are one.</summary>
    private const float AlikeDistance = 0.2f;

    /// <summary>Noise can make hundreds of families, so each is compared with the largest few.</summary>
    private const int MostCompared = 12;

    /// <summary>The largest family gets 1.</summary>
    public static void Give(List<FoundBeat> beats)
    {
        var founders = new List<FoundBeat>();
        foreach (var members in Groups(beats).OrderByDescending(members => members.Count))
        {
            var first = members[0];
            var alike = first.Label is BeatLabel.Ventricular or BeatLabel.Supraventricular
                ? founders.Where(founder => founder.Label == first.Label).Take(MostCompared)
                    .FirstOrDefault(founder => AreAlike(founder.Family!, first.Family!))
                : null;
            if (alike is null)
            {
                founders.Add(first);
            }

            var number = alike?.FamilyNumber ?? founders.Count;
            members.ForEach(beat => beat.FamilyNumber = number);
        }
    }

    private static IEnumerable<List<FoundBeat>> Groups(List<FoundBeat> beats) => beats
        .Where(beat => beat.Family is not null)
        .GroupBy(beat => beat.Family)
        .SelectMany(family => family.GroupBy(beat => (int)beat.Label))
        .Select(members => members.ToList());

    private static bool AreAlike(Family one, Family other) =>
        Shape.Match(Shape.Pad(other.Mean), one.Mean, other.MeanWeights()).Distance <= AlikeDistance;
}
