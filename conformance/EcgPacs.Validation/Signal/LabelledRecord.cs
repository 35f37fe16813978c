using System.Globalization;
using EcgPacs.Sdk;

namespace EcgPacs.Validation;

/// <summary>A recording with the beats that its database's annotators labelled.</summary>
internal sealed record LabelledRecord(string Name, Recording Recording, IReadOnlyList<Annotation> Annotations)
{
    public static IEnumerable<LabelledRecord> Wfdb(string database, string pattern = "*") =>
        PublicData.Files(database, $"{pattern}.atr").Select(path =>
        {
            var recording = PublicData.Read(Path.ChangeExtension(path, "hea"));
            var annotations = Annotation.Read(path, recording.SamplingRateHz);
            return new LabelledRecord(Path.GetFileNameWithoutExtension(path), recording, annotations);
        });

    /// <summary>The chest ECGs of exercise-wrist, whose R peaks are listed as text by sample number.</summary>
    public static IEnumerable<LabelledRecord> Wrist() => PublicData.Files("exercise-wrist", "*.edf").Select(path =>
    {
        var recording = PublicData.Read(path, unit: "uV");
        var annotations = File.ReadLines(Path.ChangeExtension(path, "txt"))
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells is [_, _, "N", ..])
            .Select(cells => double.Parse(cells[1], CultureInfo.InvariantCulture) / recording.SamplingRateHz)
            .Select(seconds => new Annotation(seconds, 'N'));
        return new LabelledRecord(Path.GetFileNameWithoutExtension(path), recording, [.. annotations]);
    });

    public LabelledRecord FirstSignal() => WithSignals(Recording.SamplingRateHz, [Samples(0)]);

    /// <summary>The part between two times in seconds, as a record of its own.</summary>
    public LabelledRecord Excerpt(double start, double end)
    {
        var (first, last) = ((int)(start * Recording.SamplingRateHz), (int)(end * Recording.SamplingRateHz));
        var signals =
            Recording.Leads.Select((_, lead) => Recording.Segments[0].Microvolts(lead)[first..last].ToArray());
        var inside = Annotations.Where(mark => mark.Seconds >= start && mark.Seconds < end);
        return WithSignals(Recording.SamplingRateHz, [.. signals]) with
        {
            Annotations = [.. inside.Select(mark => mark with { Seconds = mark.Seconds - start })],
        };
    }

    /// <summary>A copy of the samples of a lead.</summary>
    public float[] Samples(int lead) => Recording.Segments[0].Microvolts(lead).ToArray();

    /// <summary>The record with each lead changed by a function of its samples and its index.</summary>
    public LabelledRecord Changed(Func<float[], int, float[]> change, double? samplingRateHz = null) => WithSignals(
        samplingRateHz ?? Recording.SamplingRateHz,
        [.. Recording.Leads.Select((_, lead) => change(Samples(lead), lead))]);

    private LabelledRecord WithSignals(double samplingRateHz, float[][] signals) => this with
    {
        Recording = new Recording(
            samplingRateHz,
            Recording.Leads.Take(signals.Length),
            [new Segment(0, signals.Select(signal => new ReadOnlyMemory<float>(signal)))]),
    };
}
