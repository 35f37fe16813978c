using EcgPacs.Sdk;

namespace EcgPacs.Formats;

/// <summary>
/// Places the waveform groups of a study on one axis of samples, and decodes each straight into its place.
/// </summary>
internal sealed class Timeline
{
    /// <summary>Clocks that state fractions of a second still jitter by this much.</summary>
    private const double ClockJitterSeconds = 0.02;

    /// <summary>
    /// Equal samples prove an overlap only if there are this many seconds of them, and they are not flat.
    /// </summary>
    private const double MinProofSeconds = 0.1;

    private const int MinProofLevels = 5;
    private const double MaxProofSeconds = 2;

    private readonly double rateHz;
    private readonly List<Placement> placements = [];
    private readonly Dictionary<string, Placement> latestByLead = [];
    private long end;

    /// <param name="groups">Groups of one rate whose objects have a start time, or the groups of one object.</param>
    public Timeline(IReadOnlyList<WaveformGroup> groups)
    {
        rateHz = groups[0].RateHz;
        var inUtc = groups.All(group => group.Owner.UtcOffset is not null);
        DateTime Clock(WaveformGroup group) =>
            (group.Owner.StartedAt ?? DateTime.UnixEpoch) - (inUtc ? group.Owner.UtcOffset!.Value : TimeSpan.Zero);
        var earliest = groups.Min(Clock);
        double Start(WaveformGroup group) => (Clock(group) - earliest).TotalSeconds + group.OffsetSeconds;

        var (zero, rounding) = (groups.Min(Start), ClockRoundingSeconds(groups));
        var shiftByClock = new Dictionary<DateTime, long>();
        var inOrder = groups.OrderBy(Start).ThenBy(group => group.IsDerived).ThenByDescending(group => group.Length);
        foreach (var group in inOrder)
        {
            // Offsets from one clock reading are exact among themselves, however that reading was rounded.
            var stated = (long)Math.Round((Start(group) - zero) * rateHz);
            var isExact = shiftByClock.TryGetValue(Clock(group), out var shift);
            var position = Place(group, stated + shift, (isExact ? ClockJitterSeconds : rounding) * rateHz);
            shiftByClock.TryAdd(Clock(group), position - stated);
            group.Owner.PlacedAtSeconds ??= position / rateHz - group.OffsetSeconds;
        }

        Leads = [.. placements.SelectMany(placed => placed.Group.Channels).GroupBy(channel => channel.Lead.Name)
            .Select(channels => channels.First().Lead with
            {
                HighPassHz = channels.Max(channel => channel.Lead.HighPassHz),
                LowPassHz = channels.Min(channel => channel.Lead.LowPassHz),
            })];
    }

    /// <summary>Every lead of any group, with the narrowest pass band that it had.</summary>
    public List<Lead> Leads { get; }

    public WaveformGroup First => placements[0].Group;

    public List<string> Warnings { get; } = [];

    public List<Strip> Decode()
    {
        var runs = new List<(long Start, long End, List<Placement> Parts)>();
        foreach (var placed in placements.OrderBy(placed => placed.Start))
        {
            if (runs is not [.., var last] || placed.Start > last.End)
            {
                runs.Add((placed.Start, placed.End, []));
            }

            runs[^1] = runs[^1] with { End = Math.Max(runs[^1].End, placed.End) };
            runs[^1].Parts.Add(placed);
        }

        RecordingLimits.CheckSize(rateHz, Leads.Count, runs.Sum(run => run.End - run.Start));
        return runs.ConvertAll(run => Decode(run.Start, run.End, run.Parts));
    }

    private static double ClockRoundingSeconds(IReadOnlyList<WaveformGroup> groups)
    {
        bool AllMultiplesOf(long ticks) =>
            groups.All(group => !group.Owner.HasExactTime && group.Owner.StartedAt?.Ticks % ticks == 0);
        return AllMultiplesOf(TimeSpan.TicksPerSecond) ? 1
            : AllMultiplesOf(TimeSpan.TicksPerSecond / 10) ? 0.1
            : ClockJitterSeconds;
    }

    private static float[] Samples(WaveformGroup group, WaveformChannel channel, long first, long count)
    {
        var samples = new float[count];
        group.Decode((int)first, [(channel, samples)]);
        return samples;
    }

    /// <summary>
    /// Joins a group to the one before it if its time allows that, unless its samples show an overlap.
    /// </summary>
    private long Place(WaveformGroup group, long stated, double tolerance)
    {
        var channel = group.Channels.FirstOrDefault(channel => latestByLead.ContainsKey(channel.Lead.Name));
        var earlier = channel is null ? null : latestByLead[channel.Lead.Name];
        var joint = earlier?.End ?? end;
        var repeat = earlier is not null && stated != joint && stated - tolerance < joint
            ? FindRepeat(group, channel!, earlier, stated, (long)Math.Ceiling(tolerance))
            : null;
        var position = repeat ?? (Math.Abs(stated - joint) < tolerance && stated != earlier?.Start ? joint : stated);
        if (earlier is not null && repeat is null && position < joint)
        {
            Warnings.Add($"Two waveforms differ from {TestClock.InRecording(position / rateHz)} on, "
                + "where they overlap; the first was used.");
        }

        RecordingLimits.CheckGap((position - end) / rateHz);
        var placed = new Placement(group, position);
        placements.Add(placed);
        end = Math.Max(end, placed.End);
        foreach (var name in group.Channels.Select(any => any.Lead.Name))
        {
            latestByLead[name] =
                latestByLead.TryGetValue(name, out var latest) && latest.End >= placed.End ? latest : placed;
        }

        return position;
    }

    /// <summary>
    /// The position nearest to the stated one at which a group repeats the samples of an earlier one.
    /// </summary>
    private long? FindRepeat(WaveformGroup group, WaveformChannel channel, Placement earlier, long stated, long reach)
    {
        var (from, proof) = (Math.Max(earlier.Start, stated - reach), (long)(MaxProofSeconds * rateHz));
        var to = Math.Min(earlier.End, stated + reach + proof);
        if (from >= to)
        {
            return null;
        }

        var twin = earlier.Group.Channels.First(other => other.Lead.Name == channel.Lead.Name);
        var known = Samples(earlier.Group, twin, from - earlier.Start, to - from);
        var head = Samples(group, channel, 0, Math.Min(group.Length, proof));
        var step = Math.Max(Math.Abs(channel.Calibration.StepMicrovolts), Math.Abs(twin.Calibration.StepMicrovolts));
        var provingCount = ProvingCount(head);
        bool Repeats(long position)
        {
            var (offset, count, matched) = ((int)(position - from), (int)Math.Min(head.Length, to - position), 0);
            while (matched < count && !(Math.Abs(head[matched] - known[offset + matched]) > 0.75 * step))
            {
                matched++;
            }

            // An overlap that is more than the clock's rounding needs no proof, only agreement.
            var isStated = position == stated && earlier.End - position >= Math.Min(reach, group.Length);
            return matched == count && (count >= provingCount || isStated);
        }

        return Enumerable
            .Range(0, (int)Math.Max(0, Math.Min(to, stated + reach + 1) - from))
            .Select(offset => (long?)(from + offset))
            .OrderBy(position => Math.Abs(position!.Value - stated))
            .FirstOrDefault(position => Repeats(position!.Value));
    }

    /// <summary>How many of these samples must be found again to prove an overlap.</summary>
    private double ProvingCount(float[] head) =>
        head.Index().DistinctBy(sample => sample.Item).Take(MinProofLevels).ToList() is { Count: MinProofLevels } firsts
            ? Math.Max(firsts[^1].Index + 1, MinProofSeconds * rateHz)
            : double.PositiveInfinity;

    /// <summary>Where groups overlap the earlier one counts, and a lead that none holds is missing.</summary>
    private Strip Decode(long start, long stop, List<Placement> parts)
    {
        var strip = Strip.Allocate(start / rateHz, Leads.Count, stop - start);
        var filled = new int[Leads.Count];
        int IndexOf(WaveformChannel channel) => Leads.FindIndex(lead => lead.Name == channel.Lead.Name);
        foreach (var part in parts)
        {
            var (first, last) = ((int)(part.Start - start), (int)(part.End - start));
            var needed = part.Group.Channels.Where(channel => channel.HasSignal && filled[IndexOf(channel)] < last);
            foreach (var channels in needed.ToLookup(channel => Math.Max(first, filled[IndexOf(channel)])))
            {
                part.Group.Decode(
                    channels.Key - first,
                    [.. channels.Select(channel => (channel, strip.Leads[IndexOf(channel)][channels.Key..last]))]);
                foreach (var lead in channels.Select(IndexOf))
                {
                    strip.Leads[lead].Span[filled[lead]..channels.Key].Fill(float.NaN);
                    filled[lead] = last;
                }
            }
        }

        foreach (var (lead, samples) in strip.Leads.Index())
        {
            samples.Span[filled[lead]..].Fill(float.NaN);
        }

        return strip;
    }

    private sealed record Placement(WaveformGroup Group, long Start)
    {
        public long End => Start + Group.Length;
    }
}
