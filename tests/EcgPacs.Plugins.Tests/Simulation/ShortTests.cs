using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests;

/// <summary>Tests that are quick to simulate and still hold two Bruce stages and 3 minutes of recovery.</summary>
internal static class ShortTests
{
    public static Scenario Normal { get; } = Shorten(Scenario.Normal);

    public static Scenario Ischemic { get; } = Shorten(Scenario.Ischemic) with { Ectopy = new() };

    private static Scenario Shorten(Scenario scenario) => scenario with
    {
        SamplingRateHz = 250,
        Leads = ["II", "V2", "V5"],
        RestSeconds = 40,
        ExerciseSeconds = 320,
        RecoverySeconds = 200,
    };
}
