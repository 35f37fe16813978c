namespace EcgPacs.Sdk;

/// <summary>What the host found in a recording before any plugin ran. All plugins get the same.</summary>
public sealed record Rhythm
{
    /// <summary>The beats in time order; empty if <see cref="NoBeatsReason"/> is set.</summary>
    public IReadOnlyList<Beat> Beats { get; init => field = [.. value]; } = [];

    /// <summary>Why no beats were found, as a sentence; null if some were.</summary>
    public string? NoBeatsReason { get; init; }

    /// <summary>
    /// The stretches that are no plain sinus rhythm, by their start. Those of different kinds may overlap, as a pause
    /// or a ventricular run does within atrial fibrillation.
    /// </summary>
    public IReadOnlyList<RhythmEpisode> Episodes { get; init => field = [.. value]; } = [];

    /// <summary>
    /// The sinus rate after a 5-beat median and a 10-beat mean, in time order. It has gaps where an episode hides it.
    /// In atrial fibrillation or pacing that lasts from the start, it is the rate of those beats.
    /// </summary>
    public IReadOnlyList<HeartRatePoint> HeartRate { get; init => field = [.. value]; } = [];

    /// <summary>Rest, exercise, peak and recovery; null for a resting ECG.</summary>
    public ExercisePhases? Phases { get; init; }

    /// <summary>The breaks in the exercise before the peak, in time order.</summary>
    public IReadOnlyList<ExercisePause> ExercisePauses { get; init => field = [.. value]; } = [];

    /// <summary>The stretches in which a lead should not be measured.</summary>
    public IReadOnlyList<LeadProblem> LeadProblems { get; init => field = [.. value]; } = [];

    /// <summary>The QRS duration of the normal beat across leads, before exercise, in ms; null if unknown.</summary>
    public double? QrsDurationMs { get; init; }

    /// <summary>Whether a pacemaker drives the ventricles in most beats.</summary>
    public bool IsPaced { get; init; }

    /// <summary>Whether atrial fibrillation is there from the start, and holds most beats.</summary>
    public bool IsIrregular { get; init; }

    /// <summary>
    /// Whether the true peak may lie in a lost end of the file, or between its strips. Such a test is not negative.
    /// </summary>
    public bool MayLackPeak { get; init; }

    /// <summary>What a physician changed, in the order of the changes. All else here already follows them.</summary>
    public IReadOnlyList<HandEdit> Edits { get; init => field = [.. value]; } = [];

    /// <summary>The kinds of episode that were read where a physician then marked an artefact, each once.</summary>
    public IReadOnlyList<EpisodeKind> KindsUnderArtefacts { get; init => field = [.. value]; } = [];

    /// <summary>The measuring points that a physician set. Each is null if it was left to the machine.</summary>
    public HandPoints PointsSetByHand() => Edits.LastOrDefault(edit => edit.Points is not null)?.Points ?? new();

    /// <summary>The stretches that a physician marked as artefact. They may overlap.</summary>
    public IEnumerable<Artefact> Artefacts() => Edits.Select(edit => edit.Artefact).OfType<Artefact>();

    /// <summary>
    /// Whether artefacts lie within 10 s of the peak or of the end of exercise, or cover 10 s in all from the end of
    /// rest on. The host then makes every <see cref="Verdicts.Negative"/> finding non-diagnostic.
    /// </summary>
    public bool ArtefactsMayHideIschemia() => ArtefactRule.MayHideIschemia(this);

    /// <summary>The point of <see cref="HeartRate"/> nearest to a time in seconds; null if there is none.</summary>
    public HeartRatePoint? HeartRateNear(double seconds) =>
        HeartRate.MinBy(point => Math.Abs(point.TimeSeconds - seconds));

    /// <summary>
    /// The beats of which nothing is known, in time order: those labelled <see cref="BeatLabel.Other"/> that no
    /// wide-complex episode, pacing or ventricular fibrillation explains.
    /// </summary>
    public IEnumerable<Beat> UnlabelledBeats()
    {
        var explaining = Episodes
            .Where(episode => episode.Kind
                is EpisodeKind.WideComplex or EpisodeKind.Paced or EpisodeKind.VentricularFibrillation)
            .ToList();
        return Beats.Where(beat => beat.Label == BeatLabel.Other
            && !explaining.Exists(episode => episode.Holds(beat.TimeSeconds)));
    }
}

/// <summary>One point of the heart-rate trend.</summary>
/// <param name="TimeSeconds">The time of a beat in seconds.</param>
/// <param name="BeatsPerMinute">The smoothed rate there; above 0.</param>
public sealed record HeartRatePoint(double TimeSeconds, double BeatsPerMinute);
