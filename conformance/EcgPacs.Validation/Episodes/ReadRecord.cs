using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Validation;

/// <summary>A public record with its labels, and the rhythm that EcgPacs finds in it.</summary>
/// <param name="IsHeldOut">
/// Whether it is a third record of its database in name order: the 3rd, the 6th, and so on.
/// </param>
internal sealed record ReadRecord(
    string HeaderPath, bool IsHeldOut, double DurationSeconds, IReadOnlyList<Annotation> Annotations, Rhythm Rhythm)
{
    public string Name => Path.GetFileNameWithoutExtension(HeaderPath);

    public static List<ReadRecord> AllOf(string database) =>
    [
        .. PublicData.Files(database, "*.hea").Index().AsParallel().AsOrdered()
            .Select(file => Read(file.Item, isHeldOut: file.Index % 3 == 2)),
    ];

    public List<Period> Found(params EpisodeKind[] kinds) =>
    [
        .. Rhythm.Episodes.Where(episode => kinds.Contains(episode.Kind))
            .Select(episode => new Period(episode.StartSeconds, episode.EndSeconds)),
    ];

    /// <summary>
    /// The stretches that are labelled with one of some rhythms, such as "VT". Each lasts to the next label.
    /// </summary>
    public List<Period> Labelled(params string[] rhythms)
    {
        var marks = Annotations.Where(mark => mark.Text.StartsWith('(')).ToList();
        return
        [
            .. marks.Index().Where(mark => rhythms.Contains(mark.Item.Text[1..])).Select(mark =>
                new Period(mark.Item.Seconds, marks.ElementAtOrDefault(mark.Index + 1)?.Seconds ?? DurationSeconds)),
        ];
    }

    /// <summary>
    /// The rows of three or more labelled beats that pass a test, with the 150 ms in which a beat matches.
    /// </summary>
    public List<Period> Runs(Func<Annotation, bool> belongs)
    {
        var beats = Annotations.Where(mark => mark.IsBeat).ToList();
        var runs = new List<Period>();
        for (int start = 0, end = 0; start < beats.Count; start = ++end)
        {
            while (end < beats.Count && belongs(beats[end]))
            {
                end++;
            }

            if (end - start >= 3)
            {
                runs.Add(new Period(beats[start].Seconds - 0.15, beats[end - 1].Seconds + 0.15));
            }
        }

        return runs;
    }

    private static ReadRecord Read(string path, bool isHeldOut)
    {
        var recording = PublicData.Read(path);
        var labels = Path.ChangeExtension(path, "atr");
        return new ReadRecord(
            path,
            isHeldOut,
            recording.DurationSeconds,
            File.Exists(labels) ? Annotation.Read(labels, recording.SamplingRateHz) : [],
            RhythmAnalyzer.Analyze(recording, new ClinicalData()));
    }
}
