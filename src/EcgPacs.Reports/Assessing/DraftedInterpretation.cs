using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>An interpretation for a physician to edit: a line for each established analysis.</summary>
public static class DraftedInterpretation
{
    public static string Of(StudyResult result) =>
        string.Join('\n', Established(result).OrderByDescending(GivesVerdict).Select(LineOf));

    /// <summary>A drafted line that a signature has left as it was, and overrules; null if there is none.</summary>
    public static string? Contradiction(StudyResult result, Signature signature) => Established(result)
        .Where(analysis => analysis.Findings().Any(found => signature.Overrules(found)))
        .Select(LineOf)
        .FirstOrDefault(line => signature.Interpretation.Split('\n', StringSplitOptions.TrimEntries).Contains(line));

    private static IEnumerable<Analysis> Established(StudyResult result) => result.Analyses
        .Where(analysis => !analysis.Plugin.IsInvestigational && analysis.Status == AnalysisStatus.Completed);

    private static bool GivesVerdict(Analysis analysis) =>
        analysis.Findings().Any(found => found.Code == Codes.EcgFinding);

    private static string LineOf(Analysis analysis) =>
        $"{analysis.Plugin.Name}: {Wording.Outcome(analysis)}".ReplaceLineEndings(" ").Trim();
}
