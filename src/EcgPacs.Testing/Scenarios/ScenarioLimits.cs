using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace EcgPacs.Testing;

/// <summary>The ranges in which the model holds.</summary>
internal static class ScenarioLimits
{
    private const double MaxSeconds = 4 * 3600;

    /// <exception cref="ArgumentException">A value is out of its range; the message names it.</exception>
    public static void Check(Scenario scenario)
    {
        Within(scenario.SamplingRateHz, 100, 10_000);
        Within(scenario.RestSeconds, 0, MaxSeconds);
        Within(scenario.ExerciseSeconds, 0, MaxSeconds);
        Within(scenario.RecoverySeconds, 0, MaxSeconds);
        Within(scenario.RestSeconds + scenario.ExerciseSeconds + scenario.RecoverySeconds, 1, MaxSeconds);
        Within(scenario.StripEverySeconds, 20, MaxSeconds);
        Within(scenario.RestBeatsPerMinute, 30, 220);
        if (scenario.ExerciseSeconds > 0)
        {
            Within(scenario.PeakBeatsPerMinute, scenario.RestBeatsPerMinute + 1, 220);
        }

        Within(scenario.RecoveryTimeConstantSeconds, 1, MaxSeconds);
        Within(scenario.Tones.Sum(tone => Math.Max(Math.Abs(tone.Depth), Math.Abs(tone.DepthAt(1)))), 0, 0.5);
        Within(scenario.Qrs.DurationMs, 60, 200);
        Within(scenario.Qrs.DurationChangeMs, -20, 60);
        Within(scenario.Ectopy.VentricularPercent + scenario.Ectopy.SupraventricularPercent, 0, 100);
    }

    private static void Within(
        double? value, double low, double high, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (value is not null && !(value >= low && value <= high))
        {
            throw new ArgumentException(Invariant($"{name} must be from {low} to {high}, but is {value}."));
        }
    }
}
