using EcgPacs.Learning;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace EcgPacs.Validation.Learning;

/// <summary>
/// Whether the nested estimate is honest, on random cohorts for which each model's true AUC is known.
/// </summary>
internal sealed class KnownCohorts : Section
{
    private const int Patients = 120;
    private const int Features = 60;
    private const int Informative = 3;

    public override string Name => "nested-validation";

    public override Score Run(bool inFull)
    {
        var table =
            new MarkdownTable("Cohort", "Method", "True AUC", "Nested", "Leave-one-out", "Interval holds the truth");
        var figures = new List<Figure>();
        foreach (var (cohort, shift) in new[] { ("Pure noise", 0), ("3 informative features", 0.8) })
        {
            foreach (var method in Enum.GetValues<Method>())
            {
                var runs = Enumerable.Range(1, inFull ? 40 : 10)
                    .Select(seed => Trainer.Train(Draw(seed, shift), new TrainingOptions("y", method)))
                    .Select(model => (Truth: TrueAuc(model, shift), Result: model.Validation)).ToList();
                var held = runs.Count(run => run.Result.AucLow <= run.Truth && run.Truth <= run.Result.AucHigh);
                table.Add(
                    cohort,
                    method.ToString().ToLowerInvariant(),
                    $"{runs.Average(run => run.Truth):0.000}",
                    Spread(runs.Select(run => run.Result.Auc)),
                    method == Method.Lda ? Spread(runs.Select(run => run.Result.LeaveOneOut!.Auc)) : "",
                    $"{held} of {runs.Count}");
                figures.Add(Figure.AtMost(
                    $"Bias of {method} on {cohort}", Math.Abs(runs.Average(run => run.Result.Auc - run.Truth)), 0.05));
            }
        }

        return new Score(table.ToString(), figures);
    }

    private static string Spread(IEnumerable<double> values) =>
        $"{values.Mean():0.000} ± {values.StandardDeviation():0.000}";

    private static Cohort Draw(int seed, double shift)
    {
        var noise = new Normal(0, 1, new MersenneTwister(seed));
        var columns = Enumerable.Range(0, Features).ToList();
        double Value(int row, int feature) => noise.Sample() + (feature < Informative ? shift * (row % 2) : 0);
        var rows = Enumerable.Range(0, Patients)
            .Select(row => $"{row % 2},{string.Join(',', columns.Select(feature => Value(row, feature)))}");
        return Cohort.Parse("drawn", string.Join('\n', rows.Prepend($"y,{string.Join(',', columns.Select(NameOf))}")));
    }

    private static string NameOf(int feature) => feature < Informative ? $"signal{feature}" : $"noise{feature}";

    /// <summary>A linear score of independent normal features is normal in each class.</summary>
    private static double TrueAuc(Model model, double shift)
    {
        var weights = model.Terms.Select(term => (term.Column, PerUnit: term.Coefficient / term.StandardDeviation))
            .ToList();
        var distance = shift * weights.Where(one => one.Column.StartsWith("signal", StringComparison.Ordinal))
            .Sum(one => one.PerUnit);
        return Normal.CDF(0, Math.Sqrt(2 * weights.Sum(one => one.PerUnit * one.PerUnit)), distance);
    }
}
