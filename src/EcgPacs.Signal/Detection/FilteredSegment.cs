using EcgPacs.Sdk;

namespace EcgPacs.Signal;

/// <summary>A segment as detection and labelling see it: each lead in a low and a high band on the <see cref="Grid"/>.</summary>
internal sealed class FilteredSegment
{
    /// <summary>Wide complexes stand out here, and it is the better band under muscle noise.</summary>
    private static FirFilter LowBand =>
        FirFilter.Kaiser(FilterBand.BandPass(5f, 15f), 7f, 40, Grid.RateHz);

    /// <summary>T waves and electrode motion hardly reach this band.</summary>
    private static FirFilter HighBand =>
        FirFilter.Kaiser(FilterBand.HighPass(15f), 7f, 40, Grid.RateHz);

    public FilteredSegment(Recording recording, Segment segment, Resampler toGrid)
    {
        Segment = segment;
        Channels = new Channel[2 * recording.Leads.Count];
        var (low, high) = (LowBand.WithoutOffset(), HighBand.WithoutOffset());
        for (var lead = 0; lead < recording.Leads.Count; lead++)
        {
            var problems = LeadScanner.Scan(recording, segment, lead);
            var spikes = PacingSpikes.Find(segment.Microvolts(lead), recording.SamplingRateHz);
            var samples = toGrid.Apply(PacingSpikes.Without(segment.Microvolts(lead), spikes, recording.SamplingRateHz));
            var isOff = BlocksOff(problems, Grid.BlockAt(samples.Length - 1) + 1);
            Channels[2 * lead] = new Channel(low.Apply(samples), isOff);
            Channels[2 * lead + 1] = new Channel(high.Apply(samples), isOff);
            Problems.AddRange(problems);
            SpikeSeconds.AddRange(spikes.Select(spike => segment.StartSeconds + spike / recording.SamplingRateHz));
        }
    }

    public Segment Segment { get; }

    /// <summary>For each lead its low band, then its high band.</summary>
    public Channel[] Channels { get; }

    /// <summary>The flat and clipped stretches.</summary>
    public List<LeadProblem> Problems { get; } = [];

    /// <summary>The times of the pacing spikes of every lead, in no order.</summary>
    public List<double> SpikeSeconds { get; } = [];

    public int LeadCount => Channels.Length / 2;

    public int SampleCount => Channels[0].Samples.Length;

    public int FrameCount => Channels[0].Envelope.Length;

    public int BlockCount => Channels[0].Noise.Length;

    /// <summary>Brings a recording to the grid. It keeps up to 32 Hz, and stops mains hum at 50 and 60 Hz.</summary>
    public static Resampler ResamplerFor(Recording recording)
    {
        var cutoffHz = Math.Min(39f, 0.4 * recording.SamplingRateHz);
        return new Resampler(recording.SamplingRateHz, Grid.RateHz, cutoffHz, transitionHz: 20, attenuationDb: 50);
    }

    public double SecondsAt(double position) => Segment.StartSeconds + position / Grid.RateHz;

    /// <summary>The power of a usual beat and of the noise in a lead, in both bands; both 0 while it is off.</summary>
    public (float Signal, float Noise) PowerOf(int lead, int block)
    {
        var (low, high) = (Channels[2 * lead], Channels[2 * lead + 1]);
        return low.Clarity(block) == 0 ? (0, 0) : (
            low.Signal[block] * low.Signal[block] + high.Signal[block] * high.Signal[block],
            low.Noise[block] * low.Noise[block] + high.Noise[block] * high.Noise[block]);
    }

    /// <summary>The flat stretches, with a margin for the jump at each end.</summary>
    private bool[] BlocksOff(List<LeadProblem> problems, int blockCount)
    {
        const double MarginSeconds = 0.35;
        var isOff = new bool[blockCount];
        foreach (var flat in problems.Where(problem => problem.Kind == LeadProblemKind.Flat))
        {
            isOff.AsSpan(BlockAt(flat.StartSeconds - MarginSeconds)..(BlockAt(flat.EndSeconds + MarginSeconds) + 1))
                .Fill(true);
        }

        return isOff;

        int BlockAt(double seconds) =>
            Math.Clamp((int)((seconds - Segment.StartSeconds) / Grid.BlockSeconds), 0, blockCount - 1);
    }
}
