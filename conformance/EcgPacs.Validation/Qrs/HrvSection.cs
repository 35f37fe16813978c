using EcgPacs.Plugins.Hrv;
using EcgPacs.Sdk;
using EcgPacs.Testing;
using MathNet.Numerics.Statistics;

namespace EcgPacs.Validation.Qrs;

/// <summary>
/// Band powers of known tones in simulated ECGs, and of the real heart-rate courses of exercise-actes.
/// </summary>
internal sealed class HrvSection : Section
{
    private static readonly string[] Powers = ["power-vlf", "power-lf", "power-hf", "power-vhf"];
    private static readonly string[] Periods = ["p1", "p2", "p3"];
    private static readonly Tone[] Tones = [new(0.022, 0.04), new(0.1, 0.03), new(0.28, 0.02), new(0.55, 0.01)];

    public override string Name => "hrv";

    public override Score Run(bool inFull)
    {
        var figures = new List<Figure>();
        return new($"{KnownTones(figures)}\n\n{RealCourses(figures)}", figures);
    }

    private static MarkdownTable KnownTones(List<Figure> figures)
    {
        var table = new MarkdownTable(
            "Largest error of a tone's power in P1 to P3 (%)", "VLF in P1, P2", "LF", "HF", "VHF", "VLF in P3");
        foreach (var (rateHz, ectopicPercent) in new[] { (1000, 0), (250, 0), (1000, 2), (250, 2) })
        {
            var (half, limit) = (ectopicPercent / 2.0, ectopicPercent > 0 ? 20 : 10);
            var scenario = Scenario.Normal with
            {
                SamplingRateHz = rateHz,
                Leads = ["II", "V5"],
                RecoverySeconds = 160,
                Noise = Noise.None,
                Tones = Tones,
                Ectopy = new() { VentricularPercent = half, SupraventricularPercent = half },
            };
            var results = Enumerable.Range(1, ectopicPercent > 0 ? 5 : 1)
                .Select(seed => PluginTest.Run(new HrvPlugin(), scenario with { Seed = seed }))
                .ToList();
            double ErrorPercent(int band, string[] periods) => results
                .SelectMany(_ => periods, (result, period) => result.ValueOrNaN(Powers[band], null, period))
                .Select(power => 100 * (power / (Math.Pow(Tones[band].Depth, 2) / 2) - 1))
                .Worst();

            // The bend of the recovery is VLF too, so in P3 the tone is not all that the band holds.
            var errors = Powers.Select((_, band) => ErrorPercent(band, band == 0 ? Periods[..2] : Periods)).ToList();
            var bent = ErrorPercent(0, Periods[2..]);
            var name = $"{rateHz} Hz, {ectopicPercent} % ectopic beats";
            table.Add([name, .. errors.Append(bent).Select(error => $"{error:0.0}")]);
            figures.Add(Figure.AtMost($"the error of a band power at {name}", errors.Worst(), limit));
            figures.Add(Figure.AtMost($"the error of VLF in P3 at {name}", bent, 15));
        }

        return table;
    }

    private static MarkdownTable RealCourses(List<Figure> figures)
    {
        var courses = RealCourse.ReadAll();
        var results = courses.ConvertAll(course => course.Analyze(beats => beats));
        var table = new MarkdownTable($"{courses.Count} real courses: median", "P1", "P2", "P3");
        List<double> Values(IEnumerable<double> values) => [.. values.Where(double.IsFinite)];
        List<double> Of(string id, string period) =>
            Values(results.Select(result => result.ValueOrNaN(id, null, period)));
        table.Add(["Courses measured", .. Periods.Select(period => $"{Of("sdnn", period).Count}")]);
        figures.Add(Figure.AtLeast("the real periods measured", Periods.Sum(period => Of("sdnn", period).Count), 45));
        string[] Medians(string id, double scale) =>
            Array.ConvertAll(Periods, period => $"{scale * Of(id, period).Median():0.0}");
        table.Add(["SDNN (ms)", .. Medians("sdnn", 1)]);
        table.Add(["RMSSD (ms)", .. Medians("rmssd", 1)]);
        table.Add(["VHF power (ppm)", .. Medians("power-vhf", 1e6)]);

        void Compare(string name, Func<List<Beat>, List<Beat>> change, string[] ids, Func<double, double, double> error)
        {
            var pairs = results.Zip(courses.ConvertAll(course => course.Analyze(change)));
            IEnumerable<double> Errors(string period) => pairs.SelectMany(_ => ids, (pair, id) =>
                Math.Abs(error(pair.First.ValueOrNaN(id, null, period), pair.Second.ValueOrNaN(id, null, period))));
            var medians = Array.ConvertAll(Periods, period => 100 * Values(Errors(period)).Median());
            table.Add([$"{name} (%)", .. medians.Select(median => $"{median:0.0}")]);
            figures.Add(Figure.AtMost(name, medians.Worst(), 10));
        }

        Compare(
            "Change of a band power when 2 % of the beats are made ectopic",
            MakeEctopic,
            Powers,
            (before, after) => after / before - 1);
        Compare(
            "Error of an added tone of depth 0.05 at 0.5 Hz",
            AddTone,
            ["power-vhf"],
            (before, after) => (after - before) / (0.05 * 0.05 / 2) - 1);
        return table;
    }

    private static List<Beat> MakeEctopic(List<Beat> beats) =>
    [
        .. beats.Select((beat, index) => index % 50 == 49
            ? beat with { Label = BeatLabel.Ventricular, TimeSeconds = beat.TimeSeconds - 0.3 * (beat.RrSeconds ?? 0) }
            : beat),
    ];

    /// <summary>In the IPFM model a tone moves each beat to the time t at which t + ∫m has its old value.</summary>
    private static List<Beat> AddTone(List<Beat> beats) => beats.ConvertAll(beat => beat with
    {
        TimeSeconds = Enumerable.Range(0, 8).Aggregate(
            beat.TimeSeconds, (seconds, _) => beat.TimeSeconds - 0.05 * Math.Sin(Math.PI * seconds) / Math.PI),
    });

    /// <summary>The beats of a cycle test, all taken as normal. Its phases follow the ergometer's power.</summary>
    private sealed record RealCourse(List<Beat> Beats, double StartSeconds, double PeakSeconds)
    {
        public static List<RealCourse> ReadAll() =>
        [
            .. CycleTest.All()
                .Select(test => (Rows: test.Rows.Where(row => row.RrMs > 0).ToList(), Zero: test.Rows[0].Seconds))
                .Select(test => new RealCourse(
                    test.Rows.ConvertAll(row =>
                        new Beat(row.Seconds - test.Zero, BeatLabel.Normal) { RrSeconds = row.RrMs / 1000 }),
                    test.Rows.First(row => row.Watts > 0).Seconds - test.Zero,
                    test.Rows.Last(row => row.Watts > 0).Seconds - test.Zero)),
        ];

        public AnalysisResult Analyze(Func<List<Beat>, List<Beat>> change)
        {
            var phases = new ExercisePhases
            {
                ExerciseStartSeconds = StartSeconds,
                PeakSeconds = PeakSeconds,
                RecoveryStartSeconds = PeakSeconds,
                RestBeatsPerMinute = 60 / Beats[0].RrSeconds!.Value,
                PeakBeatsPerMinute = 60 / Beats.First(beat => beat.TimeSeconds >= PeakSeconds).RrSeconds!.Value,
                IsFromStages = true,
            };

            // The plugin reads no samples; it needs only to know what time the recording covers.
            var recording = new Recording(1, [new("RR")], [new(0, [new float[(int)Beats[^1].TimeSeconds + 1]])]);
            return PluginTest.Run(
                new HrvPlugin(), recording, new(), new() { Rhythm = new() { Beats = change(Beats), Phases = phases } });
        }
    }
}
