using System.Numerics;
using System.Runtime.CompilerServices;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>The baseline of one lead and the noise of each beat in it (Bailón 2002, section 2.1).</summary>
internal sealed class PreparedLead
{
    private const float LargestLevelStepMicrovolts = 600;

    /// <summary>A spline says nothing about the baseline between knots further apart than this.</summary>
    private const double LongestKnotGapSeconds = 4.5;

    /// <summary>A second difference over this lag is a high-pass with its edge near 15 Hz.</summary>
    private const double HighPassLagSeconds = 0.012;

    /// <summary>Keeps the weights even where there is next to no noise.</summary>
    private const float LeastVariance = 25;

    private readonly PlacedBeat?[] beats;
    private readonly int leadIndex;
    private readonly double rateHz;
    private readonly (BaselineSpline? Spline, int Knot, float Variance)[] byBeat;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PreparedLead(PlacedBeat?[] beats, int leadIndex, double rateHz, IEnumerable<LeadProblem> problems)
    {
        (this.beats, this.leadIndex, this.rateHz) = (beats, leadIndex, rateHz);
        byBeat = new (BaselineSpline?, int, float)[beats.Length];
        var ahead = new Queue<LeadProblem>(
            problems.Where(problem => problem.LeadIndex == leadIndex).OrderBy(problem => problem.StartSeconds));
        var run = new List<int>();
        for (var index = 0; index < beats.Length; index++)
        {
            if (beats[index] is not { } beat || beat.KnotStartSeconds < beat.Segment.StartSeconds)
            {
                continue;
            }

            if (run.Count > 0 && !Continues(beats[run[^1]]!, beat, ahead))
            {
                Prepare(run);
                run.Clear();
            }

            while (ahead.TryPeek(out var passed) && passed.EndSeconds <= beat.KnotStartSeconds)
            {
                ahead.Dequeue();
            }

            if (!ahead.TryPeek(out var next) || next.StartSeconds >= beat.OnsetSeconds)
            {
                run.Add(index);
            }
        }

        Prepare(run);
    }

    /// <summary>The noise variance of a beat in µV²; 0 if the beat does not count in this lead.</summary>
    public float Variance(int beatIndex) => byBeat[beatIndex].Variance;

    /// <summary>Reads a beat that counts, less the baseline, with its fiducial point exactly on a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int beatIndex, int fiducialIndex, Span<float> output)
    {
        var beat = beats[beatIndex]!;
        var whole = (int)beat.Position;
        Span<float> taps = stackalloc float[CubicInterpolation.Length];
        CubicInterpolation.Taps(beat.Position - whole, taps);
        Vectors.Correlate(beat.Segment.Microvolts(leadIndex)[(whole - fiducialIndex - 1)..], taps, output);
        var (spline, knot, _) = byBeat[beatIndex];
        spline!.Subtract(output, beat.Beat.TimeSeconds - fiducialIndex / rateHz, rateHz, knot);
    }

    private static bool Continues(PlacedBeat last, PlacedBeat beat, Queue<LeadProblem> ahead) =>
        beat.Segment == last.Segment
        && beat.KnotStartSeconds - last.KnotStartSeconds is > PlacedBeat.KnotSeconds and < LongestKnotGapSeconds
        && !(ahead.TryPeek(out var problem) && problem.StartSeconds < beat.OnsetSeconds);

    /// <summary>
    /// Fits one spline to an unbroken run of beats. The last has no knot after it, and does not count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(List<int> run)
    {
        if (run.Count < 2)
        {
            return;
        }

        var segment = beats[run[0]]!.Segment;
        var samples = segment.Microvolts(leadIndex);
        var (times, levels, highPassed) = (new double[run.Count], new float[run.Count], new float[run.Count]);
        var knotLength = Math.Max(1, (int)Math.Round(PlacedBeat.KnotSeconds * rateHz));
        for (var knot = 0; knot < run.Count; knot++)
        {
            var beat = beats[run[knot]]!;
            var start = (int)((beat.KnotStartSeconds - segment.StartSeconds) * rateHz + 0.5);
            times[knot] = segment.StartSeconds + (start + (knotLength - 1) / 2.0) / rateHz;
            levels[knot] = Vectors.Mean(samples.Slice(start, Math.Min(knotLength, samples.Length - start)));
            highPassed[knot] = HighPassedPower(samples, beat);
        }

        var spline = new BaselineSpline(times, levels);
        for (var knot = 0; knot < run.Count - 1; knot++)
        {
            var (before, after) = (levels[knot] - levels[Math.Max(knot - 1, 0)], levels[knot + 1] - levels[knot]);
            if (Math.Max(Math.Abs(before), Math.Abs(after)) <= LargestLevelStepMicrovolts)
            {
                var wander = (Roughness(levels, knot) + Roughness(levels, knot + 1)) / 2;
                byBeat[run[knot]] = (spline, knot, LeastVariance + highPassed[knot] + wander);
            }
        }
    }

    /// <summary>
    /// The variance that a knot shows against its neighbours. Electrode motion is too slow for the high-pass and too
    /// fast for the spline, and this is where it shows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Roughness(float[] levels, int knot)
    {
        var centre = Math.Max(1, Math.Min(knot, levels.Length - 2));
        var bend = levels.Length < 3 ? 0 : levels[centre - 1] - 2 * levels[centre] + levels[centre + 1];
        return bend * bend / 6;
    }

    /// <summary>The power above about 15 Hz from the end of the QRS complex to 0.7 RR after the fiducial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float HighPassedPower(ReadOnlySpan<float> samples, PlacedBeat beat)
    {
        var lag = Math.Max(1, (int)Math.Round(HighPassLagSeconds * rateHz));
        var start = (int)((beat.OffsetSeconds - beat.Segment.StartSeconds) * rateHz) + lag;
        var stop = (int)(beat.Position + 0.7 * Math.Min(beat.Beat.RrSeconds ?? 0.5, 0.7) * rateHz) - lag;
        var end = Math.Min(Math.Max(stop, start + 4 * lag), samples.Length - lag);
        var (sums, count) = (Vector<float>.Zero, 0);
        for (var index = Math.Max(start, lag); index <= end - Vector<float>.Count; index += Vector<float>.Count)
        {
            var bend = Vectors.Load(samples, index - lag) + Vectors.Load(samples, index + lag)
                - Vectors.Load(samples, index) * 2;
            sums += bend * bend;
            count += Vector<float>.Count;
        }

        // A second difference has 6 times the power of white noise.
        return Vector.Sum(sums) / (6 * Math.Max(count, 1));
    }
}
