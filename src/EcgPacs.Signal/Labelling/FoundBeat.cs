using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>A detected beat, and what the later steps learn about it.</summary>
internal sealed class FoundBeat
{
    /// <summary>A shape is 32 samples of each lead on the <see cref="Grid"/>: from 112 ms before the beat to 136 after.</summary>
    public const int ShapeLength = 32, ShapeCentre = 14;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FoundBeat(FilteredSegment segment, double position)
    {
        (Segment, Position, LeadWeights) = (segment, position, new float[segment.LeadCount]);
        var variation = 0.03f;
        for (var lead = 0; lead < LeadWeights.Length; lead++)
        {
            var (signal, noise) = segment.PowerOf(lead, Grid.BlockAt(position));
            LeadWeights[lead] = signal > 0 ? 1 / (noise + variation * signal) : 0;
            NoiseEnergy += LeadWeights[lead] * noise * ShapeLength;
        }
    }

    public FilteredSegment Segment { get; }

    /// <summary>Where it is on the segment's grid. Grouping aligns it to the other beats of its family.</summary>
    public double Position { get; set; }

    public double TimeSeconds => Segment.SecondsAt(Position);

    /// <summary>By lead, the inverse of the variance to be expected in its shape; 0 for a lead that is off.</summary>
    public float[] LeadWeights { get; }

    /// <summary>The weighted energy that noise alone would put into its shape.</summary>
    public float NoiseEnergy { get; }

    /// <summary>Whether the beat before it is unknown, as after a gap or a stretch that could not be read.</summary>
    public bool StartsRun { get; set; }

    public Family? Family { get; set; }

    /// <summary>How far its shape was from its family's: 0 if alike, 1 if unrelated.</summary>
    public float Misfit { get; set; }

    public BeatLabel Label { get; set; }

    /// <summary>Its fiducial point and QRS boundaries in seconds from <see cref="TimeSeconds"/>; null if unknown.</summary>
    public QrsMarks? Marks { get; set; }

    /// <summary>Fills a buffer with an equal number of samples of each lead, from this many before the beat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<float> shapes, int before)
    {
        var length = shapes.Length / LeadWeights.Length;
        var whole = (int)Math.Floor(Position);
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
