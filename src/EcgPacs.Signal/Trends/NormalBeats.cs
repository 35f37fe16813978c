using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>A normal beat, with what is needed to place a measuring point on it.</summary>
/// <param name="TimeSeconds">Its fiducial point in seconds.</param>
/// <param name="BeatsPerMinute">The heart-rate trend there.</param>
/// <param name="OnsetSeconds">The QRS onset in seconds from the fiducial point; below 0.</param>
/// <param name="OffsetSeconds">The J point in seconds from the fiducial point; above 0.</param>
public readonly record struct NormalBeat(double TimeSeconds, double BeatsPerMinute, double OnsetSeconds, double OffsetSeconds);

/// <summary>The normal beats of a test, from which <see cref="LevelReader"/> reads each lead.</summary>
public sealed class NormalBeats
{
    private NormalBeats(AnalysisContext context, NormalBeat[] beats, double onsetSeconds, double offsetSeconds) =>
        (Context, Beats, OnsetSeconds, OffsetSeconds) = (context, beats, onsetSeconds, offsetSeconds);

    /// <summary>The median QRS onset in seconds from the fiducial point; below 0.</summary>
    public double OnsetSeconds { get; }

    /// <summary>The median J point in seconds from the fiducial point; above 0.</summary>
    public double OffsetSeconds { get; }

    internal AnalysisContext Context { get; }

    internal NormalBeat[] Beats { get; }

    /// <summary>The normal beats of a study; null if none has QRS boundaries.</summary>
    public static NormalBeats? Of(AnalysisContext context)
    {
        var normal = context.Rhythm.Beats.Where(beat => beat.Label == BeatLabel.Normal).ToList();
        var onset = Statistics.Median(normal.Select(beat => beat.QrsOnsetSeconds - beat.TimeSeconds).OfType<double>());
        var offset = Statistics.Median(normal.Select(beat => beat.QrsOffsetSeconds - beat.TimeSeconds).OfType<double>());
        var trend = context.Rhythm.HeartRate;
        if (double.IsNaN(onset + offset) || trend.Count == 0)
        {
            return null;
        }

        var (beats, near) = (new NormalBeat[normal.Count], 0);
        foreach (var (index, beat) in normal.Index())
        {
            while (near + 1 < trend.Count && trend[near].TimeSeconds + trend[near + 1].TimeSeconds < 2 * beat.TimeSeconds)
            {
                near++;
            }

            beats[index] = new NormalBeat(
                beat.TimeSeconds,
                trend[near].BeatsPerMinute,
                beat.QrsOnsetSeconds - beat.TimeSeconds ?? onset,
                beat.QrsOffsetSeconds - beat.TimeSeconds ?? offset);
        }

        return new NormalBeats(context, beats, onset, offset);
    }

    /// <summary>Prepares one lead: its baseline, and the noise of each beat.</summary>
    /// <param name="leadIndex">A position in <see cref="Recording.Leads"/>.</param>
    public LevelReader Read(int leadIndex) => new(this, leadIndex);
}
