using System.Runtime.CompilerServices;

namespace EcgPacs.Plugins.Hfqrs;

/// <summary>
/// Aligns each complex with those before it, in the band itself and across all leads. The host's fiducial points
/// follow the slow waves, which breathing and noise move, and 1 ms of jitter halves an average at 200 Hz: jitter that
/// grew with the effort would look like ischemia.
/// </summary>
internal static class Alignment
{
    /// <summary>How many independent numbers the noise of a complex has: twice 100 Hz times about 0.13 s.</summary>
    public const int DegreesOfFreedom = 26;

    /// <summary>Half a cycle at 200 Hz, beyond which the next cycle fits as well.</summary>
    private const double MaxShiftSeconds = 0.0025;

    private const double StepSeconds = 0.00005;
    private const int MaxSteps = (int)(MaxShiftSeconds / StepSeconds + 0.5);

    /// <summary>The error expected of a fiducial point. It holds a beat in place when noise hides its band.</summary>
    private const double ExpectedShiftSeconds = 0.00025;

    /// <summary>The template is a running mean of about 32 beats.</summary>
    private const float TemplateMemory = 1 - 1f / 32;

    private static readonly (Spectrum Advance, double LogPrior)[] Shifts =
    [
        .. Enumerable.Range(-MaxSteps, 2 * MaxSteps + 1).Select(steps =>
            (Spectrum.Advance(steps * StepSeconds), -Math.Pow(steps * StepSeconds / ExpectedShiftSeconds, 2) / 2)),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Refine(Complexes complexes)
    {
        var (templates, templateWeights) = (new Spectrum[complexes.LeadCount], new float[complexes.LeadCount]);
        for (var beat = 0; beat < complexes.TimesSeconds.Length; beat++)
        {
            Spectrum cross = default;
            for (var lead = 0; lead < complexes.LeadCount; lead++)
            {
                cross += complexes.Weight(beat, lead) * templates[lead] * complexes[beat, lead].Conjugate;
            }

            var advance = MostLikely(cross);
            for (var lead = 0; lead < complexes.LeadCount; lead++)
            {
                complexes[beat, lead] *= advance;
                if (complexes.Weight(beat, lead) is var weight and > 0)
                {
                    templateWeights[lead] = TemplateMemory * templateWeights[lead] + weight;
                    var share = weight / templateWeights[lead];
                    templates[lead] = (1 - share) * templates[lead] + share * complexes[beat, lead];
                }
            }
        }
    }

    /// <summary>In Gaussian noise the log-likelihood of a shift is the correlation over the variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Spectrum MostLikely(Spectrum cross)
    {
        var (best, bestScore) = (MaxSteps, double.NegativeInfinity);
        for (var index = 0; index < Shifts.Length; index++)
        {
            var score = DegreesOfFreedom * cross.Dot(Shifts[index].Advance) + Shifts[index].LogPrior;
            (best, bestScore) = score > bestScore ? (index, score) : (best, bestScore);
        }

        return Shifts[best].Advance;
    }
}
