using EcgPacs.Plugins.QrsMorphology;
using EcgPacs.Sdk;
using EcgPacs.Testing;

namespace EcgPacs.Plugins.Tests.QrsMorphology;

public class AthensScoreTests
{
    [Fact]
    public void A_complex_that_becomes_wide_with_exercise_is_not_judged()
    {
        var scenario = Scenario.Normal with
        {
            Leads = ["aVF", "V5"],
            SamplingRateHz = 500,
            RestSeconds = 90,
            ExerciseSeconds = 120,
            RecoverySeconds = 20,
            Noise = Noise.None,
            Qrs = new() { DurationChangeMs = 45 },
        };

        var finding = Assert.Single(PluginTest.Run(new QrsMorphologyPlugin(), scenario).Findings);

        Assert.Equal(Verdicts.NonDiagnostic, finding.Value);
        Assert.Contains("wide by the peak", finding.Text, StringComparison.Ordinal);
    }
}
