using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EcgPacs.Learning;

/// <summary>Fisher's linear discriminant of two classes with equal priors.</summary>
internal static class Discriminant
{
    /// <summary>
    /// Added to each variance within the classes, so that a feature that is constant in each stays finite.
    /// </summary>
    private const double VarianceFloor = 1e-9;

    public static LinearFit Fit(Sample sample, IReadOnlyList<int> features)
    {
        var (coefficients, intercept) = Fit(sample, [.. features.Select(feature => sample.Columns[feature])]);
        return new LinearFit([.. features], coefficients, intercept, Threshold: 0.5);
    }

    /// <summary>
    /// A published function of standardized variables. The sample gives each variable's deviation within the classes,
    /// and then a discriminant of the one score gives its direction, its threshold and its scale.
    /// </summary>
    public static LinearFit Calibrate(Sample sample, IReadOnlyList<double> published)
    {
        var (weights, score) = (new double[published.Count], new double[sample.Count]);
        foreach (var (feature, column) in sample.Columns.Index())
        {
            var within = Split(sample, column).Within;
            weights[feature] = published[feature] / Math.Sqrt(Covariance(within, within) + VarianceFloor);
            TensorPrimitives.MultiplyAdd<double>(column, weights[feature], score, score);
        }

        var (slope, intercept) = Fit(sample, new[] { score });
        return new LinearFit(
            [.. Enumerable.Range(0, weights.Length)],
            Array.ConvertAll(weights, weight => weight * slope[0]),
            intercept,
            Threshold: 0.5);
    }

    private static (double[] Coefficients, double Intercept) Fit(Sample sample, double[][] columns)
    {
        if (columns.Length == 0)
        {
            return ([], 0);
        }

        var split = Array.ConvertAll(columns, column => Split(sample, column));
        var covariance = Matrix<double>.Build.Dense(
            split.Length,
            split.Length,
            (i, j) => Covariance(split[i].Within, split[j].Within) + (i == j ? VarianceFloor : 0));
        var difference = Vector<double>.Build.Dense(split.Length, i => split[i].PositiveMean - split[i].NegativeMean);
        var midpoint =
            Vector<double>.Build.Dense(split.Length, i => (split[i].PositiveMean + split[i].NegativeMean) / 2);
        var coefficients = covariance.Cholesky().Solve(difference);
        return (coefficients.ToArray(), -coefficients.DotProduct(midpoint));
    }

    private static double Covariance(double[] one, double[] other) =>
        TensorPrimitives.Dot<double>(one, other) / (one.Length - 2);

    /// <summary>The means of the classes, and each value less the mean of its class.</summary>
    private static (double PositiveMean, double NegativeMean, double[] Within) Split(Sample sample, double[] column)
    {
        var positiveSum = TensorPrimitives.Dot<double>(column, sample.Outcome);
        var positive = positiveSum / sample.Positives;
        var negative = (TensorPrimitives.Sum<double>(column) - positiveSum) / (sample.Count - sample.Positives);
        var within = new double[column.Length];
        for (var i = 0; i < within.Length; i++)
        {
            within[i] = column[i] - (sample.IsPositive[i] ? positive : negative);
        }

        return (positive, negative, within);
    }
}
