using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Review;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web.Pages.Studies;

[Authorize(Roles = Access.Testers)]
internal sealed class CorrectionsPage(StudyViews views, AnalysisActions analyses) : StudyPage(views)
{
    public CorrectionsForm Form { get; private set; } = null!;

    public async Task<IActionResult> OnPostAsync(int revision)
    {
        await LoadAsync();
        return await ActAsync(
            revision,
            seen => SaveAsync(seen, Form.ApplyTo(Detail.Corrections, Result!.Clinical)),
            "The corrections are saved.");
    }

    public Task<IActionResult> OnPostClearAsync(int revision) =>
        ActAsync(revision, seen => SaveAsync(seen, new()), "The corrections are removed.");

    protected override async Task LoadAsync()
    {
        AskedVersion = null;
        await base.LoadAsync();
        var analysed = Views.ResultOf(Opened).Clinical;

        // Text that was typed against an older revision would undo whatever changed since.
        var isTyped =
            Typed("revision") == FormattableString.Invariant($"{Study.Revision}") && Typed("protocol") is not null;
        Form = isTyped ? new(Request.Form) : CorrectionsForm.Of(Detail.Corrections, analysed);
    }

    private Task SaveAsync(SeenStudy seen, Corrections entered) => User.Is(Access.Physician)
        ? analyses.CorrectAsync(seen, entered)
        : analyses.EnterCourseAsync(seen, entered.Clinical);
}
