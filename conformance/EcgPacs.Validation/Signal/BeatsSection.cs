using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Validation;

/// <summary>Beat detection and labels on whole records.</summary>
internal sealed class BeatsSection : Section
{
    public override string Name => "beats";

    public override Score Run(bool inFull)
    {
        var table = new MarkdownTable("Data", "Records", "Beats", "Missed", "False", "All leads", "First signal only");
        var figures = new List<Figure>();
        var mitdb = Row("mitdb", LabelledRecord.Wfdb("mitdb"), 99.91, 99.87);
        Row("stdb", LabelledRecord.Wfdb("stdb"), 99.97, 99.95);
        Row("qtdb sel310", LabelledRecord.Wfdb("qtdb", "sel310"), 99.9, 99.9);
        Row("nstdb 118e12", LabelledRecord.Wfdb("nstdb", "118e12"), 99.9, 99.6);
        Row("nstdb 118e06", LabelledRecord.Wfdb("nstdb", "118e06"), 99.9, 99);
        Row("nstdb 118e00", LabelledRecord.Wfdb("nstdb", "118e00"), 99.7, 98);
        Row("exercise-wrist", LabelledRecord.Wrist(), 99.2, 99.2);

        var labels = new MarkdownTable("Label in mitdb", "Beats", "Sensitivity / positive predictivity, %");
        LabelRow("ventricular", mitdb.Ventricular, 94, 93);
        LabelRow("supraventricular", mitdb.Supraventricular, 64, 78);
        return new Score($"{table}\n\n{labels}", figures);

        BeatTally Row(string name, IEnumerable<LabelledRecord> records, double sensitivity, double predictivity)
        {
            var (all, first, count) = (default(BeatTally), default(BeatTally), 0);
            foreach (var record in records)
            {
                (all, count) = (all + TallyOf(record), count + 1);
                first += inFull ? TallyOf(record.FirstSignal()) : default;
            }

            var (found, missed, wrong) = all.Beats;
            var firstOnly = inFull ? $"{first.Beats}" : "";
            table.Add(name, $"{count}", $"{found + missed}", $"{missed}", $"{wrong}", $"{all.Beats}", firstOnly);
            figures.AddRange(all.Beats.Floors(name, sensitivity, predictivity));
            return all;
        }

        void LabelRow(string name, Tally tally, double sensitivity, double predictivity)
        {
            labels.Add(name, $"{tally.Found + tally.Missed}", $"{tally}");
            figures.AddRange(tally.Floors(name, sensitivity, predictivity));
        }
    }

    internal static BeatTally TallyOf(LabelledRecord record) =>
        BeatTally.Of(record.Annotations, RhythmAnalyzer.Analyze(record.Recording, new ClinicalData()).Beats);
}
