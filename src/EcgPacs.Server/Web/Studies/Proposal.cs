using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Reporting;

namespace EcgPacs.Server.Web.Studies;

/// <summary>What the signing form starts with.</summary>
/// <param name="WrittenFor">The version that the words were written for, if its analysis was another.</param>
internal sealed record Proposal(Opinion Opinion, bool IsSavedDraft = false, int? WrittenFor = null)
{
    /// <param name="resultOf">Gives the analysis of a version.</param>
    public static Proposal Of(OpenedStudy opened, Draft? draft, Func<ReportVersion, StudyResult> resultOf)
    {
        var current = opened.RequiredVersion;
        var versions = opened.Study.Versions;
        if (draft is not null)
        {
            var saved = new Opinion(draft.Conclusion, draft.Assessment?.Key(), draft.Interpretation)
            {
                AmendmentReason = draft.AmendmentReason,
            };
            return From(saved, versions.Single(one => one.Number == draft.VersionNumber)) with { IsSavedDraft = true };
        }

        if (versions.Where(one => one.Signature is not null).MaxBy(one => one.Number) is { Signature: { } last } signed)
        {
            var words = From(new(last.Verdict, last.Assessment?.Key(), last.Interpretation), signed);

            // New data need a new choice.
            return signed == current ? words : words with { Opinion = Unchosen(words.Opinion) };
        }

        var result = resultOf(current);
        var drafted = new Opinion(Verdicts.Negative, AssessmentValue.Normal.Key(), DraftedInterpretation.Of(result));
        return new(Assessment.Of(result).Value == AssessmentValue.Normal ? drafted : Unchosen(drafted));

        Proposal From(Opinion opinion, ReportVersion earlier)
        {
            var (carried, isStale) = Carried(opinion, resultOf(earlier), resultOf(current));
            return new(carried, WrittenFor: isStale ? earlier.Number : null);
        }
    }

    /// <summary>
    /// Takes words and choices over to a later analysis. Drafted lines that were left as they were are drafted anew,
    /// and a choice does not outlast a change of the automatic one.
    /// </summary>
    private static (Opinion Opinion, bool IsStale) Carried(Opinion opinion, StudyResult before, StudyResult now)
    {
        var old = DraftedInterpretation.Of(before);
        var fresh = DraftedInterpretation.Of(now);
        var isAlike = Conclusion.Of(before).Verdict == Conclusion.Of(now).Verdict
            && Assessment.Of(before).Value == Assessment.Of(now).Value;
        var renewed = (opinion.Interpretation ?? "").Split('\n').Select(line => Renewed(line, old, fresh));
        var text = opinion.Interpretation == old ? fresh : string.Join('\n', renewed.OfType<string>());
        var carried = opinion with { Interpretation = text };
        return (isAlike ? carried : Unchosen(carried), !isAlike || old != fresh);
    }

    /// <summary>A drafted line starts with the name of its analysis. Null if that has no line any more.</summary>
    private static string? Renewed(string line, string oldDraft, string newDraft)
    {
        if (line == "" || !oldDraft.Split('\n').Contains(line))
        {
            return line;
        }

        var name = line[..(line.IndexOf(':', StringComparison.Ordinal) + 1)];
        var lines = newDraft.Split('\n');
        return lines.Contains(line) ? line : Array.Find(lines, one => one.StartsWith(name, StringComparison.Ordinal));
    }

    private static Opinion Unchosen(Opinion opinion) => opinion with { Conclusion = null, Assessment = null };
}
