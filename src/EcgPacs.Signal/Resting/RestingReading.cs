using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// The reading of the averaged resting beat: that before exercise, or of the start of any other recording. If the arm
/// electrodes are exchanged, it is read as if they were in their places, but for the ST level of a lead.
/// </summary>
public sealed class RestingReading
{
    /// <summary>The beats come from this much of the start at most, and from a strip's length at least.</summary>
    private const double LongestSeconds = 120, ShortestSeconds = Timeline.ReachSeconds;

    /// <summary>With more noise left in its average, in µV RMS, a lead's small waves cannot be judged.</summary>
    private const double NoisiestMicrovolts = 60;

    /// <summary>An ST level is the mean of this long to either side.</summary>
    private const int StReachMs = 4;

    /// <summary>The P wave is sought this long before a delta wave.</summary>
    private const int PSearchMs = 250;

    private static readonly ConditionalWeakTable<Rhythm, Lazy<(Recording, RestingReading?)>> OfRhythm = [];

    private readonly LeadShape?[] recorded;
    private readonly RestingBeat beat;

    private RestingReading(AnalysisContext context, AveragedBeat average, Delineation waves)
    {
        // The average's baseline runs through an isoelectric point that a physician set.
        var byHand = context.Rhythm.PointsSetByHand();
        recorded = [.. waves.Leads.Select((lead, index) =>
            lead is null || average.NoiseMicrovolts(index) > NoisiestMicrovolts
                ? null
                : LeadShape.Of(average, index, byHand.IsoelectricMs is null ? lead.PqMicrovolts : 0))];
        var rhythm = context.Rhythm;
        var hasP = !rhythm.IsIrregular && !IsIn(EpisodeKind.AtrialFibrillation, rhythm, average.TimeSeconds);
        beat = Named(context.Recording, waves, hasP);
        HasArmsExchanged = rhythm.IsPaced ? null : ArmElectrodes.AreExchanged(beat);
        beat = HasArmsExchanged == true ? ArmElectrodes.PutBack(beat).WithAllLimbLeads() : beat;
        beat = beat with { OffsetMs = byHand.JMs is { } jMs ? (int)Math.Round(jMs) : BundleBranches.OffsetMs(beat) };
        if (rhythm.IsPaced)
        {
            Conduction = Conduction.Paced;
        }
        else if (DeltaWave.Find(beat, ms => PBefore(ms, average)) is { } excited)
        {
            Conduction = Conduction.PreExcitation;
            beat = excited;

            // The PQ level was read on the delta wave.
            recorded = Array.ConvertAll(
                recorded, lead => byHand.IsoelectricMs is null ? lead?.Against(excited.OnsetMs) : lead);
        }
        else
        {
            Conduction = BundleBranches.Classify(beat);
        }

        TimeSeconds = average.TimeSeconds;
        QtMs = waves.T?.EndMs - beat.OnsetMs;
        if (context.Recording.CalibrationProblem is null && !HidesLeftVentricle)
        {
            QWaveLeads = QWaves.Pathological(beat);
            Hypertrophy = Hypertrophy.Of(beat);
        }
    }

    /// <summary>The mean time of the averaged beats in the recording, in seconds.</summary>
    public double TimeSeconds { get; }

    /// <summary>The mean rate of all beats of that stretch in beats a minute; null if unknown.</summary>
    public double? BeatsPerMinute { get; private init; }

    /// <summary>The PR interval in ms; null with no P wave, in atrial fibrillation and in a paced rhythm.</summary>
    public double? PrMs => Conduction == Conduction.Paced ? null : beat.OnsetMs - beat.P?.OnsetMs;

    /// <summary>The QRS duration across leads in ms, with any delta wave or slow end.</summary>
    public double QrsMs => beat.QrsMs;

    /// <summary>The J point in ms from the fiducial point; above 0.</summary>
    public double JPointMs => beat.OffsetMs;

    /// <summary>The QT interval in ms, to the median end of the leads' T waves; null with no T wave.</summary>
    public double? QtMs { get; }

    /// <summary>The QRS axis by area, from −180 to 180°, downward positive; null without I and aVF.</summary>
    public double? AxisDegrees => beat["I"] is { } one && beat["aVF"] is { } foot
        ? double.RadiansToDegrees(Math.Atan2(2 / Math.Sqrt(3) * Area(foot), Area(one)))
        : null;

    /// <summary>How the beat spreads through the ventricles.</summary>
    public Conduction Conduction { get; }

    /// <summary>Whether the arm electrodes seem exchanged; null if paced, or without I and one of V5 and V6.</summary>
    public bool? HasArmsExchanged { get; }

    /// <summary>
    /// The standard leads with pathological Q waves, limb leads that follow from I and II included. Null if the leads,
    /// the calibration or the conduction do not allow a judgement.
    /// </summary>
    public IReadOnlyList<string>? QWaveLeads { get; }

    /// <summary>The signs of hypertrophy; null if the leads, the calibration or the conduction show none.</summary>
    public Hypertrophy? Hypertrophy { get; }

    /// <summary>The left ventricle is not excited in its usual order, which changes its Q and R waves.</summary>
    private bool HidesLeftVentricle =>
        Conduction is Conduction.LeftBundleBranchBlock or Conduction.PreExcitation or Conduction.Paced;

    /// <summary>The reading of a study, made once for all callers; null if it has no clean resting beat.</summary>
    public static RestingReading? Of(AnalysisContext context)
    {
        var (recording, known) = OfRhythm
            .GetValue(context.Rhythm, _ => new(() => (context.Recording, Read(context)))).Value;
        return recording == context.Recording ? known : Read(context);
    }

    /// <summary>The lead that is recorded under a name when the arm electrodes are exchanged; I turns over.</summary>
    public static string NameWithArmsExchanged(string leadName) => ArmElectrodes.TrueName(leadName);

    /// <summary>Whether the QRS area of a lead as recorded is positive; null if it is too noisy.</summary>
    /// <param name="leadIndex">A position in <see cref="Recording.Leads"/>.</param>
    public bool? IsQrsUpright(int leadIndex) => recorded[leadIndex] is { } lead ? Area(lead) > 0 : null;

    /// <summary>Whether a recorded lead starts with a Q wave of 30 ms and 0.1 mV, whatever its neighbours do.</summary>
    public bool HasQWave(string leadName) =>
        QWaves.IsIn(HasArmsExchanged == true ? ArmElectrodes.TrueName(leadName) : leadName, beat);

    /// <summary>The ST level of a lead as recorded, in µV, elevation positive; null if it is too noisy.</summary>
    /// <param name="leadIndex">A position in <see cref="Recording.Leads"/>.</param>
    /// <param name="afterJMs">The time after the J point; 0 to 200.</param>
    public double? StMicrovolts(int leadIndex, int afterJMs) => recorded[leadIndex]?.Mean(
        beat.OffsetMs + Math.Max(0, afterJMs - StReachMs), beat.OffsetMs + afterJMs + StReachMs);

    private static RestingReading? Read(AnalysisContext context)
    {
        if (context.Rhythm.Beats.FirstOrDefault(beat => beat.Label == BeatLabel.Normal) is not { } first)
        {
            return null;
        }

        var restSeconds = (context.Rhythm.Phases?.ExerciseStartSeconds ?? double.MaxValue) - first.TimeSeconds;
        var end = first.TimeSeconds + Math.Clamp(restSeconds, ShortestSeconds, LongestSeconds);
        var rest = context.Rhythm with { Beats = [.. context.Rhythm.Beats.TakeWhile(beat => beat.TimeSeconds < end)] };
        var averager = new BeatAverager(context.Recording, rest);
        if (averager.Average(averager.NormalBeatsBetween(0, end), LeadShape.BeforeMs, LeadShape.AfterMs) is not { } mean
            || Delineator.Delineate(mean) is not { } waves)
        {
            return null;
        }

        var reading = new RestingReading(context, mean, waves)
        {
            BeatsPerMinute = 60 / rest.Beats.Average(beat => beat.RrSeconds),
        };
        return reading.beat.Leads.Count > 0 ? reading : null;
    }

    private static Wave? PBefore(int ms, AveragedBeat average)
    {
        var waves = new SlowWaves(average, SlowWaves.P);
        return SlowWaves.AcrossLeads(
            [.. Enumerable.Range(0, average.LeadCount).Select(lead => waves.Find(lead, ms - PSearchMs, ms))]);
    }

    private static bool IsIn(EpisodeKind kind, Rhythm rhythm, double seconds) =>
        rhythm.Episodes.Any(episode => episode.Kind == kind && episode.Holds(seconds));

    private RestingBeat Named(Recording recording, Delineation waves, bool hasP)
    {
        var leads = recording.Leads.Zip(recorded).Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First.Name, pair => pair.Second!);
        var onsetMs = (int)Math.Round(waves.QrsOnsetMs);
        var offsetMs = onsetMs + (int)Math.Round(waves.QrsDurationMs);
        return new RestingBeat(leads, onsetMs, offsetMs, hasP ? waves.P : null).WithAllLimbLeads();
    }

    private double Area(LeadShape lead) => lead.Mean(beat.OnsetMs, beat.OffsetMs);
}
