using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Labels each family of beats as normal, ventricular or other, by its shape, width and timing.</summary>
internal sealed class ShapeLabeller
{
    /// <summary>A shape this far from the normal one is ventricular if nothing else speaks for or against it.</summary>
    private const double VentricularDistance = 0.46;

    /// <summary>
    /// The log odds of a ventricular beat for each share of an interval that it is early, or followed late.
    /// </summary>
    private const double OddsForEarliness = 7.5;

    private const double OddsForPause = 1.3;

    private const double MostEarliness = 0.2, MostPause = 0.3;

    /// <summary>The log odds for each unit of log breadth over the dominant beat's.</summary>
    private const double OddsForBreadth = 2;

    /// <summary>
    /// The log odds against a shape that never recurs, and against one that is seen only in heavy noise.
    /// </summary>
    private const double OddsAgainstLone = 0.3, OddsAgainstInNoise = 2.5;

    /// <summary>Noise explains up to this many times the distance that is expected of it.</summary>
    private const double NoiseMargin = 2;

    /// <summary>
    /// A beat this near a normal shape, after allowing for noise up to the second distance, is normal.
    /// </summary>
    private const double NormalDistance = 0.15, FarthestNormalDistance = 0.4;

    /// <summary>A shape further than this from the dominant one is no change of posture, however it comes.</summary>
    private const double FarthestPostureDistance = 0.6;

    /// <summary>A normal family is no broader than this times the dominant, and no earlier than this share.</summary>
    private const double BroadestNormal = 1.2, EarliestNormal = 0.93;

    private readonly List<FoundBeat> beats;
    private readonly Dictionary<FoundBeat, int> places = [];
    private readonly List<Family> normal = [];
    private Intervals intervals;

    private ShapeLabeller(List<FoundBeat> beats)
    {
        this.beats = beats;
        intervals = new Intervals(beats, _ => false);
        foreach (var beat in beats)
        {
            places[beat] = places.Count;
        }
    }

    public static void Label(List<FoundBeat> beats, List<Family> families) => new ShapeLabeller(beats).Label(families);

    private void Label(List<Family> families)
    {
        var dominant = Dominant(families);
        Accept(dominant);
        families.Sort((left, right) => right.Beats.Count.CompareTo(left.Beats.Count));
        foreach (var family in families.Where(family => family != dominant && IsAnotherNormal(family, dominant)))
        {
            Accept(family);
        }

        intervals = new Intervals(beats, beat => beat.Family!.IsNormal);
        foreach (var family in families.Where(family => !family.IsNormal))
        {
            LabelUnlike(family, dominant);
        }
    }

    /// <summary>The commonest shape, unless it is the early and wide one of a bigeminy or of a tachycardia.</summary>
    private Family Dominant(List<Family> families)
    {
        var largest = families.MaxBy(family => family.Beats.Count)!;
        var weights = largest.MeanWeights();
        return families.Where(family => 5 * family.Beats.Count >= largest.Beats.Count).MaxBy(family =>
            family.Beats.Count * Math.Pow(Math.Min(1, Typical(family, intervals.Timing)), 4)
                / Shape.Breadth(family.Mean, weights))!;
    }

    private void Accept(Family family)
    {
        family.IsNormal = true;
        normal.Add(family);
    }

    /// <summary>
    /// A change of posture or of an electrode gives a new shape that comes in runs, on time and no wider.
    /// </summary>
    private bool IsAnotherNormal(Family family, Family dominant)
    {
        if (family.Beats.Count < 5 || Typical(family, intervals.Timing) < EarliestNormal)
        {
            return false;
        }

        var (distance, breadth) = Compare(family, Nearest(family), dominant);
        var comesInRuns = RunShare(family) > 0.6 && EntryTiming(family) > 0.85;
        return breadth < BroadestNormal && distance < (comesInRuns ? FarthestPostureDistance : 0.8 * NormalDistance);
    }

    private void LabelUnlike(Family family, Family dominant)
    {
        var nearest = Nearest(family);
        var (distance, breadth) = Compare(family, nearest, dominant);
        var (timing, pause, count) = (EntryTiming(family), Typical(family, intervals.Pause), family.Beats.Count);

        // A shape that starts on time and lasts is conducted with a block: not ectopic, but not fit to average.
        var isLastingBlock = count >= 20 && RunShare(family) > 0.9 && timing > 0.9;
        var shareInNoise = (double)family.Beats.Count(beat => beat.IsInNoise) / count;
        var padded = Shape.Pad(family.Mean);
        foreach (var beat in family.Beats)
        {
            beat.ReadShape(padded);
            var match = Shape.Match(padded, nearest.Mean, beat.LeadWeights);
            var noise = NoiseMargin * match.NoiseDistance(beat);
            var earliness = Math.Clamp(1 - (timing + intervals.Timing(places[beat])) / 2, 0, MostEarliness);
            var lateness = Math.Clamp((pause + intervals.Pause(places[beat])) / 2 - 1, 0, MostPause);
            var ventricularOdds = Math.Log(Math.Max(0.01, distance - noise / Math.Sqrt(count)) / VentricularDistance)
                + OddsForEarliness * earliness + OddsForPause * lateness + OddsForBreadth * Math.Log(breadth)
                - OddsAgainstLone / count - (beat.IsInNoise ? OddsAgainstInNoise * shareInNoise : 0);
            if (ventricularOdds > 0 && !isLastingBlock && !beat.IsCut)
            {
                beat.Label = BeatLabel.Ventricular;
            }
            else if (match.Distance < Math.Min(FarthestNormalDistance, NormalDistance + noise))
            {
                beat.Join(nearest, match);
            }
            else
            {
                beat.Label = BeatLabel.Other;
            }
        }
    }

    private Family Nearest(Family family)
    {
        var (shape, weights) = (Shape.Pad(family.Mean), family.MeanWeights());
        return normal.MinBy(other => Shape.Match(shape, other.Mean, weights).Distance)!;
    }

    private static (double Distance, double Breadth) Compare(Family family, Family nearest, Family dominant)
    {
        var weights = family.MeanWeights();
        return (
            Shape.Match(Shape.Pad(family.Mean), nearest.Mean, weights).Distance,
            Shape.Breadth(family.Mean, weights) / Shape.Breadth(dominant.Mean, weights));
    }

    private bool FollowsOwn(FoundBeat beat) => places[beat] > 0 && beats[places[beat] - 1].Family == beat.Family;

    /// <summary>The share of a family's beats that follow one of their own.</summary>
    private double RunShare(Family family) => (double)family.Beats.Count(FollowsOwn) / family.Beats.Count;

    /// <summary>The usual timing of those beats of a family that start a run or stand alone.</summary>
    private double EntryTiming(Family family) =>
        Statistics.Median(
            family.Beats.Where(beat => !FollowsOwn(beat)).Select(beat => (double)intervals.Timing(places[beat])));

    private double Typical(Family family, Func<int, float> measure) =>
        Statistics.Median(family.Beats.Select(beat => (double)measure(places[beat])));
}
