using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow.Reporting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Pages.Studies;

/// <summary>The summary again, under the address and the role that signing needs.</summary>
[Authorize(Roles = Access.Physician)]
internal sealed class SignPage(StudyViews views, Drafts drafts, ReportActions reports) : SummaryPage(views, drafts)
{
    /// <param name="next">Whether to go on to the next study that the worklist has to sign.</param>
    /// <param name="worklist">The worklist's filter, as a query.</param>
    public Task<IActionResult> OnPostAsync(int revision, int? shownVersion, bool next, string? worklist)
    {
        var filter = QueryString.Create(QueryHelpers.ParseQuery(worklist));
        var onward = filter.Add("handler", "next").Add("after", Invariant($"{Id}"));
        return ActAsync(
            async () =>
            {
                // If the study has changed, the words are then carried over to it like any draft.
                await (shownVersion is { } number ? OnPostDraftAsync(number) : Task.CompletedTask);
                await reports.SignAsync(new(Id, revision, User.Actor()), User.AccountId(), TypedOpinion());
            },
            $"The {(next ? "previous report" : "report")} is signed, and queued for delivery.",
            next ? $"/{onward}" : Invariant($"/studies/{Id}"));
    }

    public async Task<IActionResult> OnPostDraftAsync(int shownVersion)
    {
        await Drafts.SaveAsync(Id, shownVersion, User.AccountId(), TypedOpinion());
        return new NoContentResult();
    }

    private Opinion TypedOpinion() => new(Typed("conclusion"), Typed("assessment"), Typed("interpretation"))
    {
        AmendmentReason = Typed("amendmentReason"),
        Acknowledged = Request.HasFormContentType ? [.. Request.Form["acknowledged"].OfType<string>()] : [],
    };
}
