using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>A normal beat with its place among the samples.</summary>
/// <param name="Beat">The beat.</param>
/// <param name="Segment">The segment that holds it.</param>
/// <param name="Position">Its fiducial point, in samples from the start of the segment.</param>
/// <param name="IsoelectricSeconds">The point that a physician set, from the fiducial point; null if none.</param>
internal sealed record PlacedBeat(Beat Beat, Segment Segment, double Position, double? IsoelectricSeconds)
{
    /// <summary>Taken for a QRS boundary that is not known. It puts the knot where Bailón 2002 has it.</summary>
    public const double UsualHalfQrsSeconds = 0.056;

    /// <summary>The isoelectric level is the mean over this time (Bailón 2002, section 2.1).</summary>
    public const double KnotSeconds = 0.020;

    /// <summary>
    /// The knot ends this long before the QRS onset, so that it is in the PQ segment at any QRS width.
    /// </summary>
    private const double KnotMarginSeconds = 0.004;

    public double OnsetSeconds { get; } = Beat.QrsOnsetSeconds ?? Beat.TimeSeconds - UsualHalfQrsSeconds;

    public double OffsetSeconds { get; } = Beat.QrsOffsetSeconds ?? Beat.TimeSeconds + UsualHalfQrsSeconds;

    public double KnotStartSeconds =>
        Beat.TimeSeconds + IsoelectricSeconds - KnotSeconds / 2 ?? OnsetSeconds - KnotMarginSeconds - KnotSeconds;
}
