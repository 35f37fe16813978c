using EcgPacs.Server.Web.Studies;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web.Pages.Studies;

internal sealed class DocumentPage(StudyViews views, DeviceDocuments documents) : StudyPage(views)
{
    [FromRoute]
    public long Document { get; set; }

    public IReadOnlyList<ReportLine> Lines { get; private set; } = [];

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Lines = documents.LinesOf(Opened.Study, Document);
    }
}
