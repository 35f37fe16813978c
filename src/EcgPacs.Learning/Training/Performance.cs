using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EcgPacs.Learning;

/// <summary>Turns held-out scores into the figures of a validation.</summary>
internal static class Performance
{
    private const double Z95 = 1.959964;
    private const int Decimals = 4;
    private const int MostCalibrationGroups = 10;
    private const int PatientsInCalibrationGroup = 20;

    /// <param name="repeats">For each draw of the folds, a score of every patient.</param>
    public static Validation Of(string scheme, IReadOnlyList<HeldOut[]> repeats)
    {
        var all = repeats.SelectMany(repeat => repeat).ToArray();
        var (auc, low, high) = AreaWithInterval(repeats);
        double? ShareRight(Func<HeldOut, bool> among) =>
            Round(all.Where(among).Average(one => (double?)(one.IsCalledPositive == one.IsPositive ? 1 : 0)));

        return new Validation
        {
            Scheme = scheme,
            Auc = Math.Round(auc, Decimals),
            AucLow = Math.Round(low, Decimals),
            AucHigh = Math.Round(high, Decimals),
            Sensitivity = ShareRight(one => one.IsPositive)!.Value,
            Specificity = ShareRight(one => !one.IsPositive)!.Value,
            PositivePredictiveValue = ShareRight(one => one.IsCalledPositive),
            NegativePredictiveValue = ShareRight(one => !one.IsCalledPositive),
            Exactness = ShareRight(_ => true)!.Value,
            BrierScore =
                Math.Round(all.Average(one => Math.Pow(one.Probability - (one.IsPositive ? 1 : 0), 2)), Decimals),
            RocCurve = Measure(all, Roc.Curve),
            CalibrationCurve =
                Calibration(all, Math.Clamp(repeats[0].Length / PatientsInCalibrationGroup, 2, MostCalibrationGroups)),
        };
    }

    public static SiteValidation OfSite(string site, HeldOut[] scores) => new()
    {
        Site = site,
        Patients = scores.Length,
        Positives = scores.Count(one => one.IsPositive),
        Auc = Measure(scores, Roc.Area) is var area && double.IsNaN(area) ? null : Round(area),
        MeanProbability = Math.Round(scores.Average(one => one.Probability), Decimals),
    };

    /// <summary>
    /// The variance is DeLong's, for the draw of the patients, plus that between the draws of the folds.
    /// </summary>
    private static (double Auc, double Low, double High) AreaWithInterval(IReadOnlyList<HeldOut[]> repeats)
    {
        var areas = repeats.Select(repeat => Measure(repeat, Roc.Area)).ToList();
        var auc = areas.Average();
        if (auc is 0 or 1)
        {
            // No variance shows, but as many independent pairs as the smaller class has were all in one order.
            var bound = Math.Pow(0.025, 1.0 / repeats[0].CountBy(one => one.IsPositive).Min(count => count.Value));
            return auc == 1 ? (1, bound, 1) : (0, 0, 1 - bound);
        }

        var variance = repeats.Average(repeat => Measure(repeat, Roc.AreaVariance))
            + (areas.Count > 1 ? areas.Variance() : 0);
        var (logit, margin) = (SpecialFunctions.Logit(auc), Z95 * Math.Sqrt(variance) / (auc * (1 - auc)));
        return (auc, SpecialFunctions.Logistic(logit - margin), SpecialFunctions.Logistic(logit + margin));
    }

    private static List<(double X, double Y)> Calibration(HeldOut[] all, int groups) =>
    [
        .. all.OrderBy(one => one.LogOdds).Chunk((all.Length + groups - 1) / groups)
            .Select(group => (group.Average(one => one.Probability), group.Average(one => one.IsPositive ? 1.0 : 0))),
    ];

    private static T Measure<T>(HeldOut[] scores, Func<double[], bool[], T> measure) =>
        measure(Array.ConvertAll(scores, one => one.LogOdds), Array.ConvertAll(scores, one => one.IsPositive));

    private static double? Round(double? share) => share is { } value ? Math.Round(value, Decimals) : null;
}
