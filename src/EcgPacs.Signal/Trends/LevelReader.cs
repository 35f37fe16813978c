using System.Numerics;
using System.Runtime.Intrinsics;
using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>Two windows on a beat. What is read is the mean of the second minus the mean of the first.</summary>
/// <param name="ReferenceSeconds">The centre of the first, in seconds from the fiducial point.</param>
/// <param name="PointSeconds">The centre of the second, in seconds from the fiducial point.</param>
/// <param name="WidthSeconds">The width of each in seconds; above 0.</param>
public readonly record struct Probe(double ReferenceSeconds, double PointSeconds, double WidthSeconds);

/// <summary>A probe's reading on the weighted average of up to 10 beats.</summary>
/// <param name="TimeSeconds">The weighted mean time of the beats.</param>
/// <param name="BeatsPerMinute">Their weighted mean heart rate.</param>
/// <param name="Microvolts">The reading in µV.</param>
/// <param name="ErrorVariance">
/// The variance of its error in µV²; above 0. It is scaled for the overlap of neighbouring averages, so that they
/// can be pooled as if they were independent.
/// </param>
/// <param name="NoiseVariance">The noise power of the beats in µV², the ensemble variance; above 0.</param>
public readonly record struct AveragedLevel(
    double TimeSeconds, double BeatsPerMinute, double Microvolts, double ErrorVariance, double NoiseVariance);

/// <summary>
/// Follows a level, such as that of the ST segment, through one lead of a test, by the preprocessing of Bailón 2002:
/// a spline baseline, rejection of baseline jumps, and a running average weighted by inverse noise variance.
/// Averaging is linear, so it averages each beat's reading and never builds the averaged waveform.
/// </summary>
public sealed class LevelReader
{
    // Bailón 2002, section 2.1.
    private const double KnotCentreSeconds = -0.07, KnotWidthSeconds = 0.02;
    private const double MaxJumpMicrovolts = 600;
    private const int BeatsInAverage = 10, BeatsInStep = 5;

    /// <summary>Where jumps of 600 µV are the rule, rejecting them selects a biased few. Then only outliers go.</summary>
    private const double MaxJumpInMedians = 4;
    private const double MaxKnotSpacingSeconds = 3;
    private const double MaxPauseSeconds = 8;
    private const int FewestBeatsInAverage = 3;

    /// <summary>How many averages on each side share in the estimate of an average's error.</summary>
    private const int PooledAverages = 6;

    private readonly Recording recording;
    private readonly int leadIndex;
    private readonly double knotSeconds;
    private readonly List<KnottedBeat> beats = [];
    private readonly float[] weights;
    private readonly List<Range> groups = [];

    internal LevelReader(NormalBeats normal, int leadIndex)
    {
        (recording, this.leadIndex) = (normal.Context.Recording, leadIndex);
        knotSeconds = Math.Min(KnotCentreSeconds, normal.OnsetSeconds - KnotWidthSeconds / 2);
        var runs = Runs(normal).ToList();
        var jumps = runs.SelectMany(run => run.Skip(1).Zip(run, (a, b) => (double)Math.Abs(a.Knot - b.Knot)));
        var maxJump = Math.Max(MaxJumpMicrovolts, MaxJumpInMedians * Statistics.Median(jumps.DefaultIfEmpty()));
        beats.EnsureCapacity(normal.Beats.Length);
        runs.ForEach(run => AddOnSpline(run, maxJump));

        weights = new float[beats.Count];
        var peakSeconds = normal.Context.Rhythm.Phases?.PeakSeconds ?? double.MaxValue;
        foreach (var stretch in Stretches())
        {
            var (start, count) = stretch.GetOffsetAndLength(beats.Count);
            BeatNoise.Weigh(Outlines(start, count), weights.AsSpan(stretch));

            // No average mixes exercise with recovery.
            var turn = beats.FindIndex(start, count, beat => beat.Beat.TimeSeconds > peakSeconds);
            AddGroups(start, turn < 0 ? start + count : turn);
            AddGroups(turn < 0 ? start + count : turn, start + count);
        }
    }

    /// <summary>The reading on each beat that was not rejected, with no baseline removed, in time order.</summary>
    public IEnumerable<(NormalBeat Beat, double Microvolts)> Unprocessed(Func<NormalBeat, Probe> probe) =>
        beats.Select(beat => (beat.Beat, Reading(beat, probe(beat.Beat))));

    /// <summary>The reading on a running average of 10 beats, every 5 beats, in time order.</summary>
    public IReadOnlyList<AveragedLevel> Averages(Func<NormalBeat, Probe> probe)
    {
        var readings = new double[beats.Count];
        for (var index = 0; index < readings.Length; index++)
        {
            var (beat, at) = (beats[index], probe(beats[index].Beat));
            readings[index] = Reading(beat, at)
                - beat.Baseline(at.PointSeconds - knotSeconds) + beat.Baseline(at.ReferenceSeconds - knotSeconds);
        }

        var sums = groups.ConvertAll(group => Sum(group, readings));
        var averages = new AveragedLevel[sums.Count];
        for (var index = 0; index < averages.Length; index++)
        {
            // The weights give the errors' proportions, and the scatter of the readings nearby their scale.
            var (scatter, freedom) = (0.0, 0);
            for (var near = Math.Max(0, index - PooledAverages); near <= index + PooledAverages && near < sums.Count; near++)
            {
                (scatter, freedom) = (scatter + sums[near].Scatter, freedom + sums[near].Count - 1);
            }

            var (mean, weight, count, _) = sums[index];
            var error = scatter / freedom / weight * BeatsInAverage / BeatsInStep;
            averages[index] = mean with { ErrorVariance = Math.Max(error, 1), NoiseVariance = count / weight };
        }

        return averages;
    }

    private (AveragedLevel Mean, double Weight, int Count, double Scatter) Sum(Range group, double[] readings)
    {
        double weight = 0, time = 0, rate = 0, level = 0, square = 0;
        for (var index = group.Start.Value; index < group.End.Value; index++)
        {
            double share = weights[index];
            weight += share;
            time += share * beats[index].Beat.TimeSeconds;
            rate += share * beats[index].Beat.BeatsPerMinute;
            level += share * readings[index];
            square += share * readings[index] * readings[index];
        }

        var mean = new AveragedLevel(time / weight, rate / weight, level / weight, 0, 0);
        return (mean, weight, group.End.Value - group.Start.Value, square - level * level / weight);
    }

    /// <summary>The unbroken runs of beats in which the lead has a signal. Noise is left to the weights.</summary>
    private IEnumerable<List<KnottedBeat>> Runs(NormalBeats normal)
    {
        var problems = new Queue<LeadProblem>(normal.Context.Rhythm.LeadProblems
            .Where(problem => problem.LeadIndex == leadIndex && problem.Kind != LeadProblemKind.Noisy)
            .OrderBy(problem => problem.StartSeconds));
        var run = new List<KnottedBeat>();
        foreach (var beat in normal.Beats)
        {
            var from = beat.TimeSeconds + Math.Min(BeatNoise.StartSeconds, knotSeconds - 2 * KnotWidthSeconds);
            var to = beat.TimeSeconds + BeatNoise.EndSeconds;
            while (problems.TryPeek(out var past) && past.EndSeconds < from)
            {
                problems.Dequeue();
            }

            if (recording.SegmentAt(from) is not { } segment || to > recording.EndSeconds(segment)
                || (problems.TryPeek(out var problem) && problem.StartSeconds < to))
            {
                continue;
            }

            if (run.Count > 0
                && (run[^1].Segment != segment || beat.TimeSeconds - run[^1].Beat.TimeSeconds > MaxKnotSpacingSeconds))
            {
                yield return run;
                run = [];
            }

            run.Add(new KnottedBeat(beat, segment, (float)Mean(segment, beat.TimeSeconds + knotSeconds, KnotWidthSeconds)));
        }

        yield return run;
    }

    /// <summary>Gives each beat its piece of the spline. The last has no knot after it, and is left out.</summary>
    private void AddOnSpline(List<KnottedBeat> run, double maxJump)
    {
        if (run.Count < 2)
        {
            return;
        }

        var spline = new BaselineSpline(
            [.. run.Select(beat => beat.Beat.TimeSeconds)], [.. run.Select(beat => beat.Knot)]);
        for (var index = 0; index + 1 < run.Count; index++)
        {
            var beat = run[index];
            var (rise, before) = (run[index + 1].Knot - beat.Knot, beat.Knot - run[Math.Max(0, index - 1)].Knot);
            if (Math.Max(Math.Abs(rise), Math.Abs(before)) <= maxJump)
            {
                beats.Add(beat with { Cubic = spline.Piece(index) });
            }
        }
    }

    private IEnumerable<Range> Stretches()
    {
        for (int start = 0, end = 1; end <= beats.Count; end++)
        {
            if (end == beats.Count || beats[end].Beat.TimeSeconds - beats[end - 1].Beat.TimeSeconds > MaxPauseSeconds)
            {
                yield return start..end;
                start = end;
            }
        }
    }

    private void AddGroups(int start, int end)
    {
        for (var first = start; first + BeatsInAverage < end; first += BeatsInStep)
        {
            groups.Add(first..(first + BeatsInAverage));
        }

        if (end - start >= FewestBeatsInAverage)
        {
            groups.Add(Math.Max(start, end - BeatsInAverage)..end);
        }
    }

    private Vector512<float>[] Outlines(int start, int count)
    {
        var outlines = new Vector512<float>[count];
        var time = BeatNoise.BinSeconds - Vector512.Create((float)knotSeconds);
        for (var index = 0; index < count; index++)
        {
            var beat = beats[start + index];
            outlines[index] = BeatNoise.Outline(
                beat.Segment.Microvolts(leadIndex), beat.Beat.TimeSeconds - beat.Segment.StartSeconds, recording.SamplingRateHz)
                - beat.Baseline(time);
        }

        return outlines;
    }

    private double Reading(KnottedBeat beat, Probe probe) =>
        Mean(beat.Segment, beat.Beat.TimeSeconds + probe.PointSeconds, probe.WidthSeconds)
        - Mean(beat.Segment, beat.Beat.TimeSeconds + probe.ReferenceSeconds, probe.WidthSeconds);

    /// <summary>The mean over a window whose edges may cut through samples, so that the rate does not move it.</summary>
    private double Mean(Segment segment, double centreSeconds, double widthSeconds)
    {
        var samples = segment.Microvolts(leadIndex);
        var width = Math.Max(1, widthSeconds * recording.SamplingRateHz);
        var centre = (centreSeconds - segment.StartSeconds) * recording.SamplingRateHz + 0.5;
        var from = Math.Clamp(centre - width / 2, 0, samples.Length - width - 1);
        var (first, last) = ((int)from, (int)(from + width));
        return ((double)Vectors.Mean(samples[first..last]) * (last - first)
            - (from - first) * samples[first] + (from + width - last) * samples[last]) / width;
    }

    /// <summary>A beat with its isoelectric knot in µV, and the cubic that the baseline follows from there.</summary>
    private readonly record struct KnottedBeat(NormalBeat Beat, Segment Segment, float Knot)
    {
        public Vector4 Cubic { get; init; }

        public double Baseline(double seconds) => Cubic.X + seconds * (Cubic.Y + seconds * (Cubic.Z + seconds * Cubic.W));

        public Vector512<float> Baseline(Vector512<float> seconds) => Vector512.Create(Cubic.X)
            + seconds * (Vector512.Create(Cubic.Y) + seconds * (Vector512.Create(Cubic.Z) + seconds * Cubic.W));
    }
}
