using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EcgPacs.Plugins.Hrv;

/// <summary>
/// Fills the gaps of a series with the values that its own autoregressive model finds least surprising. A straight
/// line across each gap would move power from the fast bands to the slow ones.
/// </summary>
internal static class GapPrediction
{
    /// <summary>Two poles for each of the four bands, and as many again for noise.</summary>
    private const int Order = 16;

    /// <summary>The model is fitted to the filled series, so the two are refined in turn.</summary>
    private const int Rounds = 3;

    /// <summary>White noise added to the model, as a share of the power; it keeps pure tones solvable.</summary>
    private const double NoiseFloor = 1e-4;

    public static double[] Fill(IReadOnlyList<double?> series)
    {
        var byPresence = Enumerable.Range(0, series.Count).ToLookup(index => series[index].HasValue);
        int[] missing = [.. byPresence[false]];
        if (missing.Length == 0)
        {
            return [.. series.Select(value => value!.Value)];
        }

        double[] knownAt = [.. byPresence[true].Select(index => (double)index)];
        double[] known = [.. series.OfType<double>()];
        var trend = Fit.PolynomialFunc(knownAt, known, 2);
        var straight = Interpolate.Linear(knownAt, known);
        double[] residuals = [.. series.Select((value, at) => (value ?? straight.Interpolate(at)) - trend(at))];
        for (var round = 0; round < Rounds; round++)
        {
            Predict(residuals, missing, WhiteningFilter(residuals));
        }

        return [.. residuals.Select((residual, index) => residual + trend(index))];
    }

    /// <summary>The prediction error filter 1, −a1, −a2, ... from the Yule-Walker equations.</summary>
    private static double[] WhiteningFilter(double[] series)
    {
        var taper = Window.Hann(series.Length);
        var correlation = Autocorrelation([.. series.Select((value, index) => value * taper[index])]);
        correlation[0] = correlation[0] * (1 + NoiseFloor) + 1e-30;
        var predictor = Matrix<double>.Build.Dense(Order, Order, (row, column) => correlation[Math.Abs(row - column)])
            .Solve(Vector<double>.Build.Dense(correlation[1..]));
        return [1, .. predictor.Negate()];
    }

    /// <summary>Sets the missing values so that the energy of the prediction error is least.</summary>
    private static void Predict(double[] series, int[] missing, double[] whiteningFilter)
    {
        var coupling = Autocorrelation(whiteningFilter);
        double Between(int first, int second) => Math.Abs(first - second) is var lag and <= Order ? coupling[lag] : 0;

        var gradient = Vector<double>.Build.Dense(
            missing.Length, row => series.Select((value, index) => value * Between(index, missing[row])).Sum());
        var step = Matrix<double>.Build
            .Dense(missing.Length, missing.Length, (row, column) => Between(missing[row], missing[column]))
            .Solve(gradient);
        for (var row = 0; row < missing.Length; row++)
        {
            series[missing[row]] -= step[row];
        }
    }

    private static double[] Autocorrelation(double[] values)
    {
        var sums = new double[Order + 1];
        for (var lag = 0; lag <= Order; lag++)
        {
            for (var index = lag; index < values.Length; index++)
            {
                sums[lag] += values[index] * values[index - lag];
            }
        }

        return sums;
    }
}
