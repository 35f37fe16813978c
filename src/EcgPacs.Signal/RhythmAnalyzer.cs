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

    /// <summary>Analyses a recording. One with no readable rhythm gives no beats and the reason.</summary>
    /// <param name="recording">Any number of leads at 100 Hz or more, as one segment or as strips.</param>
    /// <param name="clinical">Its stages, if it has any, set the start of exercise and of recovery.</param>
    /// <param name="peakSeconds">A physician's correction of the time of the peak, within the recording.</param>
    public static Rhythm Analyze(Recording recording, ClinicalData clinical, double? peakSeconds = null) =>
        AnalyzeWithEdits(recording, clinical, [], peakSeconds);

    /// <summary>Analyses a recording, and changes the machine's reading as a physician asks.</summary>
    /// <param name="recording">Any number of leads at 100 Hz or more, as one segment or as strips.</param>
    /// <param name="clinical">Its stages, if it has any, set the start of exercise and of recovery.</param>
    /// <param name="edits">In the order in which they were made. One that finds nothing to change is left out.</param>
    /// <param name="peakSeconds">A physician's correction of the time of the peak, within the recording.</param>
    public static Rhythm AnalyzeWithEdits(
        Recording recording, ClinicalData clinical, IReadOnlyList<HandEdit> edits, double? peakSeconds = null)
    {
        if (peakSeconds is { } peak && !(peak >= 0 && peak <= recording.DurationSeconds))
        {
            throw new ArgumentOutOfRangeException(nameof(peakSeconds), peak, "The peak must lie within the recording.");
        }

        if (WhyUnfit(recording) is { } reason)
        {
            return new Rhythm { NoBeatsReason = reason };
        }

        var segments = Detect(recording);
        var marker = new BeatMarker(recording);
        var found = BeatLabeller.Label(segments, marker);
        var reading = new EpisodeFinder(found, marker).Find([.. segments.SelectMany(segment => segment.Undulations)]);
        reading = edits.Count > 0 ? reading.Edited(found, edits, recording) : reading;
        var rhythm = new Rhythm
        {
            Episodes = reading.Episodes,
            Edits = reading.Edits,
            KindsUnderArtefacts = reading.KindsUnderArtefacts,
        };
        rhythm = rhythm with
        {
            LeadProblems = [.. LeadProblems.Of(segments, reading.Episodes), .. LeadProblems.ByHand(recording, rhythm)],
        };
        if (found.Count == 0)
        {
            return rhythm with { NoBeatsReason = WhyNoBeats(recording, rhythm) };
        }

        var beats = ToBeats(recording, found, rhythm.PointsSetByHand().JMs / 1000);
        rhythm = rhythm with
        {
            Beats = beats,
            HeartRate = HeartRateTrend.Of(found, beats, reading.IsFibrillationLasting),
            IsPaced = reading.IsMostlyPaced,
            IsIrregular = reading.IsFibrillationLasting,
        };
        rhythm = PhaseFinder.Add(rhythm, recording, clinical, peakSeconds);
        return rhythm with
        {
            QrsDurationMs = QrsDurationMs(beats, rhythm.Phases),
            MayLackPeak = MayLackPeak(recording, rhythm.Phases) || LacksEndOfExercise(recording, clinical.Stages),
        };
    }

    /// <summary>A minute of recovery shows that the peak is past, if most of the test is there.</summary>
    private static bool MayLackPeak(Recording recording, ExercisePhases? phases)
    {
        var isPeakPast = phases is { RecoveryStartSeconds: { } recovery, SecondBoutSeconds: null }
            && recording.DurationSeconds - recovery >= 60
            && recording.MissingEndSeconds < recording.DurationSeconds;
        return recording.MissingEndSeconds > Recording.NegligibleLossSeconds && !isPeakPast;
    }

    /// <summary>Whether the stages end exercise at a time near which nothing was recorded, as between strips.</summary>
    private static bool LacksEndOfExercise(Recording recording, IReadOnlyList<Stage> stages)
    {
        const double NearSeconds = 30;
        var end = stages.SkipWhile(stage => stage.Kind != StageKind.Exercise)
            .FirstOrDefault(stage => stage.Kind == StageKind.Recovery)?.StartSeconds;
        return end is not null && !recording.Segments.Any(segment =>
            segment.StartSeconds <= end + NearSeconds && recording.EndSeconds(segment) >= end - NearSeconds);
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

    private static List<SegmentBeats> Detect(Recording recording)
    {
        var toGrid = FilteredSegment.ResamplerFor(recording);
        return
        [
            .. recording.Segments.Where(segment => IsLongEnough(recording, segment))
                .Select(segment => new SegmentBeats(new FilteredSegment(recording, segment, toGrid))),
        ];
    }

    private static string WhyNoBeats(Recording recording, Rhythm rhythm)
    {
        if (rhythm.Episodes.Any(episode => episode.Kind == EpisodeKind.VentricularFibrillation))
        {
            return "The recording shows ventricular fibrillation or flutter, and no heartbeats.";
        }

        if (rhythm.Artefacts().Any())
        {
            return "No heartbeats were found outside what is marked as artefact.";
        }

        var flatSeconds = rhythm.LeadProblems.Where(problem => problem.Kind == LeadProblemKind.Flat)
            .Sum(problem => problem.EndSeconds - problem.StartSeconds);
        return flatSeconds > 0.9 * recording.RecordedSeconds * recording.Leads.Count
            ? "Every lead is flat."
            : "No heartbeats could be told from noise in any lead.";
    }

    private static Beat[] ToBeats(Recording recording, List<FoundBeat> found, double? handJSeconds)
    {
        var beats = new Beat[found.Count];
        for (var index = 0; index < beats.Length; index++)
        {
            var (beat, segment) = (found[index], found[index].Segment.Segment);
            var time = Math.Clamp(
                beat.FiducialSeconds,
                index > 0 ? Math.Max(segment.StartSeconds, Math.BitIncrement(beats[index - 1].TimeSeconds)) : 0,
                recording.EndSeconds(segment) - 1 / recording.SamplingRateHz);
            var onset = beat.TimeSeconds + beat.Marks?.Onset;
            var offset = (beat.HasNormalShape ? time + handJSeconds : null) ?? beat.TimeSeconds + beat.Marks?.Offset;
            var isWhole = onset >= segment.StartSeconds && onset < time
                && offset > time && offset < recording.EndSeconds(segment);
            beats[index] = new Beat(time, beat.Label)
            {
                RrSeconds = beat.StartsRun || index == 0 ? null : time - beats[index - 1].TimeSeconds,
                QrsOnsetSeconds = isWhole ? onset : null,
                QrsOffsetSeconds = isWhole ? offset : null,
                Family = beat.FamilyNumber,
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
}
