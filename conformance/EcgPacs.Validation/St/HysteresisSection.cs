namespace EcgPacs.Validation.St;

/// <summary>Bailón's experiment: ST/HR diagrams of known hysteresis under real noise.</summary>
internal sealed class HysteresisSection : Section
{
    public override string Name => "st-hr";

    public override Score Run(bool inFull)
    {
        var templates = PublicData.Files("ptb", "*.hea")
            .Where(path => File.ReadAllText(path).Contains("Healthy control", StringComparison.Ordinal))
            .Select(path => new BeatTemplate(PublicData.Read(path)))
            .ToList();
        var experiment = new HysteresisExperiment(templates, new RealNoise());

        // The part is every noise record, each on one of the patterns in turn.
        var records = Enumerable.Range(0, HysteresisExperiment.NoiseRecords);
        var trials = LoopPattern.All
            .SelectMany((pattern, turn) =>
                experiment.Run(pattern, records.Where(record => inFull || record % LoopPattern.All.Count == turn)))
            .OrderBy(trial => trial.NoiseMicrovolts)
            .ToList();
        var clean = LoopPattern.All.Take(inFull ? LoopPattern.All.Count : 1).SelectMany(experiment.RunWithoutNoise)
            .ToList();

        var table = new MarkdownTable(
            "Noise", "Records", "ST before: mean abs., SD (µV)", "ST after: mean abs., SD (µV)", "Cut (%)",
            "Hysteresis: mean abs., SD (µV)", "Within its interval (%)", "Leads with no value (%)");
        var (all, none) = (new Errors(trials), new Errors(clean));
        table.Add(all.Row("**All**"));
        table.Add("The paper, on its own noise", "216", "168, 271", "37, 63", "78", "29, 53", "", "");
        foreach (var kind in RealNoise.Kinds)
        {
            table.Add(new Errors(trials.FindAll(trial => trial.NoiseKind == kind)).Row($"`{kind}`"));
        }

        foreach (var third in trials.Chunk(trials.Count / 3))
        {
            table.Add(new Errors([.. third]).Row($"{third[0].NoiseMicrovolts:0} to {third[^1].NoiseMicrovolts:0} µV"));
        }

        table.Add(none.Row("None"));
        var reversed = trials.Count(
            trial => trial.Verdict == (trial.Pattern.HysteresisMicrovolts > 0 ? "negative" : "positive"));
        var verdicts = trials.CountBy(trial => trial.Verdict ?? "not applicable")
            .OrderByDescending(count => count.Value);
        var tally = string.Join(", ", verdicts.Select(count => $"{count.Value} {count.Key}"));
        return new Score(
            $"{table}\n\nVerdicts: {tally}; {reversed} on the wrong side.\n"
                + $"With no noise the largest error of the hysteresis is {none.WorstHysteresis:0.0} µV.",
            [
                Figure.AtMost("The mean absolute error of the ST trend", all.After.MeanAbsolute, 37),
                Figure.AtMost("The SD of the error of the ST trend", all.After.Deviation, 63),
                Figure.AtLeast("The cut in the error of the ST trend", all.CutPercent, 80),
                Figure.AtMost("The mean absolute error of the hysteresis", all.Hysteresis.MeanAbsolute, 20),
                Figure.AtLeast("The share of hystereses within their interval", all.WithinPercent, 90),
                Figure.AtMost("The share of leads with no hysteresis", all.MissingPercent, 2),
                Figure.AtMost("The count of verdicts on the wrong side", reversed, 0),
                Figure.AtMost("The largest error of the hysteresis with no noise", none.WorstHysteresis, 5),
            ]);
    }

    private sealed class Errors(List<Trial> trials)
    {
        private readonly List<LeadErrors> leads = [.. trials.SelectMany(trial => trial.Leads)];

        public Spread After => new(leads.SelectMany(lead => lead.After));

        public Spread Hysteresis => new(leads.Select(lead => lead.Hysteresis).OfType<double>());

        public double CutPercent => 100 * (1 - After.MeanAbsolute / Before.MeanAbsolute);

        public double WorstHysteresis => leads.Max(lead => Math.Abs(lead.Hysteresis ?? double.PositiveInfinity));

        public double MissingPercent => 100.0 * leads.Count(lead => lead.Hysteresis is null) / leads.Count;

        public double WithinPercent =>
            100.0 * leads.Count(lead => lead.Hysteresis is { } error && Math.Abs(error) <= lead.Uncertainty)
            / leads.Count(lead => lead.Hysteresis is not null);

        private Spread Before => new(leads.SelectMany(lead => lead.Before));

        public string[] Row(string name) =>
        [
            name, $"{trials.Count}", $"{Before}", $"{After}", double.IsFinite(CutPercent) ? $"{CutPercent:0}" : "",
            $"{Hysteresis}", $"{WithinPercent:0}", $"{MissingPercent:0.#}",
        ];
    }

    private sealed class Spread
    {
        public Spread(IEnumerable<double> errors)
        {
            double count = 0, sum = 0, absolute = 0, square = 0;
            foreach (var error in errors)
            {
                (count, sum, absolute, square) =
                    (count + 1, sum + error, absolute + Math.Abs(error), square + error * error);
            }

            (MeanAbsolute, Deviation) = (absolute / count, Math.Sqrt(square / count - Math.Pow(sum / count, 2)));
        }

        public double MeanAbsolute { get; }

        public double Deviation { get; }

        public override string ToString() => $"{MeanAbsolute:0.0}, {Deviation:0.0}";
    }
}
