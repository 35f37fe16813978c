using EcgPacs.Sdk;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Review;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Pages.Studies;

/// <summary>Takes the edits of all the station's tabs, and goes back to the tab once it has the new result.</summary>
[Authorize(Roles = Access.Physician)]
internal sealed class EditsPage(StudyViews views, StudySearch search, EditActions edits) : StudyPage(views)
{
    public const string Sinus = "sinus";
    public const string AsArtefact = "artefact";

    /// <summary>An episode marked as artefact takes its outer beats along. A pause leaves its two.</summary>
    private const double BeatReachSeconds = 0.15;

    [BindProperty]
    public int Revision { get; set; }

    /// <summary>The tab that the form is on.</summary>
    public string From => Typed("from") is "complexes" or "recording" or "edits" ? Typed("from")! : "ecg";

    public Task<IActionResult> OnPostPointsAsync(double? isoelectricMs, double? jMs, double? stAfterJMs) =>
        EditAsync(() => new() { Points = new() { IsoelectricMs = isoelectricMs, JMs = jMs, StAfterJMs = stAfterJMs } });

    public Task<IActionResult> OnPostBeatAsync(double? timeSeconds, string? label, bool family) => EditAsync(() => new()
    {
        Beat = new(Given(timeSeconds, "beat"), Given(Input.Parse<BeatLabel>(label, "label"), "label"))
        {
            IsForFamily = family,
        },
    });

    public Task<IActionResult> OnPostArtefactAsync(double? startSeconds, double? endSeconds) =>
        EditAsync(() => new() { Artefact = new(Given(startSeconds, "start"), Given(endSeconds, "end")) });

    public Task<IActionResult> OnPostEpisodeAsync(
        string? kind, double startSeconds, double endSeconds, string? newKind) => EditAsync(() =>
    {
        var was = Given(Input.Parse<EpisodeKind>(kind, "kind"), "episode");
        var reach = was == EpisodeKind.Pause ? -BeatReachSeconds : BeatReachSeconds;
        return newKind switch
        {
            AsArtefact => new() { Artefact = new(Math.Max(0, startSeconds - reach), endSeconds + reach) },
            Sinus => new() { Episode = new(was, startSeconds, endSeconds, null) },
            _ => new()
            {
                Episode = new(was, startSeconds, endSeconds, Given(Input.Parse<EpisodeKind>(newKind, "kind"), "kind")),
            },
        };
    });

    public Task<IActionResult> OnPostStripAsync(double? timeSeconds, string? title) => ChangeAsync(
        seen => edits.ChooseStripAsync(seen, Given(timeSeconds, "time"), title), "The strip is in the report.");

    public Task<IActionResult> OnPostUndoAsync(int number) =>
        ChangeAsync(seen => edits.UndoAsync(seen, number), "It is undone.");

    protected override Task LoadAsync()
    {
        AskedVersion = null;
        return base.LoadAsync();
    }

    private Task<IActionResult> EditAsync(Func<HandEdit> change) =>
        ChangeAsync(seen => edits.EditAsync(seen, change()), "Your change is saved.");

    private Task<IActionResult> ChangeAsync(Func<SeenStudy, Task> action, string notice) => ActAsync(
        async () =>
        {
            await action(new(Id, Revision, User.Actor()));
            await search.AnalysedRowAsync(Id);
        },
        notice,
        Invariant($"/studies/{Id}/{From}"));

    private static T Given<T>(T? value, string what)
        where T : struct => value ?? throw new BadInputException($"Choose the {what} first.");
}
