using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using Microsoft.AspNetCore.Mvc;
using static System.FormattableString;

namespace EcgPacs.Server.Web;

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

    public bool IsLatest => Version is null || Version.Number == Detail.Versions[0].Number;

    /// <summary>Whether the version shown is the one that a signature would bind.</summary>
    public bool IsCurrent => Version is not null && IsLatest
        && Study.State is not (StudyState.Queued or StudyState.Held or StudyState.Failed);

    protected OpenedStudy Opened { get; private set; } = null!;

    protected StudyViews Views => views;

    /// <summary>The address of a tab, for the version that is shown.</summary>
    public string Tab(string name = "") =>
        Invariant($"/studies/{Id}/{name}").TrimEnd('/') + (IsLatest ? "" : Invariant($"?version={Version!.Number}"));

    /// <summary>The heart rate, and the chart that the report's first page shows with it.</summary>
    public IEnumerable<Figure> Trends(double width, double plotHeight)
    {
        var result = Result!;
        List<Chart> charts = HeartRateTrend.Of(result) is { } rate ? [rate] : [];
        if (FirstPage.KeyChart(result) is { } chart)
        {
            var plugin = result.EstablishedFirst().First(one => one.Result?.Charts.Contains(chart) == true).Plugin;
            var time = Scale.ShowsTime(chart.X)
                ? chart.X with { Minimum = 0, Maximum = result.Recording.DurationSeconds }
                : chart.X;
            charts.Add(chart with { Title = Wording.Marked(chart.Title, plugin), X = time });
        }

        return charts.Select(one => new Figure(one, result.Rhythm.Phases, width, plotHeight));
    }

    protected override async Task LoadAsync()
    {
        Opened = await views.OpenAsync(Id, AskedVersion, User.Actor());
        (Detail, Result) = (StudyDetail.Of(Opened.Study), Version is null ? null : views.ResultOf(Opened));
    }

    /// <summary>Acts on the study as the form's page showed it, and goes to its summary.</summary>
    protected Task<IActionResult> ActAsync(int revision, Func<SeenStudy, Task> action, string notice) =>
        ActAsync(() => action(new(Id, revision, User.Actor())), notice, Invariant($"/studies/{Id}"));
}
