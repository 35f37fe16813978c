using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Tests;

internal static class ResultValues
{
    /// <summary>The value of a measurement that must be there.</summary>
    public static double Value(this AnalysisResult result, string id, string? lead = null, string? phase = null)
    {
        var found = result.FindMeasurement(id, lead, phase);
        Assert.True(found is not null, $"There is no {id} {lead} {phase}. The summary: {result.Summary}");
        return found.Value;
    }
}
