using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>
/// Averages normal beats as Bailón et al. (2002, section 2.1) do: a cubic spline through the PQ levels removes the
/// baseline, a beat whose level is over 600 µV from a neighbour's is rejected, and the others are weighted by their
/// inverse noise variance, all by lead. A beat does not count in a lead's problem stretches, nor at the edge of a
/// segment. Beats are named by their position in <see cref="Rhythm.Beats"/>. Safe to share between threads.
/// </summary>
public sealed class BeatAverager
{
    /// <summary>Beats further apart than this, as in different strips, are not each other's neighbours.</summary>
    private const double LongestGapSeconds = 10;

    private const double LongestWindowMs = 3000;

    private readonly double rateHz;
    private readonly PlacedBeat?[] beats;
    private readonly int[] normal;
    private readonly double[] normalTimes;
    private readonly PreparedLead[] leads;

    /// <summary>Prepares the baseline and the weights. This reads the recording once, so keep the averager.</summary>
    public BeatAverager(Recording recording, Rhythm rhythm)
    {
        rateHz = recording.SamplingRateHz;
        beats = new PlacedBeat?[rhythm.Beats.Count];
        var indices = new List<int>();
        var isoelectricSeconds = rhythm.PointsSetByHand().IsoelectricMs / 1000;
        for (var index = 0; index < beats.Length; index++)
        {
            var beat = rhythm.Beats[index];
            if (beat.Label == BeatLabel.Normal && recording.SegmentAt(beat.TimeSeconds) is { } segment)
            {
                var position = (beat.TimeSeconds - segment.StartSeconds) * rateHz;
                beats[index] = new PlacedBeat(beat, segment, position, isoelectricSeconds);
                indices.Add(index);
            }
        }

        normal = [.. indices];
        normalTimes = Array.ConvertAll(normal, index => beats[index]!.Beat.TimeSeconds);
        leads = [.. recording.Leads.Select((_, lead) => new PreparedLead(beats, lead, rateHz, rhythm.LeadProblems))];
    }

    /// <summary>The normal beats from one time in seconds up to another, in time order.</summary>
    public IReadOnlyList<int> NormalBeatsBetween(double startSeconds, double endSeconds) =>
        normal[FirstFrom(startSeconds)..FirstFrom(Math.Max(startSeconds, endSeconds))];

    /// <summary>
    /// The normal beats nearest to a time in seconds, in time order. They are fewer than <paramref name="count"/>
    /// if more would have to come from beyond a gap of 10 s, such as from another strip.
    /// </summary>
    public IReadOnlyList<int> NormalBeatsNearest(double timeSeconds, int count)
    {
        var (start, end) = (FirstFrom(timeSeconds), FirstFrom(timeSeconds));
        while (end - start < count)
        {
            var earlier = start > 0 && (start == end || !IsGapBefore(start));
            var later = end < normal.Length && (start == end || !IsGapBefore(end));
            if (earlier && (!later || timeSeconds - normalTimes[start - 1] <= normalTimes[end] - timeSeconds))
            {
                start--;
            }
            else if (later)
            {
                end++;
            }
            else
            {
                break;
            }
        }

        return normal[start..end];
    }

    /// <summary>
    /// Running averages through the recording, in time order, made as they are enumerated. None spans a gap of
    /// 10 s; a strip with fewer beats than <paramref name="count"/> gives one average of those it has.
    /// </summary>
    /// <param name="count">Normal beats in each average; above 0. Bailón takes 10.</param>
    /// <param name="step">Beats from one average to the next; above 0. Bailón takes 5.</param>
    /// <param name="beforeMs">How far the window reaches before the fiducial point; above 0, up to 3000.</param>
    /// <param name="afterMs">How far it reaches after it; above 0, up to 3000.</param>
    public IEnumerable<AveragedBeat> RunningAverages(int count, int step, double beforeMs, double afterMs)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(step);
        return Groups(count, step).Select(group => Average(group, beforeMs, afterMs)).OfType<AveragedBeat>();
    }

    /// <summary>The average of some beats; null if none of them counts in any lead.</summary>
    /// <param name="beatIndices">
    /// Positions in <see cref="Rhythm.Beats"/>. Beats that are not normal are left out.
    /// </param>
    /// <param name="beforeMs">How far the window reaches before the fiducial point; above 0, up to 3000.</param>
    /// <param name="afterMs">How far it reaches after it; above 0, up to 3000.</param>
    public AveragedBeat? Average(IReadOnlyList<int> beatIndices, double beforeMs, double afterMs)
    {
        var (before, after) = (WindowSamples(beforeMs), WindowSamples(afterMs));
        var chosen = beatIndices.Where(index => Counts(index, before, after)).ToArray();
        if (chosen.Length == 0)
        {
            return null;
        }

        var members = Array.ConvertAll(chosen, index => beats[index]!);
        var onsetMs = MedianOf(members, beat => (beat.QrsOnsetSeconds - beat.TimeSeconds) * 1000);
        var offsetMs = MedianOf(members, beat => (beat.QrsOffsetSeconds - beat.TimeSeconds) * 1000);
        var qrsStart = before + (int)((onsetMs / 1000 ?? -PlacedBeat.UsualHalfQrsSeconds) * rateHz);
        var qrsEnd = before + (int)((offsetMs / 1000 ?? PlacedBeat.UsualHalfQrsSeconds) * rateHz);
        var qrs = Math.Clamp(qrsStart, 1, before)..Math.Clamp(qrsEnd, before, before + after);
        var averaged = Array.ConvertAll(leads, new Ensemble(chosen, before, after, qrs).Average);
        return new AveragedBeat(averaged, rateHz, before)
        {
            TimeSeconds = members.Average(member => member.Beat.TimeSeconds),
            RrSeconds = MedianOf(members, beat => beat.RrSeconds),
            BeatCount = members.Length,
            QrsOnsetMs = onsetMs,
            QrsOffsetMs = offsetMs,
        };
    }

    private static double? MedianOf(PlacedBeat[] members, Func<Beat, double?> value)
    {
        var known = new List<double>(members.Length);
        foreach (var member in members)
        {
            if (value(member.Beat) is { } found)
            {
                known.Add(found);
            }
        }

        return known.Count == 0 ? null : Statistics.Median(known);
    }

    private int WindowSamples(double ms) => ms is > 0 and <= LongestWindowMs
        ? (int)Math.Ceiling(ms * rateHz / 1000)
        : throw new ArgumentOutOfRangeException(nameof(ms), ms, "A window must reach above 0 and up to 3000 ms.");

    private bool Counts(int index, int before, int after) =>
        beats[index] is { } beat
        && beat.Position >= before + 1
        && beat.Position + after + 3 <= beat.Segment.SampleCount
        && Array.Exists(leads, lead => lead.Variance(index) > 0);

    private IEnumerable<int[]> Groups(int count, int step)
    {
        for (int start = 0, end = 1; end <= normal.Length; end++)
        {
            if (end == normal.Length || IsGapBefore(end))
            {
                for (var first = start; first == start || first + count <= end; first += step)
                {
                    yield return normal[first..Math.Min(first + count, end)];
                }

                start = end;
            }
        }
    }

    private bool IsGapBefore(int position) => normalTimes[position] - normalTimes[position - 1] > LongestGapSeconds;

    private int FirstFrom(double timeSeconds) => normalTimes.FirstFrom(timeSeconds);
}
