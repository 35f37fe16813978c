using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Labels each family of beats as normal, ventricular or other, by its shape, width and timing.</summary>
internal sealed class ShapeLabeller
{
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
            family.Beats.Count * Math.Pow(Math.Min(1, Typical(family, intervals.Timing)), 4) / family.Breadth(weights))!;
    }

    private void Accept(Family family)
    {
        family.IsNormal = true;
        normal.Add(family);
    }

    /// <summary>A change of posture or of an electrode gives a new shape that comes in runs, on time and no wider.</summary>
    private bool IsAnotherNormal(Family family, Family dominant)
    {
        if (family.Beats.Count < 5 || Typical(family, intervals.Timing) < 0.93f)
        {
            return false;
        }

        var (distance, breadth) = Compare(family, Nearest(family), dominant);
        return (distance < 0.12f && breadth < 1.15f)
            || (RunShare(family) > 0.6f && breadth < 1.2f && EntryTiming(family) > 0.85);
    }

    private void LabelUnlike(Family family, Family dominant)
    {
        var nearest = Nearest(family);
        var (distance, breadth) = Compare(family, nearest, dominant);
        var (timing, pause) = (EntryTiming(family), Typical(family, intervals.Pause));
        var padded = new float[family.Mean.Length / FoundBeat.ShapeLength * Family.PaddedLength];
        foreach (var beat in family.Beats)
        {
            beat.Read(padded, FoundBeat.ShapeCentre + Family.Slack);
            var match = nearest.MatchMean(padded, beat.LeadWeights);
            var noise = match.NoiseDistance(beat.NoiseEnergy);
            var (ownTiming, ownPause) = (intervals.Timing(places[beat]), intervals.Pause(places[beat]));
            var early = Math.Clamp(1 - (timing + ownTiming) / 2, 0, 0.25f);
            var score = Math.Log(Math.Max(0.01, distance - 1f * noise / Math.Sqrt(family.Beats.Count)) / 0.4f)
                + 5f * early + 2f * Math.Log(breadth)
                + 1f * Math.Clamp((pause + ownPause) / 2 - 1, 0, 0.3);
            var isLastingBlock = family.Beats.Count >= 20 && RunShare(family) > 0.9 && timing > 0.9;
            if (score > 0 && !isLastingBlock)
            {
                beat.Label = BeatLabel.Ventricular;
            }
            else if (match.Distance < Math.Min(0.4f, 0.15f + 2 * noise))
            {
                beat.Position = Math.Clamp(beat.Position + match.Shift, 0, beat.Segment.SampleCount - 1);
                (beat.Family, beat.Misfit) = (nearest, match.Distance);
            }
            else
            {
                beat.Label = BeatLabel.Other;
            }
        }
    }

    private Family Nearest(Family family)
    {
        var (shape, weights) = (family.PaddedMean(), family.MeanWeights());
        return normal.MinBy(other => other.MatchMean(shape, weights).Distance)!;
    }

    private static (double Distance, double Breadth) Compare(Family family, Family nearest, Family dominant)
    {
        var weights = family.MeanWeights();
        return (
            nearest.MatchMean(family.PaddedMean(), weights).Distance,
            family.Breadth(weights) / dominant.Breadth(weights));
    }

    private bool FollowsOwn(FoundBeat beat) => places[beat] > 0 && beats[places[beat] - 1].Family == beat.Family;

    /// <summary>The share of a family's beats that follow one of their own.</summary>
    private double RunShare(Family family) => (double)family.Beats.Count(FollowsOwn) / family.Beats.Count;

    /// <summary>The usual timing of those beats of a family that start a run or stand alone.</summary>
    private double EntryTiming(Family family) =>
        Statistics.Median(family.Beats.Where(beat => !FollowsOwn(beat)).Select(beat => (double)intervals.Timing(places[beat])));

    private double Typical(Family family, Func<int, float> measure) =>
        Statistics.Median(family.Beats.Select(beat => (double)measure(places[beat])));
}
