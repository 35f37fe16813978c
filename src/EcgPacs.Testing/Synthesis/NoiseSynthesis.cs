using System.Numerics.Tensors;

namespace EcgPacs.Testing;

/// <summary>Makes the noise of each electrode, and mixes it into the leads that use that electrode.</summary>
internal static class NoiseSynthesis
{
    private const double MuscleLowHz = 10, MuscleHighHz = 150;
    private const double WanderLowHz = 0.05, WanderHighHz = 0.45;
    private const int WanderTones = 5;
    private const double MainsHarmonicShare = 0.1;

    /// <summary>Wander and the noise level change slowly, so they are worked out only this often.</summary>
    private const double BlockSeconds = 0.04;

    public static float[][] Generate(Scenario scenario, Course course, List<LeadModel> leads, int sampleCount)
    {
        var samples = leads.Select(_ => new float[sampleCount]).ToArray();
        var uses = leads
            .SelectMany((lead, index) => lead.Electrodes.Select(use => (use.Name, use.Weight, Samples: samples[index])))
            .GroupBy(use => use.Name);
        var noise = new float[sampleCount];
        foreach (var electrode in uses)
        {
            var random = new SeededRandom(scenario.Seed, electrode.Key);
            FillWithMuscle(noise, scenario, random);
            AddWanderAndEffort(noise, scenario, course, random);
            AddMains(noise, scenario, scenario.Noise.MainsHz, 1, random);
            AddMains(noise, scenario, 3 * scenario.Noise.MainsHz, MainsHarmonicShare, random);
            foreach (var use in electrode)
            {
                TensorPrimitives.MultiplyAdd(noise, (float)use.Weight, use.Samples, use.Samples);
            }
        }

        return samples;
    }

    private static void FillWithMuscle(float[] noise, Scenario scenario, SeededRandom random)
    {
        Array.Clear(noise);
        if (scenario.Noise.MuscleMicrovolts == 0)
        {
            return;
        }

        float Pole(double hz) => (float)(1 - Math.Exp(-Math.Tau * hz / scenario.SamplingRateHz));
        var (fast, slow) = (Pole(MuscleHighHz), Pole(MuscleLowHz));
        float once = 0, twice = 0, drift = 0;
        for (var index = 0; index < noise.Length; index++)
        {
            once += fast * (random.NextNormal() - once);
            twice += fast * (once - twice);
            drift += slow * (twice - drift);
            noise[index] = twice - drift;
        }

        var rms = TensorPrimitives.Norm(noise) / Math.Sqrt(noise.Length);
        TensorPrimitives.Multiply(noise, (float)(scenario.Noise.MuscleMicrovolts / rms), noise);
    }

    private static void AddWanderAndEffort(float[] noise, Scenario scenario, Course course, SeededRandom random)
    {
        var amplitude = scenario.Noise.WanderMicrovolts * Math.Sqrt(2.0 / WanderTones);
        var tones = Enumerable.Range(0, WanderTones)
            .Select(tone => (
                Hz: double.Lerp(WanderLowHz, WanderHighHz, (tone + random.NextFraction()) / WanderTones),
                Turns: random.NextFraction()))
            .ToArray();
        (float Gain, float Wander) At(int index)
        {
            var (seconds, wander) = (index / scenario.SamplingRateHz, 0.0);
            foreach (var (hz, turns) in tones)
            {
                wander += amplitude * Math.Sin(Math.Tau * (hz * seconds + turns));
            }

            var gain = double.Lerp(1, scenario.Noise.PeakFactor, course.Effort(seconds));
            return ((float)gain, (float)(gain * wander));
        }

        var block = (int)(BlockSeconds * scenario.SamplingRateHz);
        var from = At(0);
        for (var start = 0; start < noise.Length; start += block)
        {
            var to = At(start + block);
            var slope = (to.Wander - from.Wander) / block;
            var values = noise.AsSpan(start, Math.Min(block, noise.Length - start));
            for (var index = 0; index < values.Length; index++)
            {
                values[index] = from.Gain * values[index] + from.Wander + slope * index;
            }

            from = to;
        }
    }

    private static void AddMains(float[] noise, Scenario scenario, double hz, double share, SeededRandom random)
    {
        if (scenario.Noise.MainsMicrovolts == 0 || hz >= scenario.SamplingRateHz / 2)
        {
            return;
        }

        // sin(x + step) = 2·cos(step)·sin(x) − sin(x − step)
        var (step, phase) = (Math.Tau * hz / scenario.SamplingRateHz, Math.Tau * random.NextFraction());
        var (amplitude, factor) = (Math.Sqrt(2) * share * scenario.Noise.MainsMicrovolts, 2 * Math.Cos(step));
        var (previous, current) = (amplitude * Math.Sin(phase - step), amplitude * Math.Sin(phase));
        for (var index = 0; index < noise.Length; index++)
        {
            noise[index] += (float)current;
            (previous, current) = (current, factor * current - previous);
        }
    }
}
