using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EcgPacs.Learning;

/// <summary>
/// The sums of products of a sample's columns, worked out only for the columns that a selection tries.
/// </summary>
internal sealed class CrossProducts(Sample sample)
{
    /// <summary>A feature is collinear with others if they leave less than this share of its variance.</summary>
    public const double Tolerance = 1e-3;

    private readonly double[]?[] rows = new double[sample.Columns.Length][];
    private readonly double[] squares =
        Array.ConvertAll(sample.Columns, column => TensorPrimitives.SumOfSquares<double>(column));

    /// <summary>The products of a vector with each column.</summary>
    public static double[] With(Sample sample, double[] vector) =>
        Array.ConvertAll(sample.Columns, column => TensorPrimitives.Dot<double>(column, vector));

    /// <summary>What is left of each column's sum of squares after its regression on some others.</summary>
    /// <param name="among">The products of those others with each other.</param>
    /// <param name="products">The products of each of them with every column.</param>
    public static double[] Unexplained(double[] squares, Matrix<double> among, IEnumerable<double[]> products)
    {
        // Forward substitution in the Cholesky factor, for all columns at once.
        var factor = among.Cholesky().Factor;
        var (left, solved) = (squares.ToArray(), new List<double[]>());
        foreach (var row in products.Select(row => row.ToArray()))
        {
            var i = solved.Count;
            for (var j = 0; j < i; j++)
            {
                TensorPrimitives.MultiplyAdd<double>(solved[j], -factor[i, j], row, row);
            }

            TensorPrimitives.Divide(row, factor[i, i], row);
            solved.Add(row);
            for (var column = 0; column < left.Length; column++)
            {
                left[column] -= row[column] * row[column];
            }
        }

        return left;
    }

    /// <summary>The columns that are not collinear with those before them, up to a number.</summary>
    public static List<int> Independent(Sample sample, int most)
    {
        var (kept, basis) = (new List<int>(), new List<double[]>());
        for (var feature = 0; feature < sample.Columns.Length && kept.Count < most; feature++)
        {
            var rest = sample.Columns[feature].ToArray();
            basis.ForEach(unit => TensorPrimitives.MultiplyAdd<double>(
                unit, -TensorPrimitives.Dot<double>(unit, rest), rest, rest));
            var square = TensorPrimitives.SumOfSquares<double>(rest);
            if (square > Tolerance * sample.Count)
            {
                TensorPrimitives.Divide(rest, Math.Sqrt(square), rest);
                basis.Add(rest);
                kept.Add(feature);
            }
        }

        return kept;
    }

    /// <summary>The diagonal of the inverse of a positive definite matrix.</summary>
    public static double[] InverseDiagonal(Matrix<double> matrix)
    {
        var size = matrix.RowCount;
        var identity = Enumerable.Range(0, size)
            .Select(row => Vector<double>.Build.Dense(size, i => i == row ? 1 : 0).AsArray());
        return Array.ConvertAll(Unexplained(new double[size], matrix, identity), value => -value);
    }

    public double[] Row(int feature) => rows[feature] ??= With(sample, sample.Columns[feature]);

    public Matrix<double> Among(IReadOnlyList<int> features) =>
        Matrix<double>.Build.Dense(features.Count, features.Count, (i, j) => Row(features[i])[features[j]]);

    public double[] Unexplained(IReadOnlyList<int> features) =>
        features.Count == 0 ? squares : Unexplained(squares, Among(features), features.Select(Row));

    public bool IsCollinear(double unexplained) => unexplained <= Tolerance * sample.Count;
}
