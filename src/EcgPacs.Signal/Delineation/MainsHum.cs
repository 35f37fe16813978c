namespace EcgPacs.Signal;

/// <summary>
/// Removes the hum that averaging leaves, by fitting it on both sides of the QRS complex. A notch filter would ring
/// across the very boundaries that are sought.
/// </summary>
internal sealed class MainsHum
{
    /// <summary>The fit is from the first to the second distance from the fiducial point.</summary>
    private const double NearestMs = 60, FarthestMs = 220;

    /// <summary>A shorter stretch cannot tell hum from a wave.</summary>
    private const double ShortestMs = 80;

    private readonly Tone[] tones;

    public MainsHum(AveragedBeat beat)
    {
        var (taper, total) = (new float[beat.SampleCount], 0.0);
        AddTaper(Math.Max(-FarthestMs, beat.MsAt(0)), -NearestMs);
        AddTaper(NearestMs, Math.Min(FarthestMs, beat.MsAt(beat.SampleCount - 1)));
        tones = total > 0 ? [At(50), At(60)] : [];

        void AddTaper(double fromMs, double toMs)
        {
            var first = (int)Math.Ceiling(beat.IndexAt(fromMs));
            for (var index = first; toMs - fromMs >= ShortestMs && beat.MsAt(index) < toMs; index++)
            {
                total += taper[index] = (float)Math.Pow(double.SinPi((beat.MsAt(index) - fromMs) / (toMs - fromMs)), 2);
            }
        }

        Tone At(double hz)
        {
            var tone = new Tone(taper.Length);
            for (var index = 0; index < taper.Length; index++)
            {
                (tone.Sine[index], tone.Cosine[index]) = float.SinCosPi((float)(2 * hz * index / beat.SamplingRateHz));
                tone.SineProbe[index] = tone.Sine[index] * taper[index] * (float)(2 / total);
                tone.CosineProbe[index] = tone.Cosine[index] * taper[index] * (float)(2 / total);
            }

            return tone;
        }
    }

    /// <summary>Subtracts the stronger of 50 and 60 Hz from a signal as long as the beat.</summary>
    public void Remove(Span<float> samples)
    {
        (Tone? Tone, float Sine, float Cosine) best = default;
        foreach (var tone in tones)
        {
            var (sine, cosine) = (Vectors.Dot(tone.SineProbe, samples), Vectors.Dot(tone.CosineProbe, samples));
            best = float.Hypot(sine, cosine) > float.Hypot(best.Sine, best.Cosine) ? (tone, sine, cosine) : best;
        }

        if (best.Tone is { } strongest)
        {
            Vectors.Mix(samples, 1, strongest.Sine, -best.Sine);
            Vectors.Mix(samples, 1, strongest.Cosine, -best.Cosine);
        }
    }

    /// <summary>
    /// A tone in both phases, and the tapered copies whose products with a signal give its amplitudes.
    /// </summary>
    private sealed class Tone(int length)
    {
        public float[] Sine { get; } = new float[length];

        public float[] Cosine { get; } = new float[length];

        public float[] SineProbe { get; } = new float[length];

        public float[] CosineProbe { get; } = new float[length];
    }
}
