using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Tests;

/// <summary>The same test as another device would have recorded it. Each takes a recording of one segment.</summary>
internal static class RecordingChanges
{
    public static Recording Scaled(this Recording recording, double gain, double offsetMicrovolts = 0) => new(
        recording.SamplingRateHz,
        recording.Leads,
        [new Segment(0, recording.Samples().Select(lead =>
            new ReadOnlyMemory<float>(Array.ConvertAll(lead, value => (float)(gain * value + offsetMicrovolts)))))]);

    public static Recording Reordered(this Recording recording, IReadOnlyList<int> leadIndexes) => new(
        recording.SamplingRateHz,
        leadIndexes.Select(index => recording.Leads[index]),
        [new Segment(0, leadIndexes.Select(index =>
            new ReadOnlyMemory<float>(recording.Segments[0].Microvolts(index).ToArray())))]);

    /// <summary>Consecutive segments with no gap between them.</summary>
    public static Recording Split(this Recording recording, double everySeconds)
    {
        var (samples, length) = (recording.Samples(), (int)(everySeconds * recording.SamplingRateHz));
        var starts = Enumerable.Range(0, (samples[0].Length + length - 1) / length).Select(index => index * length);
        return new Recording(recording.SamplingRateHz, recording.Leads, starts.Select(start => new Segment(
            start / recording.SamplingRateHz,
            samples.Select(lead => new ReadOnlyMemory<float>(lead, start, Math.Min(length, lead.Length - start))))));
    }

    public static Recording WithLeads(this Recording recording, Func<Lead, int, Lead> change) =>
        new(recording.SamplingRateHz, recording.Leads.Select(change), recording.Segments);

    private static float[][] Samples(this Recording recording) =>
        [.. recording.Leads.Select((_, index) => recording.Segments.Single().Microvolts(index).ToArray())];
}
