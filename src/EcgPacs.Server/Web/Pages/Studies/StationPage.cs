using System.Text.Json;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Analysis;

namespace EcgPacs.Server.Web.Pages.Studies;

/// <summary>A tab of the reading station: the ECG, the complexes, or the whole recording.</summary>
internal class StationPage(StudyViews views, AnalysisQueue analyses) : StudyPage(views)
{
    public List<StudyEvent> Events => field ??= Views.EventsOf(Opened);

    public bool MayEdit => User.Is(Access.Physician) && IsLatest && Study.State != StudyState.Held;

    /// <summary>The leads of the recording, also those that were left out.</summary>
    public List<string> Leads => CorrectionRules.LeadsOf(Result, IsCurrent ? Detail.Corrections : new());

    /// <summary>The episodes and artefacts, for a script to mark on the paper.</summary>
    public string Stretches => Json(Events.Where(one => one.Episode is not null)
        .Select(one => new Stretch(one.Title, one.Episode!.StartSeconds, one.Episode.EndSeconds, IsArtefact: false))
        .Concat(Result!.Rhythm.Artefacts().Select(one =>
            new Stretch("Artefact, by hand", one.StartSeconds, one.EndSeconds, IsArtefact: true))));

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, JsonSerializerOptions.Web);

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        _ = Result ?? throw new NotFoundException("version");
        if (MayEdit)
        {
            analyses.WarmUp(Opened.Study);
        }
    }

    private sealed record Stretch(string Title, double From, double To, bool IsArtefact);
}
