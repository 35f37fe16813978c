using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Signal;

/// <summary>
/// Finds the beats of a recording, their labels, the problems of its leads and the phases of the test.
/// </summary>
public static class RhythmAnalyzer
{
    private const double LowestRateHz = 100, HighestRateHz = 32_000;
    private const double ShortestSegmentSeconds = 2;
    private const int FewestBeats = 3;

    /// <summary>
    /// A spike paces the ventricles if it lies this near the QRS onset. An atrial spike comes earlier.
    /// </summary>
    private const double EarliestSpikeSeconds = -0.07, LatestSpikeSeconds = 0.04;

    /// <summary>Analyses a recording. One with no readable rhythm gives no beats and the reason.</summary>
    /// <param name="recording">Any number of leads at 100 Hz or more, as one segment or as strips.</param>
    /// <param name="clinical">Its stages, if it has any, set the start of exercise and of recovery.</param>
    /// <param name="peakSeconds">A physician's correction of the time of the peak, within the recording.</param>
    public static Rhythm Analyze(Recording recording, ClinicalData clinical, double? peakSeconds = null)
    {
        if (peakSeconds is { } peak && !(peak >= 0 && peak <= recording.DurationSeconds))
        {
            throw new ArgumentOutOfRangeException(nameof(peakSeconds), peak, "The peak must lie within the recording.");
        }

        if (WhyUnfit(recording) is { } reason)
        {
            return new Rhythm { NoBeatsReason = reason };
        }

        var (found, problems) = Detect(recording);
        if (found.Count < FewestBeats)
        {
            return new Rhythm { NoBeatsReason = WhyNoBeats(recording, problems), LeadProblems = problems };
        }

        ShapeLabeller.Label(found, Families.Group(found, recording.Leads.Count));
        var variability = TimingLabeller.Label(found);
        new BeatMarker(recording).Mark(found);
        var beats = ToBeats(recording, found);
        var trend = HeartRateTrend.Of(beats);
        var phases = PhaseFinder.Find(recording, trend, clinical.Stages, peakSeconds);
        var rhythm = new Rhythm
        {
            Beats = beats,
            HeartRate = trend,
            Phases = phases,
            LeadProblems = problems,
            QrsDurationMs = QrsDurationMs(beats, phases),
            IsPaced = 2 * found.Count(IsPaced) > found.Count,
        };
        return Irregularity.IsFibrillation(variability, recording, rhythm)
            ? rhythm with { IsIrregular = true }
            : rhythm;
    }

    private static string? WhyUnfit(Recording recording) =>
        recording.SamplingRateHz is < LowestRateHz or > HighestRateHz
            ? Invariant($"Beats are found at {LowestRateHz} to {HighestRateHz} Hz, and the recording has ")
                + Invariant($"{recording.SamplingRateHz:0.##} Hz.")
            : !recording.Segments.Any(segment => IsLongEnough(recording, segment))
                ? Invariant($"The recording is too short: beats need {ShortestSegmentSeconds} s without a gap.")
                : null;

    private static bool IsLongEnough(Recording recording, Segment segment) =>
        segment.SampleCount >= ShortestSegmentSeconds * recording.SamplingRateHz;

    private static (List<FoundBeat> Beats, List<LeadProblem> Problems) Detect(Recording recording)
    {
        var (beats, problems) = (new List<FoundBeat>(), new List<LeadProblem>());
        var toGrid = FilteredSegment.ResamplerFor(recording);
        foreach (var segment in recording.Segments.Where(segment => IsLongEnough(recording, segment)))
        {
            var filtered = new FilteredSegment(recording, segment, toGrid);
            var readable = Readability.ReadableBeats(filtered, QrsDetector.Detect(filtered));
            beats.AddRange(readable);
            problems.AddRange(filtered.Problems);
            problems.AddRange(HiddenLeads.Find(filtered, readable, recording.EndSeconds(segment)));
        }

        return (beats, problems);
    }

    private static string WhyNoBeats(Recording recording, List<LeadProblem> problems)
    {
        var recordedSeconds = recording.Segments.Sum(segment => segment.SampleCount / recording.SamplingRateHz);
        var flatSeconds = problems.Where(problem => problem.Kind == LeadProblemKind.Flat)
            .Sum(problem => problem.EndSeconds - problem.StartSeconds);
        return flatSeconds > 0.9 * recordedSeconds * recording.Leads.Count
            ? "Every lead is flat."
            : "No heartbeats could be told from noise in any lead.";
    }

    private static Beat[] ToBeats(Recording recording, List<FoundBeat> found)
    {
        var beats = new Beat[found.Count];
        for (var index = 0; index < beats.Length; index++)
        {
            var (beat, segment) = (found[index], found[index].Segment.Segment);
            var time = Math.Clamp(
                beat.TimeSeconds + (beat.Marks?.CentreOfGravity ?? 0),
                index > 0 ? Math.Max(segment.StartSeconds, Math.BitIncrement(beats[index - 1].TimeSeconds)) : 0,
                recording.EndSeconds(segment) - 1 / recording.SamplingRateHz);
            var (onset, offset) = (beat.TimeSeconds + beat.Marks?.Onset, beat.TimeSeconds + beat.Marks?.Offset);
            var isWhole = onset >= segment.StartSeconds && onset < time
                && offset > time && offset < recording.EndSeconds(segment);
            beats[index] = new Beat(time, beat.Label)
            {
                RrSeconds = beat.StartsRun ? null : time - beats[index - 1].TimeSeconds,
                QrsOnsetSeconds = isWhole ? onset : null,
                QrsOffsetSeconds = isWhole ? offset : null,
            };
        }

        return beats;
    }

    /// <summary>The median over the normal beats before exercise, or over the first of them if those are few.</summary>
    private static double? QrsDurationMs(Beat[] beats, ExercisePhases? phases)
    {
        const int FewestMeasured = 10;
        var durations = new List<double>();
        foreach (var beat in beats)
        {
            if (beat.Label == BeatLabel.Normal && beat.QrsOffsetSeconds - beat.QrsOnsetSeconds is { } seconds
                && (durations.Count < FewestMeasured || !(beat.TimeSeconds > phases?.ExerciseStartSeconds)))
            {
                durations.Add(1000 * seconds);
            }
        }

        return durations.Count > 0 ? Statistics.Median(durations) : null;
    }

    private static bool IsPaced(FoundBeat beat)
    {
        var onset = beat.TimeSeconds + (beat.Marks?.Onset ?? -PlacedBeat.UsualHalfQrsSeconds);
        return beat.Segment.HasSpike(onset + EarliestSpikeSeconds, onset + LatestSpikeSeconds);
    }
}
