using EcgPacs.Sdk;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow.Analysis;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static EcgPacs.Server.Web.Api.StudyRoutes;

namespace EcgPacs.Server.Web.Api;

/// <summary>What the reading station shows of a study, and what a physician changes there.</summary>
internal static class ReadingRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        MapReads(api);
        MapEdits(api.For(Access.Physician));
    }

    private static void MapReads(RouteGroupBuilder api)
    {
        api.MapGet(
                $"{Study}/complexes",
                async (
                    [AsParameters] Reading call, int? version, double timeSeconds, double? isoelectricMs, double? jMs,
                    double? stAfterJMs) =>
                {
                    var trial = new HandPoints { IsoelectricMs = isoelectricMs, JMs = jMs, StAfterJMs = stAfterJMs };
                    var reader = await call.Views.ComplexesAsync(await call.OpenAsync(version));
                    EditRules.Check(new HandEdit { Points = trial }, reader.Result);
                    return reader.At(timeSeconds, trial == new HandPoints() ? null : trial);
                })
            .WithSummary("The averaged beats at a moment and at rest, with their ST level and slope");
        api.MapGet($"{Study}/events", async ([AsParameters] Reading call, int? version) =>
                call.Views.EventsOf(await call.OpenAsync(version)))
            .WithSummary("The alerts and episodes, with their times");
        api.MapGet(
                $"{Study}/ecg-minute",
                async (
                    [AsParameters] Reading call, [AsParameters] DisplayFilter filter, int? version, string lead,
                    int minute) =>
                    await call.Views.MinuteAsync(await call.OpenAsync(version), minute, lead, filter))
            .WithSummary("A minute of one lead, counted from 0, thinned to fit a line");
    }

    private static void MapEdits(RouteGroupBuilder api)
    {
        api.MapPost($"{Study}/edits", ([AsParameters] Acting call, EditRequest body, EditActions edits) =>
                call.DoAndAnalyseAsync(body.Revision, seen => edits.EditAsync(seen, body.Change)))
            .WithSummary("Set the measuring points, relabel or mark an artefact, and wait for the new result");
        api.MapPost($"{Study}/strips", ([AsParameters] Acting call, StripRequest body, EditActions edits) =>
                call.DoAndAnalyseAsync(
                    body.Revision, seen => edits.ChooseStripAsync(seen, body.TimeSeconds, body.Title)))
            .WithSummary("Add a strip to the report, and wait for the new result");
        api.MapPost(
                $"{Study}/edits/{{number:int}}/undo",
                ([AsParameters] Acting call, int number, RevisionRequest body, EditActions edits) =>
                    call.DoAndAnalyseAsync(body.Revision, seen => edits.UndoAsync(seen, number)))
            .WithSummary("Take back an edit or a strip, and wait for the new result");
    }

    private sealed record EditRequest(int Revision, HandEdit Change);

    private sealed record StripRequest(int Revision, double TimeSeconds, string? Title = null);
}
