namespace EcgPacs.Validation;

/// <summary>A change to a real recording that should leave its beats as they are.</summary>
internal sealed record Disturbance(string Name, double FloorPercent, Func<LabelledRecord, LabelledRecord> Apply)
{
    public static IReadOnlyList<Disturbance> All { get; } =
    [
        new("None", 99.75, record => record),
        new("Resampled to 200 Hz", 99.75, record => Resampled(record, 200)),
        new("Resampled to 2000 Hz", 99.75, record => Resampled(record, 2000)),
        new("Inverted, at a quarter of the gain, 100 mV off zero", 99.75,
            EachSample((value, _, _) => 100_000 - value / 4)),
        new("Hum of 1 mV at 50 Hz", 99.75,
            EachSample((value, seconds, _) => value + 1000 * double.SinPi(100 * seconds))),
        new("Hum of 1 mV at 60 Hz", 99.75,
            EachSample((value, seconds, _) => value + 1000 * double.SinPi(120 * seconds))),
        new("First lead off for 20 s of each minute", 99, EachSample((value, seconds, lead) =>
            lead == 0 && seconds % 60 > 40 ? 5000 : value)),
        new("Clipped at 0.5 mV from the mean", 98.6, record => record.Changed((samples, _) =>
        {
            var mean = samples.Average();
            return Array.ConvertAll(samples, value => Math.Clamp(value, mean - 500, mean + 500));
        })),
        new("Spikes of 5 mV at 70/min, unrelated to the beats", 99.5, EachSample((value, seconds, _) =>
            seconds % (60 / 70.0) < 0.003 ? value + 5000 : value)),
        new("Muscle noise (nstdb ma) added", 99.75, record => WithNoise(record, "ma")),
        new("Electrode motion (nstdb em) added", 93.5, record => WithNoise(record, "em")),
    ];

    private static Func<LabelledRecord, LabelledRecord> EachSample(Func<double, double, int, double> change) =>
        record => record.Changed((samples, lead) =>
            [.. samples.Select((value, index) => (float)change(value, index / record.Recording.SamplingRateHz, lead))]);

    private static LabelledRecord Resampled(LabelledRecord record, double rateHz)
    {
        var resampler = new EcgPacs.Signal.Resampler(record.Recording.SamplingRateHz, rateHz);
        return record.Changed((samples, _) => resampler.Apply(samples), rateHz);
    }

    private static LabelledRecord WithNoise(LabelledRecord record, string name)
    {
        var noise = PublicData.Read(PublicData.PathOf("nstdb", $"{name}.hea")).Segments[0];
        return record.Changed((samples, lead) =>
            [.. samples.Select((value, index) => value + noise.Microvolts(lead)[index])]);
    }
}
