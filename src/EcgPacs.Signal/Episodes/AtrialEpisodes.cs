using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// Finds what the atria do: fibrillation, tachycardia and block. Fast fibrillation is nearly regular at times, so each
/// finder sees only parts of it. An episode is therefore followed for as long as its rate lasts, lest the rest of it
/// be taken for effort.
/// </summary>
internal sealed class AtrialEpisodes
{
    /// <summary>A shorter supraventricular run is counted with the ectopic beats, and is no episode.</summary>
    public const int FewestTachycardiaBeats = 6;

    /// <summary>Fibrillation lasts if it is there within this time of the first beat, and holds most beats.</summary>
    public const double OpeningSeconds = 30;

    /// <summary>The rate of an episode is that of its outer beats, and is compared with that of the next few.</summary>
    private const int OwnIntervals = 30, NextIntervals = 9;

    /// <summary>
    /// Fibrillation goes on while the rate stays within this share, and the beats surprise this much.
    /// </summary>
    private const double SameRateShare = 0.14, LeastSurprise = 0.009;

    /// <summary>A tachycardia whose median surprise is above this is fibrillation.</summary>
    private const double IrregularSurprise = 0.016;

    /// <summary>A return to sinus rhythm lengthens the interval by this factor.</summary>
    private const double ConversionStep = 1.25;

    private const int FewestIrregularBeats = 16, TouchingBeats = 6;

    private readonly List<FoundBeat> beats;
    private readonly float[] surprises;

    /// <summary>Finds the episodes, and marks their beats.</summary>
    public AtrialEpisodes(List<FoundBeat> beats)
    {
        this.beats = beats;
        surprises = Surprise.Of(beats);
        Fibrillation = AtrialFibrillation.Find(beats, surprises);
        IsFibrillationLasting = Fibrillation.Count > 0
            && beats[Fibrillation[0].Start].TimeSeconds - beats[0].TimeSeconds <= OpeningSeconds
            && 2 * Fibrillation.Sum(episode => episode.Length) > beats.Count;
        MarkFibrillation();
        Blocks = new AvBlocks(beats).Mark();
        Tachycardia = new Tachycardias(beats).Label().FindAll(run => run.Length >= FewestTachycardiaBeats);

        Fibrillation = Joined([.. Fibrillation.Concat(Tachycardia.Where(IsIrregular)).Select(Followed)]);
        var touching = Tachycardia.FindAll(IsPartOfFibrillation);
        Fibrillation = Joined([.. Fibrillation, .. touching]);
        Tachycardia.RemoveAll(touching.Contains);
        Blocks.RemoveAll(block => Fibrillation.Exists(episode => Touch(episode, block, 0)));
        MarkFibrillation();
        Hide(IsFibrillationLasting ? Conversions() : Fibrillation.Select(WithEdges));
    }

    /// <summary>The places of the beats of each episode.</summary>
    public List<Stretch> Fibrillation { get; }

    public List<Stretch> Tachycardia { get; }

    public List<Stretch> Blocks { get; }

    /// <summary>Whether fibrillation is the patient's rhythm, so that its rate is the only one there is.</summary>
    public bool IsFibrillationLasting { get; }

    private void MarkFibrillation()
    {
        foreach (var beat in Fibrillation.SelectMany(episode => beats[episode.Start..episode.End]))
        {
            beat.IsInFibrillation = true;
            beat.HidesSinusRate |= !IsFibrillationLasting;
            beat.Label = beat.HasNormalShape ? BeatLabel.Normal : beat.Label;
        }
    }

    private void Hide(IEnumerable<Stretch> stretches)
    {
        foreach (var beat in stretches.SelectMany(stretch => beats[stretch.Start..stretch.End]))
        {
            beat.HidesSinusRate = true;
        }
    }

    /// <summary>Where new fibrillation starts and ends is sure only to a few beats.</summary>
    private Stretch WithEdges(Stretch episode) =>
        new(Math.Max(0, episode.Start - TouchingBeats), Math.Min(beats.Count, episode.End + TouchingBeats));

    /// <summary>The breaks in lasting fibrillation that start with a step in the rate.</summary>
    private IEnumerable<Stretch> Conversions() => Fibrillation
        .Select((episode, index) =>
            new Stretch(episode.End, Fibrillation.ElementAtOrDefault(index + 1)?.Start ?? beats.Count))
        .Where(gap => gap.Length >= OwnIntervals && beats[gap.Start].Segment == beats[gap.Start - 1].Segment)
        .Where(gap => MedianInterval(gap with { End = gap.Start + OwnIntervals })
            > ConversionStep * MedianInterval(new Stretch(gap.Start - OwnIntervals, gap.Start)));

    private bool IsIrregular(Stretch run) =>
        run.Length >= FewestIrregularBeats && MedianSurprise(run.Start, run.End) > IrregularSurprise
        && !Randomness.Glides(beats[run.Start..run.End]);

    /// <summary>A long regular tachycardia that only ends in fibrillation stays an episode of its own.</summary>
    private bool IsPartOfFibrillation(Stretch run) => Fibrillation.Exists(episode =>
        Touch(episode, run, -1)
            || (Touch(episode, run, TouchingBeats) && run.Length < Math.Max(episode.Length, OwnIntervals)));

    private static bool Touch(Stretch one, Stretch other, int beatsApart) =>
        one.Start - other.End <= beatsApart && other.Start - one.End <= beatsApart;

    /// <summary>
    /// An episode of fibrillation with the beats before and after it that are as fast, and not steady.
    /// </summary>
    private Stretch Followed(Stretch episode)
    {
        var (start, end) = episode;
        while (end < beats.Count && beats[end].Segment == beats[start].Segment
            && GoesOn(new Stretch(Math.Max(start, end - OwnIntervals), end), new Stretch(end, end + NextIntervals)))
        {
            end++;
        }

        while (start > 0 && beats[start - 1].Segment == beats[start].Segment
            && GoesOn(new Stretch(start, Math.Min(end, start + OwnIntervals)),
                new Stretch(start - NextIntervals, start)))
        {
            start--;
        }

        return new Stretch(start, end);
    }

    /// <summary>At a calm rate a sinus rhythm surprises as much, and there the P waves have decided.</summary>
    private bool GoesOn(Stretch own, Stretch next)
    {
        const double CalmSeconds = 0.55;
        var seconds = MedianInterval(own);
        return seconds < CalmSeconds && Math.Abs(MedianInterval(next) / seconds - 1) < SameRateShare
            && !(MedianSurprise(next.Start - NextIntervals / 2, next.End + NextIntervals / 2) < LeastSurprise);
    }

    private List<Stretch> Joined(List<Stretch> episodes)
    {
        var joined = new List<Stretch>();
        foreach (var episode in episodes.OrderBy(episode => episode.Start))
        {
            var isSameSegment = joined.Count > 0 && beats[joined[^1].Start].Segment == beats[episode.Start].Segment;
            var end = Math.Max(episode.End, isSameSegment ? joined[^1].End : 0);
            Stretch.Extend(joined, episode.Start, end, isSameSegment ? FewestIrregularBeats : -1);
        }

        return joined;
    }

    private IEnumerable<int> Places(int start, int end) =>
        Enumerable.Range(start, end - start)
            .Where(place => place > 0 && place < beats.Count && !beats[place].StartsRun);

    private double MedianInterval(Stretch some) => Statistics.Median(
        Places(some.Start, some.End).Select(place => beats[place].TimeSeconds - beats[place - 1].TimeSeconds));

    private double MedianSurprise(int start, int end) =>
        Statistics.Median(Places(start, end).Select(place => (double)surprises[place]).Where(double.IsFinite));
}
