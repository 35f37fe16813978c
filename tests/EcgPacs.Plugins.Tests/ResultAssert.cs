using EcgPacs.Sdk;

namespace EcgPacs.Plugins.Tests;

internal static class ResultAssert
{
    public static void NotApplicable(string reason, AnalysisResult result)
    {
        Assert.False(result.IsApplicable, result.Summary);
        Assert.Contains(reason, result.Summary, StringComparison.Ordinal);
    }
}
