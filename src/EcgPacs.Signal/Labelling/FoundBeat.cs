using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>A detected beat, and what the later steps learn about it.</summary>
internal sealed class FoundBeat
{
    /// <summary>Beats of one kind differ by about this share of their power even without noise.</summary>
    private const float Variation = 0.03f;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FoundBeat(FilteredSegment segment, double position)
    {
        (Segment, Position, LeadWeights) = (segment, position, new float[segment.LeadCount]);
        for (var lead = 0; lead < LeadWeights.Length; lead++)
        {
            var (signal, noise) = segment.PowerOf(lead, Grid.BlockAt(position));
            LeadWeights[lead] = signal > 0 ? 1 / (noise + Variation * signal) : 0;
            NoiseEnergy += LeadWeights[lead] * noise * Shape.Length;
        }
    }

    public FilteredSegment Segment { get; }

    /// <summary>Where it is on the segment's grid. Grouping aligns it to the other beats of its family.</summary>
    public double Position { get; private set; }

    public double TimeSeconds => Segment.SecondsAt(Position);

    /// <summary>The time of its centre of gravity in seconds, once it has its <see cref="Marks"/>.</summary>
    public double FiducialSeconds => TimeSeconds + (Marks?.CentreOfGravity ?? 0);

    /// <summary>By lead, the inverse of the variance to be expected in its shape; 0 for a lead that is off.</summary>
    public float[] LeadWeights { get; }

    /// <summary>The weighted energy that noise alone would put into its shape.</summary>
    public float NoiseEnergy { get; }

    /// <summary>Whether the beat before it is unknown, as after a gap or a stretch that could not be read.</summary>
    public bool StartsRun { get; set; }

    /// <summary>Whether noise casts doubt on the beats around it.</summary>
    public bool IsInNoise { get; set; }

    /// <summary>Whether it lies in an <see cref="Undulation"/>, where a peak may be no beat.</summary>
    public bool IsInUndulation { get; set; }

    /// <summary>Whether it is one cycle of an undulation in which the usual beats are gone.</summary>
    public bool IsCycle { get; set; }

    /// <summary>Whether a pacemaker drives it.</summary>
    public bool IsPaced { get; set; }

    /// <summary>Whether it lies in atrial fibrillation.</summary>
    public bool IsInFibrillation { get; set; }

    /// <summary>Whether an episode drives it or holds it back, so that its time says nothing of the effort.</summary>
    public bool HidesSinusRate { get; set; }

    /// <summary>Whether the end of the segment cuts into its complex, so that its shape means little.</summary>
    public bool IsCut => Math.Min(Position, Segment.SampleCount - Position) < 0.1 * Grid.RateHz;

    public Family? Family { get; private set; }

    /// <summary>How far its shape was from its family's: 0 if alike, 1 if unrelated.</summary>
    public float Misfit { get; private set; }

    public BeatLabel Label { get; set; }

    public bool IsLabelledByHand { get; set; }

    /// <summary>Its <see cref="Beat.Family"/>.</summary>
    public int? FamilyNumber { get; set; }

    public bool HasNormalShape => Label is BeatLabel.Normal or BeatLabel.Supraventricular;

    /// <summary>
    /// Whether it is wide, but keeps the time of the rhythm around it, as with a bundle branch block.
    /// </summary>
    public bool IsAberrant { get; set; }

    /// <summary>Whether it came from the atria, so that its time is theirs.</summary>
    public bool IsConducted => HasNormalShape || IsAberrant;

    /// <summary>
    /// Its fiducial point and QRS boundaries in seconds from <see cref="TimeSeconds"/>; null if unknown.
    /// </summary>
    public QrsMarks? Marks { get; set; }

    /// <summary>Moves the beat to where it matches a family best.</summary>
    public void Join(Family family, ShapeMatch match)
    {
        (Family, Misfit) = (family, match.Distance);
        Position = Math.Clamp(Position + match.Shift, 0, Segment.SampleCount - 1);
    }

    /// <summary>
    /// The highest envelope of both bands within a frame of a position, with its weights for the leads.
    /// </summary>
    public double Sharpness(double position) => Enumerable.Range((int)position / Grid.FrameSamples - 1, 3)
        .Select(frame => Math.Clamp(frame, 0, Segment.FrameCount - 1))
        .Max(frame => Math.Sqrt(
            LeadWeights.Select((weight, lead) => weight * Math.Pow(Segment.Sharpness(lead, frame), 2)).Sum()));

    /// <summary>Compares its <see cref="Shape"/> with that of another beat.</summary>
    public ShapeMatch Match(FoundBeat other)
    {
        var padded = new float[LeadWeights.Length * Shape.PaddedLength];
        var shape = new float[LeadWeights.Length * Shape.Length];
        ReadShape(padded);
        other.ReadShape(shape);
        return Shape.Match(padded, shape, LeadWeights);
    }

    /// <summary>Reads its <see cref="Shape"/>, padded or not as the length of the buffer says.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadShape(Span<float> shapes)
    {
        var length = shapes.Length / LeadWeights.Length;
        var (whole, before) = ((int)Math.Floor(Position), Shape.Centre + (length > Shape.Length ? Shape.Slack : 0));
        Span<float> taps = stackalloc float[CubicInterpolation.Length];
        Span<float> bothBands = stackalloc float[length + taps.Length - 1];
        CubicInterpolation.Taps(Position - whole, taps);
        for (var lead = 0; lead < LeadWeights.Length; lead++)
        {
            var start = whole - before - 1;
            Edges.Window(Segment.Channels[2 * lead].Samples, start, bothBands.Length).CopyTo(bothBands);
            Vectors.Mix(bothBands, 1, Edges.Window(Segment.Channels[2 * lead + 1].Samples, start, bothBands.Length), 1);
            Vectors.Correlate(bothBands, taps, shapes.Slice(lead * length, length));
        }
    }
}

/// <summary>Three points of a QRS complex, in seconds from a common reference.</summary>
internal sealed record QrsMarks(double Onset, double CentreOfGravity, double Offset);
