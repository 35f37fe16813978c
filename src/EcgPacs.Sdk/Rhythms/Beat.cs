namespace EcgPacs.Sdk;

/// <summary>One heartbeat, found across all leads.</summary>
/// <param name="TimeSeconds">
/// The fiducial point in seconds, to a fraction of a sample: the centre of gravity of the QRS complex.
/// Normal beats are aligned, so it marks the same point of each.
/// </param>
/// <param name="Label">The kind of beat.</param>
public sealed record Beat(double TimeSeconds, BeatLabel Label)
{
    /// <summary>Seconds since the beat before; null after a gap or a stretch that could not be read.</summary>
    public double? RrSeconds { get; init; }

    /// <summary>The time in seconds at which the QRS complex starts, across leads; null if unknown.</summary>
    public double? QrsOnsetSeconds { get; init; }

    /// <summary>The time in seconds at which the QRS complex ends (the J point); null if unknown.</summary>
    public double? QrsOffsetSeconds { get; init; }

    /// <summary>
    /// A number, from 1, that it shares with the beats of like shape to which the machine gave the same label; null if
    /// unknown. Beats from one focus may fall into a few families, as their shape changes with the heart rate.
    /// </summary>
    public int? Family { get; init; }
}

/// <summary>The kinds of beat.</summary>
public enum BeatLabel
{
    /// <summary>The patient's dominant beat, on time. It may be wide. Only these are fit for averaging.</summary>
    Normal,

    /// <summary>A premature beat with the dominant shape.</summary>
    Supraventricular,

    /// <summary>A ventricular ectopic beat.</summary>
    Ventricular,

    /// <summary>Any other beat, such as one too noisy to judge.</summary>
    Other,
}
