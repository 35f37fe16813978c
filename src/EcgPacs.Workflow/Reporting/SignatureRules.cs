using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Workflow.Reporting;

/// <summary>What a physician enters to sign.</summary>
/// <param name="Assessment">Null or blank for a conclusion alone.</param>
internal sealed record Opinion(string? Conclusion, string? Assessment, string? Interpretation)
{
    public string? AmendmentReason { get; init; }

    /// <summary>
    /// The critical alerts that were acknowledged, by <see cref="SignatureRules.KeyOf"/>. Null for a program, which
    /// may be older than alerts and amendment reasons, and is not held to either.
    /// </summary>
    public IReadOnlyList<string>? Acknowledged { get; init; }
}

/// <summary>What a physician may sign.</summary>
internal static class SignatureRules
{
    public const int MaxInterpretationLength = 10_000;

    public static IReadOnlyList<string> Conclusions { get; } =
        [Verdicts.Positive, Verdicts.Negative, Verdicts.Equivocal, Verdicts.NonDiagnostic];

    /// <exception cref="BadInputException">A value is at fault.</exception>
    public static Signature Checked(Opinion opinion, Account signer, DateTimeOffset now)
    {
        var conclusion = opinion.Conclusion ?? "";
        BadInputException.ThrowIf(
            !Conclusions.Contains(conclusion), $"Choose the conclusion: {string.Join(", ", Conclusions)}.");
        var chosen = Input.Parse<AssessmentValue>(opinion.Assessment, "assessment");
        BadInputException.ThrowIf(
            chosen == AssessmentValue.Normal && conclusion != Verdicts.Negative,
            "Only a test that is negative for ischemia can be normal.");
        BadInputException.ThrowIf(
            chosen == AssessmentValue.Inconclusive && conclusion == Verdicts.Positive,
            "A test that is positive for ischemia is abnormal or critical.");
        Input.CheckTexts([opinion.AmendmentReason ?? ""]);
        return new(signer.FullName, now, conclusion, Tidied(opinion.Interpretation))
        {
            Assessment = chosen,
            PhysicianId = signer.PhysicianId,
            AmendmentReason = Input.OrNull(opinion.AmendmentReason),
        };
    }

    /// <summary>What a physician in the console must have done besides.</summary>
    public static void CheckReading(
        Signature signature, IReadOnlyList<string> acknowledged, StudyResult analysis, bool amends)
    {
        BadInputException.ThrowIf(
            CriticalAlerts(analysis).Any(alert => !acknowledged.Contains(KeyOf(alert))),
            "Acknowledge each critical alert first.");
        BadInputException.ThrowIf(amends && signature.AmendmentReason is null, "Say why the report is amended.");
        if (DraftedInterpretation.Contradiction(analysis, signature) is { } line)
        {
            throw new BadInputException($"Your choice overrules a drafted line. Change or remove it: \"{line}\"");
        }
    }

    public static IEnumerable<Alert> CriticalAlerts(StudyResult analysis) =>
        Assessment.Of(analysis).Alerts.Where(alert => alert.Severity == Severity.Critical);

    public static string KeyOf(Alert alert) => $"{alert.Found.Plugin.Id}.{alert.Found.Finding.Id}";

    /// <exception cref="BadInputException">It is too long.</exception>
    public static string Tidied(string? interpretation)
    {
        var text = string.Concat((interpretation ?? "").ReplaceLineEndings("\n")
            .Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)).Trim();
        BadInputException.ThrowIf(
            text.Length > MaxInterpretationLength,
            Invariant($"The interpretation may have {MaxInterpretationLength} characters."));
        return text;
    }
}
