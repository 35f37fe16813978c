using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Plugins.Arrhythmia;

/// <summary>A part of the recording.</summary>
internal sealed record Stretch(double StartSeconds, double EndSeconds)
{
    public double Seconds => EndSeconds - StartSeconds;
}

/// <summary>How much of the rhythm was read: the time with no beats to be seen, and the beats with no label.</summary>
internal sealed class Coverage
{
    private const double MostUnlabelledPercent = 2;

    /// <summary>So many in a row could be a ventricular run, however small their share.</summary>
    private const int RunBeats = 3;

    /// <summary>At the edge of a segment or an episode, one beat may be missed with no fault in the signal.</summary>
    private const double EdgeIntervals = 2;
    private const double ShortestEdgeSeconds = 1.5;
    private const double LongestEdgeSeconds = 3;

    /// <summary>Less time than this between two segments hides nothing.</summary>
    private const double ShortestGapSeconds = 1;

    // From these on, too much is hidden to call the test normal. Nearly every test has a few seconds of noise.
    private const double LongUnreadableSeconds = 10;
    private const double MuchUnreadableSeconds = 30;
    private const double ManyUnlabelledPercent = 5;
    private const int LongRunBeats = 10;

    private readonly Rhythm rhythm;
    private readonly double gapSeconds;
    private readonly double edgeSeconds;
    private readonly int unlabelledBeats;
    private readonly int mostUnlabelledInRow;

    public Coverage(Recording recording, Rhythm rhythm)
    {
        this.rhythm = rhythm;
        RecordedSeconds = recording.RecordedSeconds;
        gapSeconds = recording.DurationSeconds - recording.Segments[0].StartSeconds - RecordedSeconds;

        var intervals = rhythm.Beats.Select(beat => beat.RrSeconds).OfType<double>().Order().ToList();
        var usualSeconds = intervals.Count > 0 ? intervals[intervals.Count / 2] : 0;
        edgeSeconds = Math.Clamp(EdgeIntervals * usualSeconds, ShortestEdgeSeconds, LongestEdgeSeconds);
        Unreadable = [.. recording.Segments.SelectMany(segment =>
            UnreadableIn(new Stretch(segment.StartSeconds, recording.EndSeconds(segment))))];

        var unlabelled = rhythm.UnlabelledBeats().ToHashSet();
        unlabelledBeats = unlabelled.Count;
        var inRow = 0;
        foreach (var beat in rhythm.Beats)
        {
            inRow = unlabelled.Contains(beat) ? inRow + 1 : 0;
            mostUnlabelledInRow = Math.Max(mostUnlabelledInRow, inRow);
        }
    }

    public double RecordedSeconds { get; }

    public bool HasGaps => gapSeconds > ShortestGapSeconds;

    /// <summary>The stretches that were recorded, and hold neither beats nor an episode that has none.</summary>
    public IReadOnlyList<Stretch> Unreadable { get; }

    /// <summary>Whether so much was read that finding nothing means something.</summary>
    public bool IsComplete => Unreadable.Count == 0 && !HasManyUnlabelled;

    /// <summary>Whether what was not read could hide a dangerous episode.</summary>
    public bool HidesMuch => Unreadable.Any(stretch => stretch.Seconds >= LongUnreadableSeconds)
        || UnreadableSeconds >= MuchUnreadableSeconds
        || UnlabelledPercent > ManyUnlabelledPercent
        || mostUnlabelledInRow >= LongRunBeats;

    /// <summary>Why too little of the rhythm was seen to call the test normal; null if enough was.</summary>
    public string? Limitation
    {
        get
        {
            if (HidesMuch)
            {
                return $"An arrhythmia is not excluded: {Shortfall}.";
            }

            return gapSeconds >= MuchUnreadableSeconds
                ? $"An arrhythmia is not excluded: the recording has {TestClock.Length(gapSeconds)} of gaps."
                : null;
        }
    }

    /// <summary>What was not read, as a part of a sentence; empty if the reading is complete.</summary>
    public string Shortfall
    {
        get
        {
            List<string> parts = [];
            if (Unreadable.Count > 0)
            {
                parts.Add($"no beats could be read for {TestClock.Length(UnreadableSeconds)}");
            }

            if (HasManyUnlabelled)
            {
                var beats = Words.Counted(unlabelledBeats, "beat");
                parts.Add(Invariant($"{beats} ({UnlabelledPercent:0.0} %) could not be labelled"));
            }

            return string.Join(", and ", parts);
        }
    }

    private double UnreadableSeconds => Unreadable.Sum(stretch => stretch.Seconds);

    private double UnlabelledPercent => 100.0 * unlabelledBeats / Math.Max(1, rhythm.Beats.Count);

    private bool HasManyUnlabelled => UnlabelledPercent > MostUnlabelledPercent || mostUnlabelledInRow >= RunBeats;

    public IEnumerable<Finding> Findings()
    {
        if (!IsComplete)
        {
            var text = $"{Words.Capitalised(Shortfall)}. An arrhythmia may be hidden there.";
            yield return new Finding("coverage", "Reading of the rhythm", "incomplete", text);
        }
    }

    public IEnumerable<Measurement> Measurements()
    {
        yield return new("unreadable-time", "Time with no readable beats", UnreadableSeconds, "s");
        if (rhythm.Beats.Count > 0)
        {
            yield return new("unlabelled-beats", "Beats with no label", unlabelledBeats, "{beats}");
            yield return new("unlabelled-share", "Share of beats with no label", UnlabelledPercent, "%");
        }
    }

    private IEnumerable<Stretch> UnreadableIn(Stretch segment)
    {
        var fromSeconds = segment.StartSeconds;
        var isAtEdge = true;
        var found = new List<Stretch>();
        foreach (var beat in rhythm.Beats.Where(beat =>
            beat.TimeSeconds >= segment.StartSeconds && beat.TimeSeconds < segment.EndSeconds))
        {
            if (isAtEdge || beat.RrSeconds is null)
            {
                found.AddRange(Unexplained(new Stretch(fromSeconds, beat.TimeSeconds), isAtEdge));
            }

            fromSeconds = beat.TimeSeconds;
            isAtEdge = false;
        }

        return found.Concat(Unexplained(new Stretch(fromSeconds, segment.EndSeconds), isAtEdge: true));
    }

    /// <summary>What is left of a stretch with no beats, once its pauses and its fibrillation are taken out.</summary>
    private IEnumerable<Stretch> Unexplained(Stretch stretch, bool isAtEdge)
    {
        var beatless = rhythm.Episodes.Where(episode =>
            episode.Kind is EpisodeKind.Pause or EpisodeKind.VentricularFibrillation
            && episode.StartSeconds < stretch.EndSeconds
            && episode.EndSeconds > stretch.StartSeconds);
        var parts = new List<Stretch>();
        var fromSeconds = stretch.StartSeconds;
        foreach (var episode in beatless)
        {
            parts.Add(new Stretch(fromSeconds, episode.StartSeconds));
            fromSeconds = Math.Max(fromSeconds, episode.EndSeconds);
        }

        parts.Add(new Stretch(fromSeconds, stretch.EndSeconds));
        var allowedSeconds = isAtEdge || parts.Count > 1 ? edgeSeconds : 0;
        return parts.Where(part => part.Seconds > allowedSeconds);
    }
}
