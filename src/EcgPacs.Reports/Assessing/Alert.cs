using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>A finding that makes a test abnormal or critical.</summary>
public sealed record Alert(Found Found, Severity Severity)
{
    /// <summary>What was found, in words that stand alone.</summary>
    internal string Statement => Found.Finding switch
    {
        var verdict when IsVerdict => new Conclusion(verdict.Value, verdict.Text).Statement,
        var finding => Wording.Standalone(finding),
    };

    /// <summary>What was found, as a code: a value such as "present" would say nothing without the name.</summary>
    internal Code Code => Found.Finding.ValueCode ?? ReportCodes.Of(Found.Plugin, Found.Finding.Id, Found.Finding.Name);

    internal bool IsVerdict => Found.Code == Codes.EcgFinding;

    /// <summary>The critical ones first, and otherwise in the order of the report.</summary>
    internal static List<Alert> AllOf(StudyResult result)
    {
        var candidates = result.Analyses.SelectMany(PluginValues.Findings)
            .Select(found => new Alert(found, found.Severity))
            .Where(alert => alert.Severity != Severity.None)
            .OrderByDescending(alert => alert.Severity);
        List<Alert> alerts = [];
        foreach (var candidate in candidates)
        {
            if (!alerts.Exists(candidate.Repeats))
            {
                alerts.Add(candidate);
            }
        }

        return alerts;
    }

    /// <summary>DICOM has a second row for the verdict on the ST segment, so a plugin gives it twice.</summary>
    private bool Repeats(Alert other) =>
        other.IsVerdict && Found.Code == Codes.StSegmentFinding && Found.Plugin.Id == other.Found.Plugin.Id;
}
