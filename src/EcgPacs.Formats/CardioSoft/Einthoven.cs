namespace EcgPacs.Formats;

/// <summary>Checks that samples went to the right leads, by II = I + III.</summary>
internal static class Einthoven
{
    /// <summary>An amplifier at its limit breaks the equation for a while.</summary>
    private const double MaxFailingShare = 0.1;

    /// <summary>Of the largest swing among the three leads.</summary>
    private const double MaxErrorShare = 0.2;

    /// <summary>Each of three leads is rounded, either way.</summary>
    private const int RoundingSteps = 4;

    public static void Require(RawStudy study, double stepMicrovolts)
    {
        var names = study.Leads.Select(lead => lead.Name).ToList();
        int[] limbs = [names.IndexOf("I"), names.IndexOf("II"), names.IndexOf("III")];
        if (limbs.Contains(-1))
        {
            return;
        }

        var second = (int)study.RateHz;
        var holds = study.Strips
            .SelectMany(strip => Enumerable.Range(0, strip.Length / second)
                .Select(index => Array.ConvertAll(limbs, lead => strip.Leads[lead].Slice(index * second, second))))
            .Select(leads => Holds(leads[0].Span, leads[1].Span, leads[2].Span, stepMicrovolts))
            .ToList();
        if (holds.Count(isTrue => !isTrue) > MaxFailingShare * holds.Count)
        {
            throw new InvalidDataException(
                "Lead II is not the sum of I and III, so the samples or the leads are not in the stated order. "
                + "Export the test again.");
        }
    }

    /// <summary>Each lead may have an offset of its own. A flat or missing lead proves nothing.</summary>
    private static bool Holds(Span<float> one, Span<float> two, Span<float> three, double stepMicrovolts)
    {
        var errors = new float[one.Length];
        for (var index = 0; index < errors.Length; index++)
        {
            errors[index] = two[index] - one[index] - three[index];
        }

        float[] swings = [Swing(one), Swing(two), Swing(three)];
        return swings.Min() <= 0 || Swing(errors) <= MaxErrorShare * swings.Max() + RoundingSteps * stepMicrovolts;
    }

    private static float Swing(ReadOnlySpan<float> samples)
    {
        var (low, high) = Amplitudes.Range(samples);
        return high - low;
    }
}
