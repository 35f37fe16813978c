using EcgPacs.Signal;

namespace EcgPacs.Plugins.StHr;

/// <summary>The postprocessing of Bailón 2002, section 2.2: drops the averages that are noisy for their time.</summary>
internal static class NoisyAverages
{
    private const double MedianSeconds = 120, DeviationSeconds = 300;
    private const double NearPeakSeconds = 15;

    /// <summary>The rule drops a quarter of any series. An average that errs by under 5 µV is worth keeping.</summary>
    private const double HarmlessErrorVariance = 50;

    public static List<AveragedLevel> Reject(IReadOnlyList<AveragedLevel> averages, double peakSeconds)
    {
        var (median, deviation) =
            (new SlidingWindow(averages, MedianSeconds), new SlidingWindow(averages, DeviationSeconds));
        double Threshold(AveragedLevel at) => median.Around(at).Median() + deviation.Around(at).MedianDeviation();
        var isKept = averages
            .Select(one => one.ErrorVariance < HarmlessErrorVariance || one.NoiseVariance <= Threshold(one))
            .ToArray();

        void KeepQuietest(IEnumerable<int> indexes)
        {
            List<int> group = [.. indexes];
            if (group.Count > 0 && !group.Any(index => isKept[index]))
            {
                isKept[group.MinBy(index => averages[index].NoiseVariance)] = true;
            }
        }

        var all = Enumerable.Range(0, averages.Count);
        KeepQuietest(all.Where(index => Math.Abs(averages[index].TimeSeconds - peakSeconds) <= NearPeakSeconds));

        // Like the peak, a strip has nothing to take its place.
        var strip = 0;
        bool FollowsGap(int index) =>
            index > 0 && averages[index].TimeSeconds - averages[index - 1].TimeSeconds > NearPeakSeconds;
        foreach (var group in all.ToLookup(index => FollowsGap(index) ? ++strip : strip))
        {
            KeepQuietest(group);
        }

        return [.. averages.Where((_, index) => isKept[index])];
    }

    /// <summary>The noise variances around a time that only moves forward, kept sorted.</summary>
    private sealed class SlidingWindow(IReadOnlyList<AveragedLevel> averages, double seconds)
    {
        private readonly List<double> sorted = [];
        private int first;
        private int end;

        public SlidingWindow Around(AveragedLevel centre)
        {
            for (; end < averages.Count && averages[end].TimeSeconds <= centre.TimeSeconds + seconds / 2; end++)
            {
                var place = sorted.BinarySearch(averages[end].NoiseVariance);
                sorted.Insert(place < 0 ? ~place : place, averages[end].NoiseVariance);
            }

            for (; averages[first].TimeSeconds < centre.TimeSeconds - seconds / 2; first++)
            {
                sorted.RemoveAt(sorted.BinarySearch(averages[first].NoiseVariance));
            }

            return this;
        }

        public double Median() => (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;

        /// <summary>The smallest distance from the median that holds more than half of the values.</summary>
        public double MedianDeviation()
        {
            var (median, half, best) = (Median(), sorted.Count / 2, double.MaxValue);
            for (var low = 0; low + half < sorted.Count; low++)
            {
                best = Math.Min(best, Math.Max(median - sorted[low], sorted[low + half] - median));
            }

            return best;
        }
    }
}
