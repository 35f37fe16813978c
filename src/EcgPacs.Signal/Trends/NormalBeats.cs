using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>A normal beat, with what is needed to place a measuring point on it.</summary>
/// <param name="TimeSeconds">Its fiducial point in seconds.</param>
/// <param name="BeatsPerMinute">The heart-rate trend there; in an episode that hides it, the rate of that.</param>
/// <param name="OnsetSeconds">The QRS onset in seconds from the fiducial point; below 0.</param>
/// <param name="OffsetSeconds">The J point in seconds from the fiducial point; above 0.</param>
public sealed record NormalBeat(
    double TimeSeconds, double BeatsPerMinute, double OnsetSeconds, double OffsetSeconds);

/// <summary>The whole normal beats of a test, from which <see cref="LevelReader"/> reads each lead.</summary>
public sealed class NormalBeats
{
    /// <summary>Several plugins read the same study, and preparing its leads is most of their work.</summary>
    private static readonly ConditionalWeakTable<Rhythm, Lazy<NormalBeats?>> OfRhythm = [];

    private readonly double rateHz;
    private readonly Lazy<LevelReader>[] readers;

    private NormalBeats(AnalysisContext context, List<Beat> normal, double onsetSeconds, double offsetSeconds)
    {
        (Context, OnsetSeconds, OffsetSeconds) = (context, onsetSeconds, offsetSeconds);
        rateHz = context.Recording.SamplingRateHz;
        KnotSeconds = context.Rhythm.PointsSetByHand().IsoelectricMs / 1000
            ?? Math.Min(LeadBaseline.KnotCentreSeconds, onsetSeconds - LeadBaseline.KnotWidthSeconds / 2);
        Segments = [.. normal.Select(beat => context.Recording.SegmentAt(beat.TimeSeconds)!)];
        readers = [.. context.Recording.Leads.Select((_, lead) => new Lazy<LevelReader>(() => new(this, lead)))];
        Beats = new NormalBeat[normal.Count];
        var (trend, near) = (context.Rhythm.HeartRate, 0);
        foreach (var (index, beat) in normal.Index())
        {
            var time = beat.TimeSeconds;
            while (near + 1 < trend.Count && trend[near].TimeSeconds + trend[near + 1].TimeSeconds < 2 * time)
            {
                near++;
            }

            Beats[index] = new NormalBeat(
                time,
                RateInEpisode(context.Rhythm, time, trend[near]) ?? trend[near].BeatsPerMinute,
                beat.QrsOnsetSeconds - time ?? onsetSeconds,
                beat.QrsOffsetSeconds - time ?? offsetSeconds);
        }
    }

    /// <summary>The median QRS onset in seconds from the fiducial point; below 0.</summary>
    public double OnsetSeconds { get; }

    /// <summary>The median J point in seconds from the fiducial point; above 0.</summary>
    public double OffsetSeconds { get; }

    internal AnalysisContext Context { get; }

    internal NormalBeat[] Beats { get; }

    /// <summary>The segment of each beat.</summary>
    internal Segment[] Segments { get; }

    /// <summary>The centre of the baseline's knot from the fiducial point; earlier than usual for a wide QRS.</summary>
    internal double KnotSeconds { get; }

    /// <summary>The normal beats of a study; null if none has QRS boundaries.</summary>
    public static NormalBeats? Of(AnalysisContext context) =>
        OfRhythm.GetValue(context.Rhythm, _ => new(() => Find(context))).Value is { } known
        && known.Context.Recording == context.Recording
            ? known
            : Find(context);

    /// <summary>Prepares one lead: its baseline, and the noise of each beat.</summary>
    /// <param name="leadIndex">A position in <see cref="Recording.Leads"/>.</param>
    public LevelReader Read(int leadIndex) => readers[leadIndex].Value;

    /// <summary>The beat that is nearest to a time in seconds.</summary>
    public NormalBeat Nearest(double seconds) => Beats.MinBy(beat => Math.Abs(beat.TimeSeconds - seconds))!;

    /// <summary>Far from the trend, a normal beat lies in fibrillation or a block, and has that rate.</summary>
    private static double? RateInEpisode(Rhythm rhythm, double seconds, HeartRatePoint nearest) =>
        Math.Abs(nearest.TimeSeconds - seconds) < Pauses.ShortestSeconds
            ? null
            : rhythm.Episodes.FirstOrDefault(episode => episode.Holds(seconds))?.BeatsPerMinute;

    private static NormalBeats? Find(AnalysisContext context)
    {
        var recording = context.Recording;
        var normal = context.Rhythm.Beats.Where(beat => beat.Label == BeatLabel.Normal
            && recording.SegmentAt(beat.TimeSeconds + BeatNoise.StartSeconds) is { } segment
            && beat.TimeSeconds + BeatNoise.EndSeconds <= recording.EndSeconds(segment)).ToList();
        double Median(Func<Beat, double?> mark) =>
            Statistics.Median(normal.Select(beat => mark(beat) - beat.TimeSeconds).OfType<double>());

        var (onset, offset) = (Median(beat => beat.QrsOnsetSeconds), Median(beat => beat.QrsOffsetSeconds));
        return double.IsNaN(onset + offset) || context.Rhythm.HeartRate.Count == 0
            ? null
            : new NormalBeats(context, normal, onset, offset);
    }

    /// <summary>
    /// The mean over a window whose edges may cut through samples, so that the rate does not move it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double Mean(int beat, int leadIndex, double centreSeconds, double widthSeconds)
    {
        var samples = Segments[beat].Microvolts(leadIndex);
        var width = double.MaxNative(1, widthSeconds * rateHz);
        var centre = (Beats[beat].TimeSeconds + centreSeconds - Segments[beat].StartSeconds) * rateHz + 0.5;
        var from = double.ClampNative(centre - width / 2, 0, samples.Length - width - 1);
        var (first, last) = ((int)from, (int)(from + width));
        return (BeatNoise.Sum(samples[first..last])
            - (from - first) * samples[first] + (from + width - last) * samples[last]) / width;
    }
}
