using System.Text.Json.Serialization;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Reports;

/// <summary>A physician's sign-off, which makes a report final.</summary>
/// <param name="PhysicianName">In DICOM's form, family^given^middle^prefix^suffix, or as plain text.</param>
/// <param name="Verdict">The conclusion that the physician chose: one of <see cref="Verdicts"/>.</param>
/// <param name="Interpretation">The physician's own words; may be empty.</param>
public sealed record Signature(string PhysicianName, DateTimeOffset SignedAt, string Verdict, string Interpretation)
{
    public string PhysicianName { get; } = string.IsNullOrWhiteSpace(PhysicianName)
        ? throw new ArgumentException("A signature needs the physician's name.", nameof(PhysicianName))
        : PhysicianName;

    [JsonPropertyName("conclusion")]
    public string Verdict { get; } =
        IsVerdict(Verdict) ? Verdict : throw new ArgumentException($"\"{Verdict}\" is not a verdict.", nameof(Verdict));

    /// <summary>The assessment that the physician chose; null if they gave a conclusion alone.</summary>
    public AssessmentValue? Assessment { get; init; }

    /// <summary>The physician's identifier in the hospital's systems.</summary>
    public string? PhysicianId { get; init; }

    /// <summary>Whether it corrects a report that was already signed.</summary>
    public bool IsAmendment { get; init; }

    /// <summary>Why it was signed again; null if it was not, or a program did not say.</summary>
    public string? AmendmentReason { get; init; }

    /// <summary>A conclusion alone never lowers the assessment that a physician gave before.</summary>
    /// <param name="earlier">The signatures of the study's versions, in their order.</param>
    public Signature After(IEnumerable<Signature?> earlier, StudyResult result)
    {
        var stated = earlier.LastOrDefault(one => one?.Assessment is not null)?.Assessment;
        return Assessment is null && stated > Reports.Assessment.Of(result, this).Value
            ? this with { Assessment = stated }
            : this;
    }

    internal static bool IsVerdict(string value) =>
        value is Verdicts.Positive or Verdicts.Negative or Verdicts.Equivocal or Verdicts.NonDiagnostic;
}
