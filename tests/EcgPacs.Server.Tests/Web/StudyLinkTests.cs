using System.Net;
using EcgPacs.Workflow.Intake;

namespace EcgPacs.Server.Tests.Web;

public sealed class StudyLinkTests(ConsoleSite site) : ConsoleTest(site)
{
    [Fact]
    public async Task A_link_opens_its_one_study_also_through_the_sign_in()
    {
        var study = await Site.StudyAsync("LINK1", accession: "L/1&é", issuer: "WARD");
        var link = $"/open?accession={Uri.EscapeDataString("L/1&é")}";
        var visitor = Site.Anonymous();

        var signIn = (await visitor.OpenAsync(link)).Headers.Location!.OriginalString;
        var back = await visitor.SubmitAsync(signIn, $"userName=viewer&password={ConsoleSite.Password}");

        Assert.Equal(link, back.Headers.Location!.OriginalString);
        foreach (var more in new[] { "", "&patient=LINK1", "&Patient=%20LINK1&issuer=WARD" })
        {
            Assert.Equal($"/studies/{study.Id}", await TargetAsync(link + more));
        }

        foreach (var more in new[] { "&patient=LINK", "&patient=link1", "&patient=LINK1&issuer=CLINIC" })
        {
            var page = await Site.Viewer.OpenAsync(link + more);
            Assert.Contains("The patient does not agree", page.Text);
            Assert.DoesNotContain("/studies/", page.Body);
        }

        Assert.Contains("No study has", (await Site.Viewer.OpenAsync("/open?accession=L/1")).Text);
    }

    [Fact]
    public async Task An_issuer_counts_only_if_the_study_has_one()
    {
        var study = await Site.StudyAsync("NOISSUER", accession: "NI1");

        Assert.Equal($"/studies/{study.Id}", await TargetAsync("/open?accession=NI1&patient=NOISSUER&issuer=WARD"));
    }

    [Fact]
    public async Task Of_several_studies_only_the_patient_id_picks_one()
    {
        await Site.StudyAsync("LINK2", accession: "L2");
        var second = await Site.StudyAsync("LINK3", accession: "L2");

        Assert.Contains("Several studies", (await Site.Viewer.OpenAsync("/open?accession=L2")).Text);
        Assert.Equal($"/studies/{second.Id}", await TargetAsync("/open?accession=L2&patient=LINK3"));
    }

    [Fact]
    public async Task A_study_on_another_patients_order_is_not_opened_even_when_released()
    {
        await Site.OrderAsync("LINK4");
        var study = await Site.StudyAsync("LINK5", "Other^Kim", accession: "LINK4");

        Assert.Contains("may not be the one", (await Site.Viewer.OpenAsync("/open?accession=LINK4")).Text);
        Assert.Null(await TargetAsync("/open?accession=LINK4&patient=LINK4"));
        Assert.Null(await TargetAsync("/open?accession=LINK4&patient=LINK5"));

        var release = await Site.Physician.PostAsync(
            $"/api/studies/{study.Id}/order", $$"""{"revision": {{study.Revision}}, "order": null}""");
        Assert.True(release.Status == HttpStatusCode.OK, release.Body);
        await Site.SettledAsync(study.Id);
        Assert.Null(await TargetAsync("/open?accession=LINK4"));
        Assert.Equal($"/studies/{study.Id}", await TargetAsync("/open?accession=LINK4&patient=LINK5"));
    }

    [Fact]
    public async Task An_id_that_a_merge_retired_still_agrees()
    {
        var study = await Site.StudyAsync("LINK6", accession: "L6");
        await Site.Get<MessageIntake>()
            .TakeAsync(System.Text.Encoding.UTF8.GetBytes(Samples.Merge("LINK6", "LINK7")), "his");
        await Site.SettledAsync(study.Id);

        Assert.Equal($"/studies/{study.Id}", await TargetAsync("/open?accession=L6&patient=LINK6"));
        Assert.Equal($"/studies/{study.Id}", await TargetAsync("/open?accession=L6&patient=LINK7"));
    }

    [Theory]
    [InlineData("", "no accession number")]
    [InlineData("accession=A&patient=", "one value for \"patient\"")]
    [InlineData("accession=A&accession=B", "one value for \"accession\"")]
    [InlineData("accession=A&patientId=P", "only these parameters")]
    [InlineData("accession=A&issuer=WARD", "no patient ID")]
    [InlineData("accession=A%00B", "control character")]
    public async Task A_faulty_link_is_explained(string query, string cause)
    {
        var page = await Site.Viewer.OpenAsync($"/open?{query}");

        Assert.Equal(HttpStatusCode.BadRequest, page.Status);
        Assert.Contains(cause, page.Text);
    }

    private async Task<string?> TargetAsync(string link) =>
        (await Site.Viewer.OpenAsync(link)).Headers.Location?.OriginalString;
}
