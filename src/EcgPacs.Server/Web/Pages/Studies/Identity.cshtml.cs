using EcgPacs.Sdk;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace EcgPacs.Server.Web.Pages.Studies;

[Authorize(Roles = Access.Staff)]
internal sealed class IdentityPage(
    StudyViews views, PatientActions patients, OrderActions orders, AnalysisActions analyses, OrderSearch search,
    SecondTestActions secondTests, ReportActions reports)
    : StudyPage(views)
{
    public IReadOnlyList<OrderRow> Orders { get; private set; } = [];

    public Task<IActionResult> OnPostAssignAsync(
        int revision, string? patientId, string? issuer, string? name, DateOnly? born, Sex? sex, string? reason)
    {
        var patient = new Patient { Id = patientId, Issuer = issuer, Name = name, BirthDate = born, Sex = sex };
        return ActAsync(
            revision, seen => patients.AssignPatientAsync(seen, patient, reason), "The patient is assigned.");
    }

    public Task<IActionResult> OnPostSetAsideAsync(int revision, long[] objects) =>
        ActAsync(
            revision, seen => patients.SetAsideAsync(seen, objects), "The study now has the objects that you kept.");

    public Task<IActionResult> OnPostAttachAsync(int revision, long order) =>
        ActAsync(revision, seen => orders.AttachOrderAsync(seen, order), "The order is attached.");

    public Task<IActionResult> OnPostReleaseAsync(int revision) =>
        ActAsync(revision, orders.ReleaseWithoutOrderAsync, "The study is released without an order.");

    public Task<IActionResult> OnPostSecondTestAsync(int revision, [BindRequired] SecondTestRole role) =>
        ActAsync(revision, seen => secondTests.SettleAsync(seen, role), "The second test is settled.");

    public Task<IActionResult> OnPostWithdrawAsync(int revision, string? why) =>
        ActAsync(revision, seen => reports.WithdrawAsync(seen, why), "The report is withdrawn.");

    public Task<IActionResult> OnPostAnalyseAsync(int revision) =>
        ActAsync(revision, seen => analyses.AnalyseAgainAsync(seen), "The study is queued for analysis.");

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Orders = (await search.ListAsync(Request.Query["search"], before: null)).Items;
    }
}
