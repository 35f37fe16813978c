using System.Net;
using EcgPacs.Storage.Rows;

namespace EcgPacs.Server.Tests.Web;

public sealed class SigningTests(ConsoleSite site) : ConsoleTest(site)
{
    private const string DraftedLine = $"{ConsoleSite.Markup}: {ConsoleSite.Markup}";

    [Fact]
    public async Task A_draft_is_its_writers_alone_and_ends_with_the_signature()
    {
        var study = await Site.StudyAsync("DRAFTED");
        var colleague = await Site.NewUserAsync("colleague", Roles.Physician);
        var page = $"/studies/{study.Id}";
        const string Draft = "shownVersion=1&conclusion=equivocal&interpretation=Half a thought";
        Assert.Contains($">{DraftedLine}</textarea>", (await Site.Physician.OpenAsync(page)).Text);

        await Site.Physician.SubmitAsync($"{page}/sign?handler=draft", Draft);

        var resumed = (await Site.Physician.OpenAsync(page)).Text;
        Assert.Contains(">Half a thought</textarea>", resumed);
        Assert.Contains("value=\"equivocal\" checked", resumed);
        Assert.DoesNotContain("Half a thought", (await colleague.OpenAsync(page)).Text);

        await colleague.SubmitAsync($"{page}/sign", $"revision={study.Revision}&conclusion=positive");
        var late = await Site.Physician.SubmitAsync($"{page}/sign?handler=draft", Draft);

        Assert.Equal(HttpStatusCode.Conflict, late.Status);
        Assert.DoesNotContain("Half a thought", (await Site.Physician.OpenAsync(page)).Text);
    }

    [Fact]
    public async Task A_drafted_line_that_the_chosen_conclusion_overrules_is_not_signed()
    {
        var study = await Site.StudyAsync("OVERRULED-DRAFT");

        var answer = await Site.Physician.SubmitAsync(
            $"/studies/{study.Id}/sign", $"revision={study.Revision}&conclusion=negative&interpretation={DraftedLine}");

        Assert.Contains("overrules a drafted line", answer.Text);
        Assert.Equal(StudyState.Reported, (await Site.SettledAsync(study.Id)).State);
    }

    [Fact]
    public async Task An_amendment_needs_a_reason_which_the_result_then_gives()
    {
        var study = await Site.StudyAsync("AMENDED");
        var sign = $"/studies/{study.Id}/sign";
        await Site.Physician.SubmitAsync(sign, $"revision={study.Revision}&conclusion=positive");
        var fields = $"revision={(await Site.SettledAsync(study.Id)).Revision}&conclusion=equivocal";

        Assert.Contains("Say why the report is amended.", (await Site.Physician.SubmitAsync(sign, fields)).Text);
        await Site.Physician.SubmitAsync(sign, $"{fields}&amendmentReason=Seen beside the last test");

        var files = $"/api/studies/{study.Id}/files";
        Assert.Contains(
            "Amended because: Seen beside the last test.", (await Site.Viewer.OpenAsync($"{files}/result.hl7")).Body);
    }

    [Fact]
    public async Task Sign_and_next_goes_down_the_filtered_list_and_ends_on_it()
    {
        var oldest = await Site.StudyAsync("ROUND-1", "Round^Sam");
        await Site.StudyAsync("NOT-IN-IT", "Other^Sam");
        var middle = await Site.StudyAsync("ROUND-2", "Round^Sam");
        var newest = await Site.StudyAsync("ROUND-3", "Round^Sam");

        var places = new List<string>();
        foreach (var study in new[] { middle, oldest, newest })
        {
            var signed = await Site.Physician.SubmitAsync(
                $"/studies/{study.Id}/sign",
                $"revision={study.Revision}&conclusion=positive&next=true&worklist=?search=round");
            var next = await Site.Physician.OpenAsync(signed.Headers.Location!.OriginalString);
            places.Add(next.Headers.Location!.OriginalString);
        }

        Assert.Equal([$"/studies/{oldest.Id}", $"/studies/{newest.Id}", "/?search=round"], places);
    }

    [Fact]
    public async Task A_technician_enters_the_course_and_leaves_the_physicians_corrections_as_they_are()
    {
        var study = await Site.StudyAsync("TECHNICIAN");
        var form = $"/studies/{study.Id}/corrections";
        await Site.Physician.SubmitAsync(form, $"revision={study.Revision}&protocol=&peak=0:25&age=50");
        var revision = (await Site.SettledAsync(study.Id)).Revision;

        var older = await Site.Technician.SubmitAsync(form, $"revision={revision}&protocol=&age=80");
        await Site.Technician.SubmitAsync(
            form,
            $"revision={revision}&protocol=&symptoms=Dizzy&taken=0:05&systolic=150&diastolic=80&peak=0:10&excluded=V6");

        await Site.SettledAsync(study.Id);
        var request = Site.LastRequest!;
        Assert.Equal((25, 0), (request.PeakSeconds, request.ExcludedLeads.Count));
        Assert.Contains("A physician corrects them.", older.Text);
        Assert.Equal(50, request.ClinicalOverrides.AgeYears);
        Assert.DoesNotContain("Age (years)", (await Site.Technician.OpenAsync(form)).Body);
        Assert.Equal(["Dizzy"], request.ClinicalOverrides.Symptoms);
        Assert.Equal([new(5, 150, 80)], request.ClinicalOverrides.Pressures);
        Assert.DoesNotContain("id=\"signing\"", (await Site.Technician.OpenAsync($"/studies/{study.Id}")).Body);
    }

    [Fact]
    public async Task After_a_correction_the_summary_shows_what_was_signed_and_what_has_changed()
    {
        var study = await Site.StudyAsync("CHANGED");
        var api = $"/api/studies/{study.Id}";
        var signed = await Site.Physician.PostAsync(
            $"{api}/signature", $$"""{"revision":{{study.Revision}},"conclusion":"equivocal"}""");

        await Site.Physician.PostAsync(
            $"{api}/corrections",
            $$"""{"corrections":{"clinical":{"symptoms":["Dizzy"]} },"revision":{{signed.Json["revision"]}} }""");

        var row = await Site.SettledAsync(study.Id);
        var page = (await Site.Viewer.OpenAsync($"/studies/{study.Id}")).Text;
        Assert.Equal(("equivocal", "positive"), (row.Conclusion, row.UnsignedConclusion));
        Assert.Contains("Equivocal for ischemia", page);
        Assert.Matches("Symptoms</th><td>none</td><td><b>Dizzy", page);
    }
}
