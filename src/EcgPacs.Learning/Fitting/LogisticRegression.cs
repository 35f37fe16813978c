using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EcgPacs.Learning;

/// <summary>
/// A logistic regression on some columns of a sample, by Newton's method. Coefficient 0 is the intercept.
/// </summary>
internal sealed class LogisticRegression
{
    /// <summary>
    /// A normal prior of variance 1 on the log odds for each standard deviation. It weighs as much as about five
    /// patients, and keeps the fit finite when the classes do not overlap.
    /// </summary>
    private const double Ridge = 1;

    /// <summary>Keeps the information positive definite when a fold holds one class only.</summary>
    private const double InterceptRidge = 1e-8;

    private const int MaxIterations = 100;
    private const int MaxHalvings = 30;

    /// <summary>
    /// A fit ends when the next step, in standard errors and squared, is smaller. A trial needs less.
    /// </summary>
    private const double LeastStep = 1e-10, LeastStepOfTrial = 1e-3;

    private readonly Sample sample;
    private readonly double[][] columns;
    private readonly double[] logOdds;
    private readonly double[] residuals;
    private readonly double[] weights;
    private Vector<double> coefficients;

    /// <param name="start">
    /// For a trial in a selection, a fit of nearly the same features: it saves most iterations.
    /// </param>
    public LogisticRegression(Sample sample, IReadOnlyList<int> features, LogisticRegression? start = null)
    {
        (this.sample, Features) = (sample, [.. features]);
        columns = [[.. Enumerable.Repeat(1.0, sample.Count)], .. features.Select(feature => sample.Columns[feature])];
        (logOdds, residuals, weights) = (new double[sample.Count], new double[sample.Count], new double[sample.Count]);
        coefficients = Vector<double>.Build.Dense(
            columns.Length, i => i == 0 ? start?.coefficients[0] ?? 0 : start?.CoefficientOf(features[i - 1]) ?? 0);
        Information = Maximize(start is null ? LeastStep : LeastStepOfTrial);
    }

    public int[] Features { get; }

    /// <summary>The curvature of the penalized log likelihood at its maximum.</summary>
    private Matrix<double> Information { get; }

    public LinearFit ToFit() => new(
        Features, [.. coefficients.Skip(1)], coefficients[0], Threshold: (double)sample.Positives / sample.Count);

    /// <summary>Wald's chi-square of each of its features.</summary>
    public double[] WaldStatistics() =>
        [.. CrossProducts.InverseDiagonal(Information)
            .Select((variance, i) => coefficients[i] * coefficients[i] / variance).Skip(1)];

    /// <summary>Rao's chi-square of adding each column of the sample, which needs no new fit.</summary>
    public double[] ScoreStatistics()
    {
        var squares =
            Array.ConvertAll(sample.Columns, column => TensorPrimitives.Dot<double>(column, Weighted(column, ..)));
        var variances = CrossProducts.Unexplained(
            squares, Information, columns.Select(column => CrossProducts.With(sample, Weighted(column, ..))));
        return [.. CrossProducts.With(sample, residuals).Select((score, i) => score * score / (variances[i] + Ridge))];
    }

    /// <summary>
    /// The log odds of each patient from a fit without the patient's fold, where fold k is the k-th run of rows.
    /// That fit is one Newton step from this one, so all folds together cost as much as one iteration.
    /// </summary>
    public double[] HeldOutLogOdds(IReadOnlyList<Range> folds)
    {
        var heldOut = logOdds.ToArray();
        foreach (var fold in folds)
        {
            var change = (Information - InformationOf(fold)).Cholesky().Solve(-GradientOf(fold));
            for (var i = 0; i < columns.Length; i++)
            {
                TensorPrimitives.MultiplyAdd<double>(
                    columns[i].AsSpan(fold), change[i], heldOut.AsSpan(fold), heldOut.AsSpan(fold));
            }
        }

        return heldOut;
    }

    private double CoefficientOf(int feature) =>
        Array.IndexOf(Features, feature) is >= 0 and var i ? coefficients[i + 1] : 0;

    private Matrix<double> Maximize(double leastStep)
    {
        var ridge = Vector<double>.Build.Dense(columns.Length, i => i == 0 ? InterceptRidge : Ridge);
        var likelihood = MoveTo(coefficients, ridge);
        for (var iteration = 0; ; iteration++)
        {
            var information = InformationOf(..);
            information.SetDiagonal(information.Diagonal() + ridge);
            var gradient = GradientOf(..) - ridge.PointwiseMultiply(coefficients);
            var step = information.Cholesky().Solve(gradient);
            if (step.DotProduct(gradient) < leastStep || iteration == MaxIterations)
            {
                return information;
            }

            var (from, before) = (coefficients, likelihood);
            likelihood = MoveTo(from + step, ridge);
            for (var halvings = 0; likelihood < before && halvings < MaxHalvings; halvings++)
            {
                step /= 2;
                likelihood = MoveTo(from + step, ridge);
            }
        }
    }

    /// <summary>Takes new coefficients, and gives their penalized log likelihood.</summary>
    private double MoveTo(Vector<double> point, Vector<double> ridge)
    {
        coefficients = point;
        Array.Clear(logOdds);
        for (var i = 0; i < columns.Length; i++)
        {
            TensorPrimitives.MultiplyAdd<double>(columns[i], point[i], logOdds, logOdds);
        }

        var likelihood = -ridge.DotProduct(point.PointwiseMultiply(point)) / 2;
        for (var row = 0; row < logOdds.Length; row++)
        {
            var probability = SpecialFunctions.Logistic(logOdds[row]);
            residuals[row] = sample.Outcome[row] - probability;
            weights[row] = probability * (1 - probability);
            var margin = sample.IsPositive[row] ? logOdds[row] : -logOdds[row];
            likelihood += Math.Min(margin, 0) + Math.Log(Math.Max(probability, 1 - probability));
        }

        return likelihood;
    }

    private Vector<double> GradientOf(Range rows) => Vector<double>.Build.Dense(
        columns.Length, i => TensorPrimitives.Dot<double>(columns[i].AsSpan(rows), residuals.AsSpan(rows)));

    private Matrix<double> InformationOf(Range rows)
    {
        var size = columns.Length;
        var cells = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            var weighted = Weighted(columns[i], rows);
            for (var j = 0; j <= i; j++)
            {
                cells[(i * size) + j] = cells[(j * size) + i] =
                    TensorPrimitives.Dot<double>(weighted, columns[j].AsSpan(rows));
            }
        }

        return Matrix<double>.Build.Dense(size, size, cells);
    }

    private double[] Weighted(double[] column, Range rows)
    {
        var weighted = column[rows];
        TensorPrimitives.Multiply<double>(weighted, weights.AsSpan(rows), weighted);
        return weighted;
    }
}
