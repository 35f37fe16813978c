using EcgPacs.Server.Web.Studies;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Pages;

internal sealed class WorklistPage(StudySearch search) : ConsolePage
{
    [BindProperty(SupportsGet = true, Name = "")]
    public StudyFilter Filter { get; set; } = new();

    public Listing<StudyRow> Studies { get; private set; } = null!;

    /// <summary>Opens the next study to sign that the filter finds, or else shows the list.</summary>
    public async Task<IActionResult> OnGetNextAsync(long after)
    {
        var kept = Request.Query.Where(pair => pair.Key is not ("handler" or "after" or "before"));
        var filter = QueryString.Create(kept);
        return LocalRedirect(
            await search.NextToSignAsync(Filter, after) is { } id ? Invariant($"/studies/{id}") : $"/{filter}");
    }

    /// <summary>On the first page, the critical studies that nobody has signed come before all others.</summary>
    protected override async Task LoadAsync()
    {
        Studies = await search.ListAsync(Filter);
        if (Filter is { Before: null, Urgent: null })
        {
            var urgent = await search.ListAsync(Filter with { Urgent = true });
            Studies = Studies with { Items = [.. urgent.Items.UnionBy(Studies.Items, study => study.Id)] };
        }
    }
}
