using MathNet.Numerics.Statistics;

namespace EcgPacs.Learning;

/// <summary>The receiver operating characteristic of scores that are higher for positives. A tie counts half.</summary>
internal static class Roc
{
    /// <summary>The share of the pairs of a positive and a negative that are in the right order.</summary>
    public static double Area(double[] scores, bool[] isPositive)
    {
        var curve = Counts(scores, isPositive);
        var twiceThePairs = 0L;
        for (var i = 1; i < curve.Count; i++)
        {
            long width = curve[i].Negatives - curve[i - 1].Negatives;
            twiceThePairs += width * (curve[i].Positives + curve[i - 1].Positives);
        }

        return twiceThePairs / (2.0 * curve[^1].Positives * curve[^1].Negatives);
    }

    /// <summary>
    /// The variance of the area by DeLong 1988, from the share of the other class that each patient outranks.
    /// </summary>
    public static double AreaVariance(double[] scores, bool[] isPositive)
    {
        var ranks = scores.Ranks();
        double VarianceIn(bool positive)
        {
            var rows = Enumerable.Range(0, scores.Length).Where(row => isPositive[row] == positive).ToArray();
            var ranksInClass = rows.Select(row => scores[row]).Ranks();
            return rows.Select((row, i) => (ranks[row] - ranksInClass[i]) / (scores.Length - rows.Length)).Variance()
                / rows.Length;
        }

        return VarianceIn(true) + VarianceIn(false);
    }

    /// <summary>Sensitivity over 1 − specificity.</summary>
    public static List<(double X, double Y)> Curve(double[] scores, bool[] isPositive)
    {
        var counts = Counts(scores, isPositive);
        var all = counts[^1];
        return counts.ConvertAll(
            point => ((double)point.Negatives / all.Negatives, (double)point.Positives / all.Positives));
    }

    /// <summary>How many of each class are at or above each score, from the highest down.</summary>
    private static List<(int Negatives, int Positives)> Counts(double[] scores, bool[] isPositive)
    {
        var (sorted, classes) = (scores.ToArray(), isPositive.ToArray());
        Array.Sort(sorted, classes);
        var counts = new List<(int, int)>(sorted.Length + 1) { (0, 0) };
        var positives = 0;
        for (var i = sorted.Length - 1; i >= 0; i--)
        {
            positives += classes[i] ? 1 : 0;
            if (i == 0 || sorted[i - 1] != sorted[i])
            {
                counts.Add((sorted.Length - i - positives, positives));
            }
        }

        return counts;
    }
}
