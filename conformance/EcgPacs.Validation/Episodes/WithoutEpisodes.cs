using EcgPacs.Sdk;
using EcgPacs.Signal;
using static EcgPacs.Sdk.EpisodeKind;

namespace EcgPacs.Validation;

/// <summary>Real exercise tests and real noise, in which no dangerous episode may be invented.</summary>
internal static class WithoutEpisodes
{
    /// <summary>A longer gap between labelled beats is a stretch without labels.</summary>
    private const double UnlabelledSeconds = 8;

    public static MarkdownTable Table(List<Figure> figures)
    {
        var table = new MarkdownTable(
            "Data", "Records", "Tachycardia, fibrillation, pause or block", "Of those, not in the labels",
                "Beats, Se / +P, %");

        List<ReadRecord> tests = [.. ReadRecord.AllOf("stdb"), .. ReadRecord.AllOf("stdb-more")];
        var found = tests.SelectMany(record => Dangerous(record.Rhythm).Select(episode => (record, episode))).ToList();
        var invented = found.Count(one => !IsInLabels(one.record, one.episode));
        var beats = tests.Aggregate(default(BeatTally), (sum, record) => sum + TallyWhereLabelled(record)).Beats;
        table.Add("stdb, stdb-more", $"{tests.Count}", $"{found.Count}", $"{invented}", $"{beats}");
        figures.Add(Figure.AtMost("episodes invented in exercise tests", invented, 0));
        figures.AddRange(beats.Floors("stdb and stdb-more", 99.9, 99.9));

        string[] noises = ["bw", "em", "ma"];
        var inNoise = noises.Select(name => PublicData.Read(PublicData.PathOf("nstdb", $"{name}.hea")))
            .Sum(noise => Dangerous(RhythmAnalyzer.Analyze(noise, new ClinicalData())).Count());
        table.Add("nstdb noise with no ECG", $"{noises.Length}", $"{inNoise}", $"{inNoise}", "");
        figures.Add(Figure.AtMost("episodes invented in noise", inNoise, 0));
        return table;
    }

    private static IEnumerable<RhythmEpisode> Dangerous(Rhythm rhythm) =>
        rhythm.Episodes.Where(episode => episode.Kind != Bigeminy);

    private static bool IsInLabels(ReadRecord record, RhythmEpisode episode) =>
        new Period(episode.StartSeconds, episode.EndSeconds).Meets(episode.Kind switch
        {
            VentricularTachycardia or VentricularRhythm => record.Runs(beat => beat.IsVentricular),
            SupraventricularTachycardia => record.Runs(beat => beat.IsSupraventricular),
            Pause => Gaps(record).Where(gap => gap.Seconds is >= 3 and < UnlabelledSeconds),
            _ => [],
        });

    private static BeatTally TallyWhereLabelled(ReadRecord record)
    {
        var unlabelled = Gaps(record).Where(gap => gap.Seconds >= UnlabelledSeconds).ToList();
        var beats = record.Rhythm.Beats.Where(beat => !unlabelled.Exists(
            gap => beat.TimeSeconds > gap.StartSeconds + 0.15 && beat.TimeSeconds < gap.EndSeconds - 0.15));
        return BeatTally.Of(record.Annotations, [.. beats]);
    }

    private static IEnumerable<Period> Gaps(ReadRecord record)
    {
        var beats = record.Annotations.Where(mark => mark.IsBeat).ToList();
        return beats.Zip(beats.Skip(1), (first, second) => new Period(first.Seconds, second.Seconds));
    }
}
