namespace EcgPacs.Sdk;

/// <summary>
/// One thing that a physician changed in the machine's reading. Exactly one member is set. The beats and episodes of
/// the <see cref="Rhythm"/> that lists it are already changed.
/// </summary>
public sealed record HandEdit
{
    /// <summary>New measuring points. They replace those of every earlier edit.</summary>
    public HandPoints? Points { get; init; }

    /// <summary>A new label for a beat, or for its family.</summary>
    public BeatEdit? Beat { get; init; }

    /// <summary>A new kind for an episode.</summary>
    public EpisodeEdit? Episode { get; init; }

    /// <summary>A stretch that is not to be read.</summary>
    public Artefact? Artefact { get; init; }
}

/// <summary>Where every normal beat is to be measured, in all leads. Null leaves a point to the machine.</summary>
public sealed record HandPoints
{
    /// <summary>The isoelectric point in ms from the beat's fiducial point; below 0.</summary>
    public double? IsoelectricMs { get; init; }

    /// <summary>The J point in ms from the beat's fiducial point; above 0.</summary>
    public double? JMs { get; init; }

    /// <summary>The ST point in ms after the J point, at every heart rate; 40 to 120.</summary>
    public double? StAfterJMs { get; init; }
}

/// <summary>A new label.</summary>
/// <param name="TimeSeconds">The time of the beat in seconds.</param>
/// <param name="Label">What it is.</param>
public sealed record BeatEdit(double TimeSeconds, BeatLabel Label)
{
    /// <summary>Whether every beat of its <see cref="Beat.Family"/> gets the label.</summary>
    public bool IsForFamily { get; init; }
}

/// <summary>A new kind for an episode. Its beats get the labels that go with that kind.</summary>
/// <param name="Kind">What it was taken for.</param>
/// <param name="StartSeconds">Its start in seconds.</param>
/// <param name="EndSeconds">Its end in seconds.</param>
/// <param name="NewKind">What it is; null for sinus rhythm.</param>
public sealed record EpisodeEdit(EpisodeKind Kind, double StartSeconds, double EndSeconds, EpisodeKind? NewKind);

/// <summary>A stretch in which nothing is known: it has no beats and no episodes, and every lead is noisy.</summary>
/// <param name="StartSeconds">Its start in seconds.</param>
/// <param name="EndSeconds">Its end in seconds; after the start.</param>
public sealed record Artefact(double StartSeconds, double EndSeconds);
