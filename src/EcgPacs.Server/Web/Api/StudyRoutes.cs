using System.Security.Claims;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Api;

internal static class StudyRoutes
{
    public const string Study = "/studies/{id:long}";

    public static void Map(RouteGroupBuilder api)
    {
        MapReads(api);
        ReadingRoutes.Map(api);
        MapReporting(api.For(Access.Physician));
        MapResolving(api.For(Access.Staff));
        api.For(Access.Testers).MapPost(
            $"{Study}/course", ([AsParameters] Acting call, CourseRequest body, AnalysisActions analyses) =>
                call.DoAsync(body.Revision, seen => analyses.EnterCourseAsync(seen, body.Clinical)))
            .WithSummary("Replace the entered pressures, symptoms and stages, and analyse again");
    }

    private static void MapReads(RouteGroupBuilder api)
    {
        api.MapGet("/studies", ([AsParameters] StudyFilter filter, StudySearch search) => search.ListAsync(filter))
            .WithSummary("The worklist, newest first");
        api.MapGet($"{Study}/status", (long id, StudySearch search) => search.RowAsync(id))
            .WithSummary("A study's line of the worklist");
        api.MapGet(Study, async ([AsParameters] Reading call) => StudyDetail.Of((await call.OpenAsync()).Study))
            .WithSummary("A study with its order, versions, objects and deliveries");
        api.MapGet($"{Study}/analyses", async ([AsParameters] Reading call, int? version) =>
                call.Views.ResultOf(await call.OpenAsync(version)).Analyses)
            .WithSummary("Each plugin's values, tables and charts");
        api.MapGet(
                $"{Study}/ecg",
                async (
                    [AsParameters] Reading call, [AsParameters] DisplayFilter filter, int? version, string? lead,
                    double fromSeconds = 0, double seconds = 10) =>
                    await call.Views.EcgAsync(await call.OpenAsync(version), fromSeconds, seconds, lead, filter))
            .WithSummary("Up to 60 s of the ECG, with its beats");
        api.MapGet($"{Study}/earlier-tests", async ([AsParameters] Reading call) =>
                await call.Views.EarlierTestsAsync(await call.OpenAsync()))
            .WithSummary("The patient's earlier tests, with their key values");
        api.MapGet($"{Study}/documents", async ([AsParameters] Reading call, DeviceDocuments documents) =>
                await documents.ListAsync((await call.OpenAsync()).Study))
            .WithSummary("The device's own PDFs and structured reports of the test");
        api.MapGet(
                $"{Study}/documents/{{document:long}}",
                async ([AsParameters] Reading call, long document, DeviceDocuments documents) =>
                    await documents.DownloadAsync((await call.OpenAsync()).Study, document, call.User.Actor()))
            .WithSummary("A device's PDF, or the DICOM file of its structured report");
        api.MapGet($"{Study}/files/{{name}}", async ([AsParameters] Reading call, string name, int? version) =>
                await call.Views.DownloadAsync(await call.OpenAsync(version), name, call.User.Actor()))
            .WithSummary($"A file of a version: {string.Join(", ", ReportFiles.ForReaders)}");
    }

    private static void MapReporting(RouteGroupBuilder api)
    {
        api.MapPost(
            $"{Study}/corrections", ([AsParameters] Acting call, CorrectionsRequest body, AnalysisActions analyses) =>
                call.DoAsync(body.Revision, seen => analyses.CorrectAsync(seen, body.Corrections)))
            .WithSummary("Replace all corrections but the edits, and analyse again");
        api.MapPost($"{Study}/signature", ([AsParameters] Acting call, SignatureRequest body, ReportActions reports) =>
                call.DoAsync(body.Revision, seen => reports.SignAsync(seen, call.User.AccountId(), body.ToOpinion())))
            .WithSummary("Sign the latest version in the name of the token's user, and send it");
    }

    private static void MapResolving(RouteGroupBuilder api)
    {
        api.MapPost($"{Study}/analyses", ([AsParameters] Acting call, RevisionRequest body, AnalysisActions analyses) =>
                call.DoAsync(body.Revision, seen => analyses.AnalyseAgainAsync(seen)))
            .WithSummary("Analyse again");
        api.MapPost($"{Study}/patient", ([AsParameters] Acting call, PatientRequest body, PatientActions patients) =>
                call.DoAsync(body.Revision, seen => patients.AssignPatientAsync(seen, body.Patient, body.Reason)))
            .WithSummary("State whose the study is");
        api.MapPost(
            $"{Study}/set-aside", ([AsParameters] Acting call, SetAsideRequest body, PatientActions patients) =>
                call.DoAsync(body.Revision, seen => patients.SetAsideAsync(seen, body.Objects)))
            .WithSummary("Take exactly these objects out of the study");
        api.MapPost($"{Study}/order", ([AsParameters] Acting call, OrderRequest body, OrderActions orders) =>
                call.DoAsync(body.Revision, seen => body.Order is { } order
                    ? orders.AttachOrderAsync(seen, order)
                    : orders.ReleaseWithoutOrderAsync(seen)))
            .WithSummary("Attach an order, or with null release the study without one");
        api.MapPost(
            $"{Study}/second-test", ([AsParameters] Acting call, SecondTestRequest body, SecondTestActions tests) =>
                call.DoAsync(body.Revision, seen => tests.SettleAsync(seen, body.Role)))
            .WithSummary("Say whether a second test on an order replaces the first, continues it, or stands beside it");
        api.MapPost($"{Study}/withdrawal", ([AsParameters] Acting call, ReasonRequest body, ReportActions reports) =>
                call.DoAsync(body.Revision, seen => reports.WithdrawAsync(seen, body.Reason)))
            .WithSummary("Take the report back from every peer");
        api.MapGet("/orders", (string? search, long? before, OrderSearch orders) => orders.ListAsync(search, before))
            .WithSummary("Orders that await a test, or those with this patient ID, accession or order number");

        // The API takes no cookie for an action, so there is nothing to forge.
        api.MapPost("/studies", UploadAsync).DisableAntiforgery()
            .WithMetadata(new RequestSizeLimitAttribute(Uploads.MaxBytes))
            .WithSummary("Upload a recording for an order");
    }

    private static async Task<Microsoft.AspNetCore.Http.HttpResults.Created<StudyRow>> UploadAsync(
        IFormFileCollection files, [FromForm] UploadFields? fields, ClaimsPrincipal user, Uploads uploads,
        StudySearch search)
    {
        var uploaded = files.Select(file => new UploadedFile(file.FileName, file.OpenReadStream)).ToList();
        var id = await uploads.TakeAsync(uploaded, fields ?? new(), user.Actor());
        return TypedResults.Created(Invariant($"/api/studies/{id}"), await search.RowAsync(id));
    }

    internal sealed record Reading([FromRoute(Name = "id")] long Id, ClaimsPrincipal User, StudyViews Views)
    {
        public Task<OpenedStudy> OpenAsync(int? version = null) => Views.OpenAsync(Id, version, User.Actor());
    }

    internal sealed record Acting([FromRoute(Name = "id")] long Id, ClaimsPrincipal User, StudySearch Search)
    {
        /// <summary>Acts, and gives the study's new line, with the revision for the next action.</summary>
        public async Task<StudyRow> DoAsync(int revision, Func<SeenStudy, Task> action)
        {
            await action(new(Id, revision, User.Actor()));
            return await Search.RowAsync(Id);
        }

        /// <summary>The same, once the analysis that the action asks for is done.</summary>
        public async Task<StudyRow> DoAndAnalyseAsync(int revision, Func<SeenStudy, Task> action)
        {
            await action(new(Id, revision, User.Actor()));
            return await Search.AnalysedRowAsync(Id);
        }
    }

    internal sealed record RevisionRequest(int Revision);

    private sealed record CorrectionsRequest(int Revision, Corrections Corrections);

    private sealed record SignatureRequest(
        int Revision, string Conclusion, string Interpretation = "", string? Assessment = null,
        string? AmendmentReason = null)
    {
        public Opinion ToOpinion() => new(Conclusion, Assessment, Interpretation) { AmendmentReason = AmendmentReason };
    }

    private sealed record CourseRequest(int Revision, Sdk.ClinicalData Clinical);

    private sealed record PatientRequest(int Revision, Patient Patient, string Reason);

    private sealed record SetAsideRequest(int Revision, long[] Objects);

    private sealed record SecondTestRequest(int Revision, SecondTestRole Role);

    private sealed record ReasonRequest(int Revision, string Reason);

    private sealed record OrderRequest(int Revision, long? Order);
}
