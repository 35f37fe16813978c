using System.Numerics.Tensors;
using EcgPacs.Sdk;

namespace EcgPacs.Testing;

/// <summary>Samples each beat at its exact time, which lies between samples.</summary>
internal static class BeatSynthesis
{
    public static void Add(Heart heart, List<Beat> beats, List<LeadModel> leads, double rateHz, float[][] samples)
    {
        // No wave lasts a second.
        var buffer = new float[(int)rateHz];
        var sampleCount = samples.FirstOrDefault()?.Length ?? 0;
        foreach (var beat in beats)
        {
            var shape = heart.Shape(beat.TimeSeconds, beat.Label);
            var onset = beat.TimeSeconds - shape.FiducialSeconds;
            foreach (var wave in shape.Waves)
            {
                var first = Math.Clamp((int)Math.Ceiling((onset + wave.StartSeconds) * rateHz), 0, sampleCount);
                var end = Math.Clamp((int)Math.Ceiling((onset + wave.EndSeconds) * rateHz), first, sampleCount);
                var values = buffer.AsSpan(0, end - first);
                for (var index = 0; index < values.Length; index++)
                {
                    values[index] = (float)wave.Shape((first + index) / rateHz - onset);
                }

                for (var lead = 0; lead < leads.Count; lead++)
                {
                    var target = samples[lead].AsSpan(first, values.Length);
                    TensorPrimitives.MultiplyAdd(values, (float)wave.Size(leads[lead]), target, target);
                }
            }
        }
    }
}
