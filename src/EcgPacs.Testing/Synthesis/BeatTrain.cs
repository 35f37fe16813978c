using EcgPacs.Sdk;

namespace EcgPacs.Testing;

/// <summary>When the heart beats: the IPFM model, with ectopic beats put in.</summary>
internal static class BeatTrain
{
    private const double FirstBeatSeconds = 0.45;
    private const double VentricularCoupling = 0.68;
    private const double SupraventricularCoupling = 0.72;
    private const double ShortestIntervalSeconds = 0.26;
    private const double RunIntervalSeconds = 0.36;
    private const double IrregularSpread = 0.3;

    public static List<Beat> Generate(Scenario scenario, Course course)
    {
        var random = new SeededRandom(scenario.Seed, "beats");
        var runs = new Queue<VentricularRun>(scenario.Ectopy.Runs.OrderBy(run => run.StartSeconds));
        var beats = new List<Beat>();
        var sinus = FirstBeatSeconds;
        while (sinus < course.EndSeconds)
        {
            beats.Add(new Beat(sinus, BeatLabel.Normal));
            var (last, draw) = (sinus, 100 * random.NextFraction());
            var cycles = scenario.Rhythm == RhythmKind.Irregular ? 1 + IrregularSpread * random.NextSigned() : 1;
            sinus = Advance(course, last, cycles);

            var ventricular = runs.TryPeek(out var run) && run.StartSeconds <= last ? runs.Dequeue().Beats
                : draw < scenario.Ectopy.VentricularPercent ? 1 : 0;
            if (ventricular > 0)
            {
                var coupling = Math.Max(ShortestIntervalSeconds, VentricularCoupling * (sinus - last));
                var interval = Math.Min(coupling, RunIntervalSeconds);
                beats.AddRange(Enumerable.Range(0, ventricular)
                    .Select(index => new Beat(last + coupling + index * interval, BeatLabel.Ventricular)));

                // The sinus node keeps its pace, but finds the ventricles refractory.
                var refractoryUntil = beats[^1].TimeSeconds + coupling;
                while (sinus < refractoryUntil)
                {
                    sinus = Advance(course, sinus, 1);
                }
            }
            else if (100 - draw <= scenario.Ectopy.SupraventricularPercent)
            {
                var early = last + Math.Max(ShortestIntervalSeconds, SupraventricularCoupling * (sinus - last));
                beats.Add(new Beat(early, BeatLabel.Supraventricular));
                sinus = Advance(course, early, 1);
            }
        }

        return beats;
    }

    /// <summary>The time at which the integral of the rate has grown by this many cycles (Runge-Kutta).</summary>
    private static double Advance(Course course, double seconds, double cycles)
    {
        const int Steps = 6;
        var step = cycles / Steps;
        for (var index = 0; index < Steps; index++)
        {
            var a = step / course.ModulatedBeatsPerSecond(seconds);
            var b = step / course.ModulatedBeatsPerSecond(seconds + a / 2);
            var c = step / course.ModulatedBeatsPerSecond(seconds + b / 2);
            var d = step / course.ModulatedBeatsPerSecond(seconds + c);
            seconds += (a + 2 * b + 2 * c + d) / 6;
        }

        return seconds;
    }
}
