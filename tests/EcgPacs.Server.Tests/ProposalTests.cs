using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;

namespace EcgPacs.Server.Tests;

/// <summary>What the signing form starts with when the analysis has changed under a draft.</summary>
public sealed class ProposalTests
{
    [Theory]
    [InlineData(Verdicts.Negative, Verdicts.Negative)]
    [InlineData(Verdicts.Positive, null)]
    public void Drafted_lines_are_renewed_and_a_choice_lasts_only_while_the_verdict_does(string now, string? chosen)
    {
        StudyResult[] results = [ResultOf(Verdicts.Negative, "Old figure."), ResultOf(now, "New figure.")];
        var study = new StoredStudy { StudyInstanceUid = Samples.StudyUid, Folder = "" };
        study.Versions.AddRange([VersionOf(1), VersionOf(2)]);
        var draft = new Draft
        {
            AccountId = "",
            VersionNumber = 1,
            Conclusion = Verdicts.Negative,
            Interpretation = "ST: Old figure.\nMy own words.",
        };

        var proposal = Proposal.Of(new(study, study.Versions[1]), draft, version => results[version.Number - 1]);

        Assert.Equal(
            ("ST: New figure.\nMy own words.", chosen, 1),
            (proposal.Opinion.Interpretation, proposal.Opinion.Conclusion, proposal.WrittenFor));
    }

    [Fact]
    public void A_negative_test_that_is_not_normal_starts_with_nothing_chosen()
    {
        var study = new StoredStudy { StudyInstanceUid = Samples.StudyUid, Folder = "" };

        var proposal = Proposal.Of(new(study, VersionOf(1)), null, _ => ResultOf(Verdicts.Negative, "No change."));

        Assert.Equal(new(null, null, "ST: No change."), proposal.Opinion);
    }

    private static ReportVersion VersionOf(int number) =>
        new() { Number = number, Folder = "", Addressee = new(new()), Ids = ReportIds.New(new()) };

    private static StudyResult ResultOf(string verdict, string summary)
    {
        var plugin = new PluginDescription("st", "ST", "1.0.0", "Sample") { IsInvestigational = false };
        var finding = new Finding("ischemia", "Ischemia", verdict, summary) { Code = Codes.EcgFinding };
        var found = new AnalysisResult { Summary = summary, Findings = [finding] };
        return Samples.Exercise with { Analyses = [new(plugin, AnalysisStatus.Completed) { Result = found }] };
    }
}
