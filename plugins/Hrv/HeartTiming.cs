namespace EcgPacs.Plugins.Hrv;

/// <summary>
/// The heart timing signal ht(t_k) = k·T − t_k at each beat. In the integral pulse frequency modulation (IPFM) model
/// the heart beats at (1 + m(t)) / T, and ht is the integral of the modulation m.
/// Unlike the series of intervals, it does not damp the fast bands.
/// </summary>
/// <param name="MeanIntervalSeconds">T.</param>
internal sealed record HeartTiming(double[] TimesSeconds, double[] ValuesSeconds, double MeanIntervalSeconds)
{
    /// <summary>
    /// An ectopic beat hides sinus beats and may reset the node, so that k is off by an unknown amount after it and
    /// ht jumps. Adding ht up interval by interval, with m predicted across each gap, leaves no jump.
    /// </summary>
    public static HeartTiming Of(IReadOnlyList<Interval> normal, double meanIntervalSeconds)
    {
        var times = new List<double> { normal[0].StartSeconds };
        var meanModulations = new List<double?>();
        for (var index = 0; index < normal.Count; index++)
        {
            var interval = normal[index];
            if (index > 0 && !interval.Follows(normal[index - 1]))
            {
                var gap = new Interval(times[^1], interval.StartSeconds);
                var hidden = Math.Max(1, Math.Round(2 * gap.Seconds / (normal[index - 1].Seconds + interval.Seconds)));
                for (var beat = 1; beat <= hidden; beat++)
                {
                    times.Add(gap.StartSeconds + gap.Seconds * beat / hidden);
                    meanModulations.Add(null);
                }
            }

            times.Add(interval.EndSeconds);
            meanModulations.Add(meanIntervalSeconds / interval.Seconds - 1);
        }

        var filled = GapPrediction.Fill(meanModulations);
        var values = new double[times.Count];
        for (var beat = 1; beat < values.Length; beat++)
        {
            values[beat] = values[beat - 1] + filled[beat - 1] * (times[beat] - times[beat - 1]);
        }

        return new([.. times], values, meanIntervalSeconds);
    }
}
