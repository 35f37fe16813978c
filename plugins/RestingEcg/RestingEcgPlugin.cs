using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.RestingEcg;

/// <summary>The baseline of an exercise test, or a lone strip. See docs/methods/resting-ecg.md.</summary>
public sealed class RestingEcgPlugin : IAnalysisPlugin
{
    public PluginDescription Description { get; } = new("resting-ecg", "Resting ECG", "1.0.0", "EcgPacs")
    {
        IsInvestigational = false,
        Requires = new() { CalibratedAmplitudes = false, MinimumSamplingRateHz = 100 },
    };

    public AnalysisResult Analyze(AnalysisContext context, CancellationToken cancellation)
    {
        if (RestingReading.Of(context) is not { } reading)
        {
            return AnalysisResult.NotApplicable("No lead has enough clean normal beats at rest.");
        }

        var values = new RestingValues(context, reading);
        var findings = new RestingFindings(context, reading);
        var elevation = new RestingElevation(context, reading).Find();
        return new AnalysisResult
        {
            Summary = $"{findings.Summary()}{(elevation is null ? "" : "; ST elevation")}. {values.Summary()}.",
            Measurements = [.. values.Intervals(), .. values.Voltages(), .. values.StLevels()],
            Findings =
            [
                .. findings.All().Append(elevation).OfType<Finding>()
                    .Select(finding => finding with { TimeSeconds = reading.TimeSeconds }),
            ],
            Limitation = elevation?.Severity == Severity.None ? elevation.Text : null,
            Tables = [.. values.Tables()],
            Notes = [.. Notes(context, reading), .. findings.Notes()],
        };
    }

    private static IEnumerable<string> Notes(AnalysisContext context, RestingReading reading)
    {
        yield return "This is the baseline for an exercise test, and no full interpretation of the ECG.";
        if (context.Rhythm.Phases is { } phases && reading.TimeSeconds > phases.ExerciseStartSeconds)
        {
            yield return "No usual beats were recorded at rest: the first of the recording stand in for them.";
        }

        if (AgePrediction.IsChild(context.Clinical.AgeYears))
        {
            yield return "The criteria and limits are an adult's, and may not hold for a child.";
        }

        if (context.Recording.CalibrationProblem is not null)
        {
            yield return "The amplitudes are not calibrated, so no ST level or voltage is given.";
        }
    }
}
