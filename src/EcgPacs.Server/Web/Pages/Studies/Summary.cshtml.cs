using EcgPacs.Server.Web.Studies;

namespace EcgPacs.Server.Web.Pages.Studies;

internal class SummaryPage(StudyViews views) : StudyPage(views)
{
    public IReadOnlyList<EarlierTest> EarlierTests { get; private set; } = [];

    public SinceSigned? SinceSigned { get; private set; }

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        EarlierTests = await Views.EarlierTestsAsync(Opened);
        SinceSigned = Views.SinceSignedOf(Opened);
    }
}
