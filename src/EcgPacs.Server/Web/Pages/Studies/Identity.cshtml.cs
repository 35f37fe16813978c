using EcgPacs.Sdk;
using EcgPacs.Studies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web;

[Authorize(Roles = Access.Staff)]
internal sealed class IdentityPage(
    StudyViews views, StudyEdits edits, IdentityActions identity, ReportActions reports, OrderSearch orders)
    : StudyPage(views)
{
    public IReadOnlyList<OrderRow> Orders { get; private set; } = [];

    public Task<IActionResult> OnPostAssignAsync(
        int revision, string? patientId, string? issuer, string? name, DateOnly? born, Sex? sex, string? reason)
    {
        var patient = new Patient { Id = patientId, Issuer = issuer, Name = name, BirthDate = born, Sex = sex };
        return ActAsync(revision, seen => edits.AssignPatientAsync(seen, patient, reason), "The patient is assigned.");
    }

    public Task<IActionResult> OnPostSetAsideAsync(int revision, long[] objects) =>
        ActAsync(
            revision, seen => identity.SetAsideAsync(seen, objects), "The study now has the objects that you kept.");

    public Task<IActionResult> OnPostAttachAsync(int revision, long order) =>
        ActAsync(revision, seen => identity.AttachOrderAsync(seen, order), "The order is attached.");

    public Task<IActionResult> OnPostReleaseAsync(int revision) =>
        ActAsync(revision, identity.ReleaseWithoutOrderAsync, "The study is released without an order.");

    public Task<IActionResult> OnPostAnalyseAsync(int revision) =>
        ActAsync(revision, seen => reports.AnalyseAgainAsync(seen), "The study is queued for analysis.");

    protected override async Task LoadAsync()
    {
        await base.LoadAsync();
        Orders = (await orders.ListAsync(Request.Query["search"], before: null)).Items;
    }
}
