using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Validation.Qrs;

/// <summary>
/// The single beats of a real resting ECG, in their order and with their own noise, moved closer together so that the
/// rate rises from 70 to 165/min. The QRS complexes are untouched, so the true fall in their band is known.
/// </summary>
internal sealed class ReplayedTest
{
    public static readonly ClinicalData Clinical = new() { AgeYears = 55 };

    private const double RestSeconds = 30, PeakSeconds = 270, EndSeconds = 300;

    /// <summary>Two beats are blended over this long, at this share of the interval between them.</summary>
    private const double BlendSeconds = 0.04, BlendShare = 0.6;

    /// <summary>What is taken of a beat is levelled to 0 this long before its fiducial point.</summary>
    private const double PqSeconds = 0.07;

    private readonly double rateHz;
    private readonly int[] sourceBeats;
    private readonly (float[] All, float[] High)[] leads;

    public ReplayedTest(Recording source, Rhythm rhythm)
    {
        rateHz = source.SamplingRateHz;
        sourceBeats =
        [
            .. rhythm.Beats
                .Where(beat => beat.Label == BeatLabel.Normal)
                .Where(beat => beat.TimeSeconds > 1 && beat.TimeSeconds < source.DurationSeconds - 1)
                .Select(beat => (int)(beat.TimeSeconds * rateHz)),
        ];
        var highPass = FirFilter.Kaiser(FilterBand.HighPass(120), transitionHz: 40, attenuationDb: 80, rateHz);
        leads =
        [
            .. Lead.StandardNames
                .Select(name => source.Segments[0].Microvolts(source.IndexOfLead(name)!.Value).ToArray())
                .Select(samples => (samples, highPass.Apply(samples))),
        ];
    }

    /// <param name="fallPercent">By how much all above 140 Hz has fallen at 80 % of the effort.</param>
    /// <param name="peakNoiseMicrovolts">The RMS of white noise at the peak; a tenth as much at rest.</param>
    /// <param name="mainsMicrovolts">The amplitude of each mains harmonic from 150 to 250 Hz.</param>
    /// <param name="keepEvery">2 drops every other sample, with no filter against aliases.</param>
    public Recording Play(double fallPercent, double peakNoiseMicrovolts, double mainsMicrovolts, int keepEvery)
    {
        var random = new Random(1);
        var stepSeconds = keepEvery / rateHz;
        double[] times = [.. Enumerable.Range(0, (int)(EndSeconds / stepSeconds)).Select(at => at * stepSeconds)];
        static double Harmonics(double turn) => Math.Sin(3 * turn) + Math.Sin(4 * turn) + Math.Sin(5 * turn);
        var mains = Array.ConvertAll(times, time => (float)(mainsMicrovolts * Harmonics(Math.Tau * 50.03 * time)));
        var noise = Array.ConvertAll(times, seconds => (float)(peakNoiseMicrovolts * (0.1 + 0.9 * Effort(seconds))));
        var played = leads.Select(lead =>
        {
            var (beats, samples) = (Beats(lead.All, lead.High, fallPercent), new float[times.Length]);
            for (var index = 0; index < samples.Length; index++)
            {
                // The sum of two uniform numbers has a variance of 1/6.
                var white = (random.NextSingle() + random.NextSingle() - 1) * MathF.Sqrt(6);
                samples[index] = beats[index * keepEvery] + mains[index] + noise[index] * white;
            }

            return new ReadOnlyMemory<float>(samples);
        });
        return new(rateHz / keepEvery, Lead.StandardNames.Select(name => new Lead(name)), [new Segment(0, played)]);
    }

    private static double Effort(double seconds) => seconds <= PeakSeconds
        ? Math.Max(0, (seconds - RestSeconds) / (PeakSeconds - RestSeconds))
        : Math.Exp((PeakSeconds - seconds) / 100);

    private float[] Beats(float[] all, float[] high, double fallPercent)
    {
        var (samples, blend) = (new float[(int)(EndSeconds * rateHz)], (int)(BlendSeconds * rateHz));
        var (at, from) = ((int)(rateHz / 2), (int)(rateHz / 10));
        for (var beat = 0; at < samples.Length - rateHz; beat++)
        {
            var (effort, source) = (Effort(at / rateHz), sourceBeats[beat % sourceBeats.Length]);
            var interval = (int)(rateHz * 60 / (70 + 95 * effort));
            var to = at + (int)(BlendShare * Math.Min(interval, 0.6 * rateHz));
            var level = all.AsSpan(source - (int)(PqSeconds * rateHz), blend / 2).ToArray().Average();
            var fall = (float)(fallPercent / 100 * Math.Clamp((effort - 0.3) / 0.5, 0, 1));
            for (var index = from; index < to + blend; index++)
            {
                var inside = Math.Min(index - from, to + blend - index);
                var weight = inside >= blend ? 1 : (float)Math.Pow(Math.Sin(Math.PI / 2 * inside / blend), 2);
                samples[index] += weight * (all[source + index - at] - fall * high[source + index - at] - level);
            }

            // At a slow rate a flat stretch lies between two beats, so that no neighbour of the source is copied.
            at += interval;
            from = Math.Max(to, at - (int)(0.25 * rateHz));
        }

        return samples;
    }
}
