using EcgPacs.Sdk;
using EcgPacs.Signal;
using EcgPacs.Studies;

namespace EcgPacs.Worker;

/// <summary>Makes the averaged beats that a report shows.</summary>
internal static class RepresentativeBeats
{
    private const int BeatCount = 16;
    private const double BeforeMs = 250;
    private const double AfterMs = 450;
    private const double RecoverySeconds = 180;

    /// <summary>Above this rate the ST level is by convention read 60 ms after the J point, and not 80.</summary>
    private const double FastBeatsPerMinute = 130;

    public static IReadOnlyList<RepresentativeBeat> Of(Recording recording, Rhythm rhythm)
    {
        var averager = new BeatAverager(recording, rhythm);
        return [.. Strips.StandardMoments(rhythm).Concat(Recovery(rhythm))
            .Select(moment => Describe(
                moment.Title,
                averager.Average(averager.NormalBeatsNearest(moment.TimeSeconds, BeatCount), BeforeMs, AfterMs),
                rhythm.PointsSetByHand()))
            .OfType<RepresentativeBeat>()];
    }

    private static IEnumerable<Moment> Recovery(Rhythm rhythm) =>
        rhythm is { Phases.RecoveryStartSeconds: { } start, Beats: [.., var last] }
            ? [new Moment("Recovery",
                Math.Min(start + RecoverySeconds, rhythm.Phases.SecondBoutSeconds ?? last.TimeSeconds))]
            : [];

    private static RepresentativeBeat? Describe(string title, AveragedBeat? beat, HandPoints byHand)
    {
        if (beat?.RrSeconds is not { } rrSeconds)
        {
            return null;
        }

        var beatsPerMinute = 60 / rrSeconds;
        var fiducialSeconds = beat.FiducialIndex / beat.SamplingRateHz;
        var leads = Enumerable.Range(0, beat.LeadCount)
            .Select(lead => beat.IsUsable(lead) ? beat.Microvolts(lead).ToArray() : []);
        var stMs = byHand.StAfterJMs ?? (beatsPerMinute > FastBeatsPerMinute ? 60 : 80);
        return new RepresentativeBeat(title, beat.TimeSeconds, beatsPerMinute, fiducialSeconds, [.. leads])
        {
            Points = beat is { QrsOnsetMs: { } onsetMs, QrsOffsetMs: { } jMs }
                ?
                [
                    byHand.IsoelectricMs is { } isoelectricMs ? Point("Iso", isoelectricMs) : Point("Q", onsetMs),
                    Point("J", jMs),
                    Point(FormattableString.Invariant($"J+{stMs:0}"), jMs + stMs),
                ]
                : [],
        };

        MeasuringPoint Point(string name, double ms) => new(name, fiducialSeconds + ms / 1000);
    }
}
