using EcgPacs.Testing;
using Xunit;

namespace My.Analysis.Tests;

public sealed class PluginTests
{
    [Fact]
    public void Measures_the_rise_that_was_simulated()
    {
        var scenario = Scenario.Normal with { RestBeatsPerMinute = 70, PeakBeatsPerMinute = 150 };
        var result = PluginTest.Run(new Plugin(), scenario);
        Assert.Equal(80, result.FindMeasurement("heart-rate-rise")!.Value, tolerance: 4);
    }
}
