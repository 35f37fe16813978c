using EcgPacs.Server.Web.Operation;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Imports;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace EcgPacs.Server.Web.Pages.Operation;

[Authorize(Roles = Access.Staff)]
internal sealed class AttentionPage(
    StudySearch search, Traffic traffic, ServiceState state, DeliveryActions deliveries, ImportActions imports)
    : ConsolePage
{
    public Listing<StudyRow> Urgent { get; private set; } = null!;

    public Listing<StudyRow> Studies { get; private set; } = null!;

    public Listing<DeliveryRow> Retractions { get; private set; } = null!;

    public Listing<DeliveryRow> Parked { get; private set; } = null!;

    public IReadOnlyList<PeerRow> FailingPeers { get; private set; } = [];

    public Task<IActionResult> OnPostRemovedAsync(long delivery) => ActAsync(
        () => deliveries.ConfirmRemovedAsync(delivery, User.Actor()), "The removal is recorded.", "/attention");

    public Task<IActionResult> OnPostDismissAsync(long import) =>
        ActAsync(() => imports.DismissAsync(import, User.Actor()), "The file is dismissed.", "/attention");

    protected override async Task LoadAsync()
    {
        Urgent = await search.ListAsync(new(Urgent: true));
        Studies = await search.ListAsync(new(State: StudySearch.Stuck));
        Retractions = await traffic.OutstandingRetractionsAsync();
        Parked = await traffic.DeliveriesAsync(new(DeliveryState.Parked.Key(), Retraction: false));
        if (User.Is(Access.Administrator))
        {
            FailingPeers = (await state.PeersAsync()).FindAll(peer => peer.Failure is not null);
        }
    }
}
