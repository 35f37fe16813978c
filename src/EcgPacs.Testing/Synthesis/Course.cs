namespace EcgPacs.Testing;

/// <summary>The heart rate through the test: level at rest, an even rise, then an exponential fall.</summary>
internal sealed class Course(Scenario scenario)
{
    /// <summary>The rate stays above rest for long after a test.</summary>
    private const double LastingEffort = 0.15;

    public bool HasExercise => scenario.ExerciseSeconds > 0;

    public double ExerciseStartSeconds => scenario.RestSeconds;

    public double PeakSeconds => scenario.RestSeconds + scenario.ExerciseSeconds;

    public double EndSeconds => PeakSeconds + scenario.RecoverySeconds;

    /// <summary>0 at the resting rate and 1 at the peak rate.</summary>
    public double Effort(double seconds)
    {
        if (!HasExercise || seconds <= ExerciseStartSeconds)
        {
            return 0;
        }

        return seconds <= PeakSeconds
            ? (seconds - ExerciseStartSeconds) / scenario.ExerciseSeconds
            : double.Lerp(LastingEffort, 1, Math.Exp((PeakSeconds - seconds) / scenario.RecoveryTimeConstantSeconds));
    }

    /// <summary>The trend, without the tones.</summary>
    public double BeatsPerMinute(double seconds) =>
        double.Lerp(scenario.RestBeatsPerMinute, scenario.PeakBeatsPerMinute, Effort(seconds));

    /// <summary>The rate at which the IPFM model's integral grows, in beats a second.</summary>
    public double ModulatedBeatsPerSecond(double seconds)
    {
        var (effort, modulation) = (Effort(seconds), 0.0);
        foreach (var tone in scenario.Tones)
        {
            modulation += tone.DepthAt(effort) * Math.Sin(Math.Tau * tone.FrequencyHz * seconds);
        }

        return BeatsPerMinute(seconds) / 60 * (1 + modulation);
    }
}
