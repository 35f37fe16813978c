using MathNet.Numerics;
using MathNet.Numerics.Random;
using static System.FormattableString;

namespace EcgPacs.Learning;

/// <summary>
/// The whole way from some rows to a fit: imputation, scaling, selection and weights. The final model and every fold
/// of the validation take it, and it reads no other rows.
/// </summary>
internal sealed class Learner(IReadOnlyList<FeatureColumn> features, Labels labels, TrainingOptions options)
{
    public const int FoldCount = 10;

    /// <summary>The larger model of Llamedo 2012 has 37.</summary>
    private const int MostSelected = 40;

    public bool IsFunction { get; } = options.Preset?.IsFunction == true;

    public bool Selects => !IsFunction && options.Select && options.Preset?.Select != false;

    public string Procedure => (options.Method, Selects) switch
    {
        _ when IsFunction => "published discriminant function, standardized on the cohort",
        (Method.Lda, true) => "linear discriminant analysis, stepwise by Wilks' lambda",
        (Method.Lda, false) => "linear discriminant analysis, no selection",
        (_, true) => Invariant($"logistic regression, floating forward selection by {FoldCount}-fold AUC"),
        _ => "logistic regression, no selection",
    };

    /// <summary>
    /// Deals the patients of each class out in turn, so that all folds have about the same prevalence.
    /// </summary>
    public int[][] DrawFolds(IEnumerable<int> rows, int seed)
    {
        var patients = rows.GroupBy(row => labels.Patients[row]).ToList();
        return
        [
            .. patients.SelectPermutation(new MersenneTwister(seed))
                .OrderBy(patient => patient.Any(row => labels.IsPositive[row]))
                .Index()
                .GroupBy(dealt => dealt.Index % FoldCount, dealt => dealt.Item)
                .Select(fold => fold.SelectMany(patient => patient).ToArray()),
        ];
    }

    public (Sample Sample, LinearFit Fit) Fit(int[] rows)
    {
        if (options.Method == Method.Lda)
        {
            var sample = new Sample(features, labels.IsPositive, rows);
            return (sample, IsFunction
                ? Discriminant.Calibrate(sample, [.. features.Select(column => column.Feature.Coefficient!.Value)])
                : Discriminant.Fit(
                    sample, Choose(sample, new StepwiseSelection(sample, MostFeatures(sample)).Continue)));
        }

        var folds = DrawFolds(rows, options.Seed);
        var inFolds = new Sample(features, labels.IsPositive, [.. folds.SelectMany(fold => fold)]);
        var selection = new FloatingSelection(inFolds, RunsOf(folds), MostFeatures(inFolds));
        return (inFolds, new LogisticRegression(inFolds, Choose(inFolds, selection.Continue)).ToFit());
    }

    private static int MostFeatures(Sample sample) => Math.Clamp(sample.SmallerClass / 2, 1, MostSelected);

    private static List<Range> RunsOf(int[][] folds)
    {
        var end = 0;
        return [.. folds.Select(fold => new Range(end, end += fold.Length))];
    }

    private List<int> Choose(Sample sample, Func<List<int>, IReadOnlyList<int>, List<int>> select) => Selects
        ? features.Select(column => column.Group).Distinct().Order().Aggregate(
            new List<int>(),
            (selected, group) => select(
                selected, [.. Enumerable.Range(0, features.Count).Where(i => features[i].Group <= group)]))
        : CrossProducts.Independent(sample, most: sample.Count - 2);
}
