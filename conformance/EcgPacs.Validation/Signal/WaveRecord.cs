using EcgPacs.Sdk;

namespace EcgPacs.Validation;

/// <summary>A recording with one or more sets of wave labels, in which brackets enclose each peak.</summary>
internal sealed record WaveRecord(string Name, Recording Recording, IReadOnlyList<List<Annotation>> LabelSets)
{
    public static IEnumerable<WaveRecord> Ludb() =>
        Read("ludb", [.. Lead.StandardNames.Select(name => name.ToLowerInvariant())]);

    public static IEnumerable<WaveRecord> Qtdb() => Read("qtdb", ["q1c"]);

    /// <summary>For each beat, the median time in seconds of each point that enough of the sets have.</summary>
    public IEnumerable<Dictionary<string, double>> Beats(int fewestSets)
    {
        const double SameBeatSeconds = 0.15;
        var labelled = LabelSets.SelectMany(BeatsOf).OrderBy(beat => beat.Seconds).ToArray();
        for (int start = 0, end = 1; start < labelled.Length; start = end++)
        {
            while (end < labelled.Length && labelled[end].Seconds - labelled[end - 1].Seconds < SameBeatSeconds)
            {
                end++;
            }

            var points = labelled[start..end].SelectMany(beat => beat.Points)
                .GroupBy(point => point.Key, point => point.Value)
                .Where(times => times.Count() >= fewestSets)
                .ToDictionary(times => times.Key, times => Median([.. times.Order()]));
            if (points.ContainsKey(WaveErrors.QrsOnset) && points.ContainsKey(WaveErrors.QrsEnd))
            {
                yield return points;
            }
        }

        static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static IEnumerable<WaveRecord> Read(string database, string[] extensions) =>
        PublicData.Files(database, "*.hea").Select(path =>
        {
            var recording = PublicData.Read(path);
            var sets =
                extensions.Select(end => Annotation.Read(Path.ChangeExtension(path, end), recording.SamplingRateHz));
            return new WaveRecord(Path.GetFileNameWithoutExtension(path), recording, [.. sets]);
        });

    private static IEnumerable<(double Seconds, Dictionary<string, double> Points)> BeatsOf(List<Annotation> marks)
    {
        const double LongestPrSeconds = 0.5, LongestQtSeconds = 0.7;
        var peaks = Enumerable.Range(0, marks.Count).Where(index => marks[index].Symbol is not ('(' or ')')).ToArray();
        for (var at = 0; at < peaks.Length; at++)
        {
            var (qrs, points) = (marks[peaks[at]], new Dictionary<string, double>());
            if (qrs.IsBeat)
            {
                Add(at, qrs.Symbol, 0, WaveErrors.QrsOnset, null, WaveErrors.QrsEnd);
                Add(at - 1, 'p', LongestPrSeconds, WaveErrors.POnset, WaveErrors.PPeak, WaveErrors.PEnd);
                Add(at + 1, 't', LongestQtSeconds, null, WaveErrors.TPeak, WaveErrors.TEnd);
                yield return (qrs.Seconds, points);
            }

            void Add(int place, char symbol, double reachSeconds, string? onset, string? peak, string end)
            {
                if (place >= 0 && place < peaks.Length && marks[peaks[place]].Symbol == symbol
                    && Math.Abs(marks[peaks[place]].Seconds - qrs.Seconds) <= reachSeconds)
                {
                    Keep(onset, peaks[place] - 1, '(');
                    Keep(peak, peaks[place], symbol);
                    Keep(end, peaks[place] + 1, ')');
                }
            }

            void Keep(string? point, int index, char symbol)
            {
                if (point is not null && marks.ElementAtOrDefault(index) is { } mark && mark.Symbol == symbol)
                {
                    points[point] = mark.Seconds;
                }
            }
        }
    }
}
