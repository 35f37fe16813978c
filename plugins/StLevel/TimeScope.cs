using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>At which times the ST segment can be read, given the rhythm. The limits are our choices.</summary>
internal sealed class TimeScope(Rhythm rhythm, Timeline timeline)
{
    /// <summary>Later in recovery, a change is more likely one of posture or of an electrode.</summary>
    private const double LatestRecoverySeconds = 600;

    /// <summary>A shorter tachycardia neither moves the ST segment nor hides it.</summary>
    private const double LongTachycardiaSeconds = 10;

    /// <summary>The ST segment stays depressed for a while after a tachycardia, in a healthy heart too.</summary>
    private const double AftermathSeconds = 120;

    private const double TachycardiaBeatsPerMinute = 100;

    /// <summary>So many usual beats must lie within this time of the peak, and of the end of exercise.</summary>
    private const int FewestBeats = 5;
    private const double AroundSeconds = Timeline.ReachSeconds;

    /// <summary>The episode that keeps a test with no ST change from being negative; null if there is none.</summary>
    public RhythmEpisode? Obstacle => rhythm.Episodes.FirstOrDefault(episode =>
        IsWide(episode) || Hides(episode, timeline.Phases.PeakSeconds) || Hides(episode, timeline.ExerciseEndSeconds));

    /// <summary>
    /// Whether a long run of unclassified beats lies at the peak or at the end of exercise. It is no episode, but hides
    /// the segment as one does.
    /// </summary>
    public bool IsPeakUnlabelled =>
        IsUnlabelled(timeline.Phases.PeakSeconds) || IsUnlabelled(timeline.ExerciseEndSeconds);

    public Exemption? OfRhythm(Deviation one) =>
        rhythm.Episodes.Any(episode => Distorts(episode, one.TimeSeconds)) ? Exemption.AbnormalRhythm : null;

    /// <summary>For a change that has just come: one that goes on from earlier is not late.</summary>
    public Exemption? OfLateness(Deviation one)
    {
        var isLate = timeline.KindAt(one.TimeSeconds) == StageKind.Recovery
            && one.TimeSeconds > timeline.ExerciseEndSeconds + LatestRecoverySeconds;
        var exemption = one.IsElevation ? Exemption.LateElevation : Exemption.LateDepression;
        return isLate ? exemption : null;
    }

    private static bool IsWide(RhythmEpisode episode) => episode.Kind is EpisodeKind.WideComplex or EpisodeKind.Paced;

    private bool Distorts(RhythmEpisode episode, double seconds) => seconds >= episode.StartSeconds
        && (IsLongTachycardia(episode)
            ? seconds <= episode.EndSeconds + AftermathSeconds
            : IsWide(episode) && seconds <= episode.EndSeconds);

    private bool Hides(RhythmEpisode episode, double seconds)
    {
        if (episode.StartSeconds > seconds + AroundSeconds || episode.EndSeconds < seconds - AroundSeconds)
        {
            return false;
        }

        return IsLongTachycardia(episode) || FewestBeats > rhythm.Beats.Count(beat =>
            beat.Label == BeatLabel.Normal && Math.Abs(beat.TimeSeconds - seconds) <= AroundSeconds);
    }

    private bool IsUnlabelled(double seconds)
    {
        double? sinceSeconds = null;
        foreach (var beat in rhythm.Beats)
        {
            sinceSeconds = beat.Label == BeatLabel.Other ? sinceSeconds ?? beat.TimeSeconds : null;
            if (beat.TimeSeconds - sinceSeconds >= LongTachycardiaSeconds
                && sinceSeconds <= seconds + AroundSeconds
                && beat.TimeSeconds >= seconds - AroundSeconds)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Fibrillation that was there at rest is the patient's usual rhythm.</summary>
    private bool IsLongTachycardia(RhythmEpisode episode) =>
        episode.DurationSeconds >= LongTachycardiaSeconds && episode.Kind switch
        {
            EpisodeKind.VentricularTachycardia or EpisodeKind.VentricularFibrillation => true,
            EpisodeKind.SupraventricularTachycardia => true,
            EpisodeKind.AtrialFibrillation => episode.StartSeconds > timeline.RestEndSeconds
                && episode.BeatsPerMinute >= TachycardiaBeatsPerMinute,
            _ => false,
        };
}
