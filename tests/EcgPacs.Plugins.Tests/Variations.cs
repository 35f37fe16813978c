using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests;

/// <summary>A simulated test with its true beats, or with something added to its samples.</summary>
internal static class Variations
{
    /// <summary>What a perfect host would find, so that a test judges the plugin alone.</summary>
    public static Rhythm TrueRhythm(this SimulatedTest test) => new()
    {
        Beats = test.Truth.Beats,
        Phases = test.Truth.Phases,
        QrsDurationMs = test.Truth.RestQrsDurationMs,
    };

    /// <param name="change">From the lead index, the time in seconds and the sample, to the new sample.</param>
    public static Recording WithSamples(this Recording recording, Func<int, double, double, double> change) =>
        new(recording.SamplingRateHz, recording.Leads, recording.Segments.Select(segment => new Segment(
            segment.StartSeconds,
            recording.Leads.Select((_, lead) =>
            {
                var samples = segment.Microvolts(lead).ToArray();
                for (var index = 0; index < samples.Length; index++)
                {
                    samples[index] = (float)change(
                        lead, segment.StartSeconds + index / recording.SamplingRateHz, samples[index]);
                }

                return (ReadOnlyMemory<float>)samples;
            }))));
}
