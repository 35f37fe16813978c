using System.Net;
using EcgPacs.Hl7;
using EcgPacs.Server.Web.Studies;

namespace EcgPacs.Server.Tests.Web;

public sealed class AssessmentTests(ConsoleSite site) : ConsoleTest(site)
{
    [Fact]
    public async Task A_critical_study_leads_the_worklist_and_needs_attention_until_it_is_signed()
    {
        var critical = await Site.StudyAsync("CRITICAL-LEADING", "Leading^Sam");
        await Site.StudyAsync("NEWER", "Leading^Sam");

        Assert.True(await LeadsAsync());
        Assert.Contains("CRITICAL-LEADING", (await Site.Physician.OpenAsync("/attention")).Text);
        Assert.Contains("<b>Critical:</b>", (await Site.Viewer.OpenAsync($"/studies/{critical.Id}")).Body);
        var found = await Site.Viewer.GetAsync("/api/studies?search=leading&assessment=critical&urgent=true");
        Assert.Equal(critical.Id, (long)Assert.Single(found["items"]!.AsArray())!["id"]!);

        var fields = $"revision={critical.Revision}&conclusion=negative&assessment=normal";
        var unseen = await Site.Physician.SubmitAsync($"/studies/{critical.Id}/sign", fields);
        Assert.Contains("Acknowledge each critical alert first.", unseen.Text);
        Assert.True(await LeadsAsync());
        await Site.Physician.SubmitAsync($"/studies/{critical.Id}/sign", $"{fields}&acknowledged=sample.danger");

        Assert.False(await LeadsAsync());
        Assert.DoesNotContain("CRITICAL-LEADING", (await Site.Physician.OpenAsync("/attention")).Text);
        Assert.Equal("N", await FlagAsync(critical));

        async Task<bool> LeadsAsync()
        {
            var page = (await Site.Viewer.OpenAsync("/?search=leading")).Text;
            return page.IndexOf("CRITICAL-LEADING", StringComparison.Ordinal)
                < page.IndexOf("NEWER", StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_call_with_a_conclusion_alone_signs_and_leaves_the_alert_standing()
    {
        var study = await Site.StudyAsync("CRITICAL-SIGNED");

        var answer = await Site.Physician.PostAsync(
            $"/api/studies/{study.Id}/signature", $$"""{"revision":{{study.Revision}},"conclusion":"negative"}""");

        Assert.Equal(("signed", "critical"), ((string?)answer.Json["state"], (string?)answer.Json["assessment"]));
        Assert.Equal("AA", await FlagAsync(study));
    }

    [Fact]
    public async Task A_conclusion_alone_keeps_the_assessment_of_an_earlier_signature()
    {
        var study = await Site.StudyAsync("SIGNED-TWICE");
        var route = $"/api/studies/{study.Id}/signature";
        var first = await Site.Physician.PostAsync(
            route, $$"""{"revision":{{study.Revision}},"conclusion":"negative","assessment":"critical"}""");

        var second = await Site.Physician.PostAsync(
            route, $$"""{"revision":{{first.Json["revision"]}},"conclusion":"negative"}""");

        Assert.Equal("critical", (string?)second.Json["assessment"]);
        Assert.Equal("AA", await FlagAsync(study));
    }

    [Fact]
    public async Task An_assessment_that_contradicts_the_conclusion_is_refused()
    {
        var study = await Site.StudyAsync("CONTRADICTED");
        string[] pairs = ["positive normal", "non-diagnostic normal", "positive inconclusive", "negative fine"];

        foreach (var pair in pairs.Select(text => text.Split(' ')))
        {
            var answer = await Site.Physician.PostAsync(
                $"/api/studies/{study.Id}/signature",
                $$"""{"revision":{{study.Revision}},"conclusion":"{{pair[0]}}","assessment":"{{pair[1]}}"}""");
            Assert.Equal(HttpStatusCode.BadRequest, answer.Status);
        }
    }

    private async Task<string?> FlagAsync(StudyRow study)
    {
        var file = await Site.Viewer.OpenAsync($"/api/studies/{study.Id}/files/result.hl7");
        return Hl7Message.Parse(file.Body).Find("OBX")![8].Value;
    }
}
