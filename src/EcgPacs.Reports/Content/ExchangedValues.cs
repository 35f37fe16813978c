using EcgPacs.Sdk;

namespace EcgPacs.Reports;

/// <summary>
/// The codes and flags under which a health record gets the values, alike in HL7 v2 and FHIR. A flag is AA, A or N.
/// </summary>
internal static class ExchangedValues
{
    public static IEnumerable<Measured> Measurements(Report report) => report.Result.KeyMeasurements()
        .Select(report.Reviewed)
        .Select(value => value with { Measurement = Quantities.InExchangedUnit(value.Measurement) });

    public static IEnumerable<Found> Findings(Report report) => report.Result.EstablishedFirst()
        .SelectMany(PluginValues.Findings).Where(found => found.Code != Codes.EcgFinding);

    /// <summary>An EHR files by code, and must not mistake an investigational value for the established one.</summary>
    public static Code CodeOf(Measured value)
    {
        var (plugin, measurement) = value;
        var code = plugin.IsInvestigational
            ? ReportCodes.Of(plugin, measurement.Id, measurement.Name)
            : ReportCodes.InSummary(measurement) ?? value.Code;
        return code with { Meaning = Wording.Marked(Quantities.Label(measurement), plugin) };
    }

    public static Code CodeOf(Found found)
    {
        var (plugin, finding) = found;
        var code = plugin.IsInvestigational ? ReportCodes.Of(plugin, finding.Id, finding.Name) : found.Code;
        return code with { Meaning = Wording.Marked(finding.Name, plugin) };
    }

    /// <summary>An overruled finding is still sent, so that it replaces the preliminary value.</summary>
    public static Code ValueOf(Found found, Report report) =>
        report.Signature.Overrules(found) ? ReportCodes.Overruled : found.ValueCode;

    public static string? FlagOf(Found found, Report report) => found.Finding.IsAbnormal switch
    {
        _ when report.Signature.Overrules(found) => null,
        true when found.Severity == Severity.Critical && report.Assessment.Value == AssessmentValue.Critical => "AA",
        true when found.Severity == Severity.None && report.Signature.Doubts(found.Plugin, report.Result) => null,
        true => "A",
        false => "N",
        null => null,
    };

    public static string? FlagOf(Assessment assessment) => assessment.Value switch
    {
        AssessmentValue.Critical => "AA",
        AssessmentValue.Abnormal => "A",
        AssessmentValue.Normal => "N",
        _ => null,
    };

    /// <summary>A negative one has no flag: only the whole test may be flagged as normal.</summary>
    public static string? FlagOf(Conclusion conclusion) => conclusion.Verdict == Verdicts.Positive ? "A" : null;

    public static Code MethodOf(PluginDescription plugin) =>
        ReportCodes.Private(plugin.Id, $"{plugin.Name} {plugin.Version}");
}
