using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Validation;

/// <summary>Beat detection on real records that were disturbed or cut into strips, and on real noise alone.</summary>
internal sealed class DisturbancesSection : Section
{
    private const double StartSeconds = 600, LengthSeconds = 120, StripSeconds = 10;

    public override string Name => "disturbances";

    public override Score Run(bool inFull)
    {
        var table = new MarkdownTable("Disturbance", "Beats", "Ventricular beats");
        var figures = new List<Figure>();
        var excerpts = LabelledRecord.Wfdb("mitdb")
            .Select(record => record.Excerpt(StartSeconds, StartSeconds + LengthSeconds)).ToArray();
        foreach (var disturbance in Disturbance.All)
        {
            Row(disturbance.Name, excerpts.Select(disturbance.Apply), disturbance.FloorPercent);
        }

        Row("Cut into strips of 10 s", excerpts.SelectMany(Strips), 98.6);

        var noise = new MarkdownTable("nstdb noise with no ECG", "Beats in 30 minutes", "Strips of 10 s with beats");
        foreach (var (name, mostStrips) in new[] { ("bw", 0), ("ma", 0), ("em", 20) })
        {
            var record = new LabelledRecord(name, PublicData.Read(PublicData.PathOf("nstdb", $"{name}.hea")), []);
            var (beats, strips) = (BeatCount(record), Strips(record).Select(BeatCount).ToArray());
            noise.Add(name, $"{beats}", $"{strips.Count(count => count > 0)} of {strips.Length}");
            figures.Add(Figure.AtMost($"beats in {name}", beats, 0));
            figures.Add(Figure.AtMost($"strips of {name} with beats", strips.Count(count => count > 0), mostStrips));
        }

        return new Score($"{table}\n\n{noise}", figures);

        void Row(string name, IEnumerable<LabelledRecord> records, double floorPercent)
        {
            var tally = records.Aggregate(default(BeatTally), (sum, record) => sum + BeatsSection.TallyOf(record));
            table.Add(name, $"{tally.Beats}", $"{tally.Ventricular}");
            figures.AddRange(tally.Beats.Floors(name, floorPercent, floorPercent));
        }
    }

    private static IEnumerable<LabelledRecord> Strips(LabelledRecord record) =>
        Enumerable.Range(0, (int)(record.Recording.DurationSeconds / StripSeconds))
            .Select(strip => record.Excerpt(strip * StripSeconds, (strip + 1) * StripSeconds));

    private static int BeatCount(LabelledRecord record) =>
        RhythmAnalyzer.Analyze(record.Recording, new ClinicalData()).Beats.Count;
}
