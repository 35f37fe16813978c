using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Finds where the QRS complex starts and ends: where the slope sinks to the level around it.</summary>
internal sealed class QrsBounds
{
    private const double ScaleMs = 3;

    /// <summary>The steepest slope lies this near the fiducial point, and the boundaries this far at most.</summary>
    private const double CoreMs = 60, ReachMs = 180;

    /// <summary>A boundary's slope as a share of the steepest.</summary>
    private const double OnsetShare = 0.05;
    private const double OffsetShare = 0.07;

    /// <summary>A boundary's slope as a multiple of the quiet slope on its side.</summary>
    private const double QuietMultiple = 2;

    /// <summary>The slope must stay low this long, or it is only the tip of a wave or a notch.</summary>
    private const double OnsetQuietMs = 10;
    private const double OffsetQuietMs = 14;

    private readonly AveragedBeat beat;
    private readonly float[]?[] squaredSlopes;

    public QrsBounds(AveragedBeat beat)
    {
        this.beat = beat;
        var wavelet = GaussianWavelet.Slope(ScaleMs, beat.SamplingRateHz);
        var (slope, velocity) = (new float[beat.SampleCount], new float[beat.SampleCount]);
        squaredSlopes = new float[beat.LeadCount][];
        for (var lead = 0; lead < beat.LeadCount; lead++)
        {
            if (beat.IsUsable(lead))
            {
                var spikes = PacingSpikes.Find(beat.Microvolts(lead), beat.SamplingRateHz);
                wavelet.Apply(PacingSpikes.Without(beat.Microvolts(lead), spikes, beat.SamplingRateHz), slope);
                var squares = squaredSlopes[lead] = new float[slope.Length];
                Vectors.AddSquares(squares, slope, 1);
                Vectors.Mix(velocity, 1, squares, Weight(squares));
            }
        }

        AcrossLeads = Bounds(velocity, -ReachMs, ReachMs);
    }

    /// <summary>The boundaries on the spatial velocity of all usable leads.</summary>
    public (double OnsetMs, double OffsetMs) AcrossLeads { get; }

    /// <summary>The boundaries in one usable lead, within those across leads.</summary>
    public (double OnsetMs, double OffsetMs) InLead(int lead) =>
        Bounds(squaredSlopes[lead]!, AcrossLeads.OnsetMs, AcrossLeads.OffsetMs);

    /// <summary>The centre of gravity of the complex's power above its onset level, in all usable leads, in ms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double CentreOfGravityMs()
    {
        var (first, last) = (Index(AcrossLeads.OnsetMs), Index(AcrossLeads.OffsetMs));
        var (moment, mass) = (0.0, 0.0);
        for (var lead = 0; lead < beat.LeadCount; lead++)
        {
            var samples = beat.Microvolts(lead);
            for (var index = first; index <= last; index++)
            {
                var power = (samples[index] - samples[first]) * (samples[index] - samples[first]);
                (moment, mass) = (moment + power * index, mass + power);
            }
        }

        return beat.MsAt(mass > 0 ? moment / mass : (first + last) / 2.0);
    }

    /// <summary>Evens out the leads' sizes, so that none decides alone, and turns down the noisy ones.</summary>
    private float Weight(ReadOnlySpan<float> squares)
    {
        var steepest = Vectors.Range(squares[Index(-CoreMs)..(Index(CoreMs) + 1)]).Max;
        var quiet = Quiet(squares, Index(-ReachMs), Index(ReachMs));
        return 1 / (steepest + (float)1000f * quiet + 1e-6f);
    }

    private (double OnsetMs, double OffsetMs) Bounds(ReadOnlySpan<float> squares, double earliestMs, double latestMs)
    {
        var (first, last) = (Index(Math.Max(-CoreMs, earliestMs)), Index(Math.Min(CoreMs, latestMs)));
        var core = squares[first..(last + 1)];
        var steepest = Vectors.Range(core).Max;

        // Start from the outermost steep slopes, so that a plateau within a wide complex does not end it.
        var steep = (float)0.1f * steepest;
        while (first < last && squares[first] < steep)
        {
            first++;
        }

        while (last > first && squares[last] < steep)
        {
            last--;
        }

        var onsetLevel = Level(OnsetShare, steepest, Quiet(squares, Index(-ReachMs), beat.FiducialIndex));
        var offsetLevel = Level(OffsetShare, steepest, Quiet(squares, beat.FiducialIndex, Index(ReachMs)));
        return (
            Math.Max(earliestMs, beat.MsAt(Boundary(squares, first, Index(earliestMs), -1, onsetLevel, OnsetQuietMs))),
            Math.Min(latestMs, beat.MsAt(Boundary(squares, last, Index(latestMs), 1, offsetLevel, OffsetQuietMs))));
    }

    private static float Quiet(ReadOnlySpan<float> squares, int first, int last) =>
        Statistics.Quantile(squares[first..(last + 1)], 0.2f);

    private static double Level(double share, float steepest, float quiet) =>
        Math.Min(share * share * steepest + QuietMultiple * QuietMultiple * quiet, 0.09 * steepest);

    /// <summary>Walks outwards to the last crossing of a level that a quiet stretch follows.</summary>
    private double Boundary(ReadOnlySpan<float> squares, int start, int limit, int direction, double level, double quietMs)
    {
        var (loud, quietLength) = (start, quietMs * beat.SamplingRateHz / 1000);
        for (var index = start; (limit - index) * direction >= 0 && Math.Abs(index - loud) <= quietLength; index += direction)
        {
            loud = squares[index] > level ? index : loud;
        }

        if (loud == limit || squares[loud] <= level)
        {
            return loud;
        }

        var (inside, outside) = (Math.Sqrt(squares[loud]), Math.Sqrt(squares[loud + direction]));
        return loud + direction * Math.Clamp((inside - Math.Sqrt(level)) / Math.Max(inside - outside, 1e-12), 0, 1);
    }

    private int Index(double ms) => Math.Clamp((int)Math.Round(beat.IndexAt(ms)), 0, beat.SampleCount - 1);
}
