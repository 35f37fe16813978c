using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web;

internal sealed class WorklistPage(StudySearch search) : ConsolePage
{
    [BindProperty(SupportsGet = true, Name = "")]
    public StudyFilter Filter { get; set; } = new();

    public Listing<StudyRow> Studies { get; private set; } = null!;

    protected override async Task LoadAsync() => Studies = await search.ListAsync(Filter);
}
