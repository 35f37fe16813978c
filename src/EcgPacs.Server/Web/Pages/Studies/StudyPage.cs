using EcgPacs.Reports;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Review;
using Microsoft.AspNetCore.Mvc;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Pages.Studies;

/// <summary>A tab of a study. All show the same head, and their forms name the revision that it shows.</summary>
internal class StudyPage(StudyViews views) : ConsolePage
{
    [FromRoute]
    public long Id { get; set; }

    [FromQuery(Name = "version")]
    public int? AskedVersion { get; set; }

    public StudyDetail Detail { get; private set; } = null!;

    public ReportVersion? Version => Opened.Version;

    /// <summary>Null if there is no version yet.</summary>
    public StudyResult? Result { get; private set; }

    public StudyRow Study => Detail.Study;

    public StoredStudy Stored => Opened.Study;

    public bool IsLatest => Version is null || Version.Number == Detail.Versions[0].Number;

    /// <summary>Whether the version shown is the one that a signature would bind.</summary>
    public bool IsCurrent => Version is not null && Version == Opened.Study.CurrentVersion();

    /// <summary>Whether the version shown may no longer hold. A second test's does, though it is held.</summary>
    public bool IsOutdated => Version?.Retraction is not null || !(IsCurrent || IsUnsettledSecondTest);

    public ReportVersion? StandingVersion => Opened.Study.StandingVersion();

    public bool IsUnsettledSecondTest =>
        IsLatest && Study.State == StudyState.Held && Detail.SecondTest is { Role: null };

    protected OpenedStudy Opened { get; private set; } = null!;

    protected StudyViews Views => views;

    /// <summary>The address of a tab, for the version that is shown.</summary>
    public string Tab(string name = "") =>
        Invariant($"/studies/{Id}/{name}").TrimEnd('/') + (IsLatest ? "" : Invariant($"?version={Version!.Number}"));

    public IEnumerable<Figure> Trends(double width, double plotHeight) =>
        Reports.Trends.Of(Result!).Select(chart =>
            new Figure(chart, Result!.Rhythm.Phases, width, plotHeight) { Clock = Result.Clock() });

    protected override async Task LoadAsync()
    {
        Opened = await views.OpenAsync(Id, AskedVersion, User.Actor());
        Detail = StudyDetail.Of(Opened.Study);
        Result = Version is null ? null : views.ResultOf(Opened);
    }

    /// <summary>Acts on the study as the form's page showed it, and goes to its summary.</summary>
    protected Task<IActionResult> ActAsync(int revision, Func<SeenStudy, Task> action, string notice) =>
        ActAsync(() => action(new(Id, revision, User.Actor())), notice, Invariant($"/studies/{Id}"));
}
