using System.Runtime.CompilerServices;

namespace EcgPacs.Signal;

/// <summary>Finds where the QRS complex starts and ends: where the slope sinks to the level around it.</summary>
internal sealed class QrsBounds
{
    /// <summary>The standard deviation of the wavelet.</summary>
    private const double ScaleMs = 3.5;

    /// <summary>The steepest slopes lie this near the fiducial point, and the boundaries this far at most.</summary>
    private const double CoreMs = 60, VentricularCoreMs = 110, ReachMs = 180;

    /// <summary>A boundary's slope as a share of the steepest.</summary>
    private const double OnsetShare = 0.03;
    private const double OffsetShare = 0.075;

    /// <summary>A boundary's slope as a multiple of the quiet slope on its side.</summary>
    private const double QuietMultiple = 2.4;

    /// <summary>The slope must stay low this long, or it is only the tip of a wave or a notch.</summary>
    private const double OnsetQuietMs = 8;
    private const double OffsetQuietMs = 14;

    /// <summary>The quiet slope is this quantile of the slopes around the complex.</summary>
    private const double QuietQuantile = 0.15;

    /// <summary>Slopes from this share of the steepest on are surely inside the complex.</summary>
    private const float SteepShare = 0.3f;

    /// <summary>
    /// A lead whose steepest slope is this many times its quiet slope has half the weight of a clean one.
    /// </summary>
    private const float AmpleContrast = 30;

    /// <summary>A complex up to this long gets the onset threshold as it is.</summary>
    private const double NarrowMs = 115;

    /// <summary>
    /// A pacing spike that averaging has smeared is still this sharp, and its artefact lasts this long.
    /// </summary>
    private const float AveragedSpikeMicrovolts = 100, StimulusMs = 14;

    private readonly AveragedBeat beat;
    private readonly double coreMs;
    private readonly float[]?[] squaredSlopes;

    public QrsBounds(AveragedBeat beat, bool isVentricular = false)
    {
        (this.beat, coreMs) = (beat, isVentricular ? VentricularCoreMs : CoreMs);
        var wavelet = GaussianWavelet.Slope(ScaleMs, beat.SamplingRateHz);
        var (slope, velocity) = (new float[beat.SampleCount], new float[beat.SampleCount]);
        var (hum, spikesMs) = (new MainsHum(beat), new List<double>());
        squaredSlopes = new float[beat.LeadCount][];
        for (var lead = 0; lead < beat.LeadCount; lead++)
        {
            if (beat.IsUsable(lead))
            {
                var spikes = PacingSpikes.Find(beat.Microvolts(lead), beat.SamplingRateHz, AveragedSpikeMicrovolts);
                spikesMs.AddRange(spikes.ConvertAll(spike => beat.MsAt(spike)));
                wavelet.Apply(PacingSpikes.Without(beat.Microvolts(lead), spikes, beat.SamplingRateHz), slope);
                hum.Remove(slope);
                var squares = squaredSlopes[lead] = new float[slope.Length];
                Vectors.AddSquares(squares, slope, 1);
                Vectors.Mix(velocity, 1, squares, Weight(squares));
            }
        }

        // A wide complex is slow throughout, so its onset gets a higher threshold and longer lulls.
        var (onsetMs, offsetMs) = Bounds(velocity, -ReachMs, ReachMs);
        onsetMs = Bounds(velocity, -ReachMs, ReachMs, Math.Max(1, (offsetMs - onsetMs) / NarrowMs)).OnsetMs;

        // The stimulus of a paced beat is no part of its complex.
        var stimuli = spikesMs.FindAll(ms => ms > onsetMs - StimulusMs && ms < onsetMs + 2 * StimulusMs);
        AcrossLeads = (stimuli.Count > 0 ? Math.Min(stimuli.Min() + StimulusMs, offsetMs) : onsetMs, offsetMs);
    }

    /// <summary>The boundaries on the spatial velocity of all usable leads.</summary>
    public (double OnsetMs, double OffsetMs) AcrossLeads { get; }

    /// <summary>The boundaries in one usable lead, within those across leads.</summary>
    public (double OnsetMs, double OffsetMs) InLead(int lead) =>
        Bounds(squaredSlopes[lead]!, AcrossLeads.OnsetMs, AcrossLeads.OffsetMs);

    /// <summary>
    /// The centre of gravity of the complex's power above its onset level, in all usable leads, in ms.
    /// </summary>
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
        var steepest = Vectors.Range(squares[Index(-coreMs)..(Index(coreMs) + 1)]).Max;
        var quiet = Quiet(squares, Index(-ReachMs), Index(ReachMs));
        return 1 / (steepest + AmpleContrast * AmpleContrast * quiet + 1e-6f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double OnsetMs, double OffsetMs) Bounds(
        ReadOnlySpan<float> squares, double earliestMs, double latestMs, double widening = 1)
    {
        var (first, last) = (Index(Math.Max(-coreMs, earliestMs)), Index(Math.Min(coreMs, latestMs)));
        var core = squares[first..(last + 1)];
        var steepest = Vectors.Range(core).Max;

        // Start from the outermost steep slopes, so that a plateau within a wide complex does not end it.
        var steep = SteepShare * SteepShare * steepest;
        while (first < last && squares[first] < steep)
        {
            first++;
        }

        while (last > first && squares[last] < steep)
        {
            last--;
        }

        var onsetShare = OnsetShare * widening * widening;
        var onsetLevel = Level(onsetShare, steepest, Quiet(squares, Index(-ReachMs), beat.FiducialIndex));
        var offsetLevel = Level(OffsetShare, steepest, Quiet(squares, beat.FiducialIndex, Index(ReachMs)));
        var onset = Boundary(squares, first, Index(earliestMs), -1, onsetLevel, OnsetQuietMs * widening);
        var offset = Boundary(squares, last, Index(latestMs), 1, offsetLevel, OffsetQuietMs);
        return (Math.Max(earliestMs, beat.MsAt(onset)), Math.Min(latestMs, beat.MsAt(offset)));
    }

    private static float Quiet(ReadOnlySpan<float> squares, int first, int last) =>
        Statistics.Quantile(squares[first..(last + 1)], QuietQuantile);

    private static double Level(double share, float steepest, float quiet) =>
        Math.Min(share * share * steepest + QuietMultiple * QuietMultiple * quiet, SteepShare * SteepShare * steepest);

    /// <summary>Walks outwards to the last crossing of a level that a quiet stretch follows.</summary>
    private double Boundary(
        ReadOnlySpan<float> squares, int start, int limit, int direction, double level, double quietMs)
    {
        var (loud, quietLength) = (start, quietMs * beat.SamplingRateHz / 1000);
        for (var index = start; index != limit + direction && Math.Abs(index - loud) <= quietLength; index += direction)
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
