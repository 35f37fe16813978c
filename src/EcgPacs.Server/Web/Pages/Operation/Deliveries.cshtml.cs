using EcgPacs.Server.Web.Operation;
using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow.Deliveries;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using static System.FormattableString;

namespace EcgPacs.Server.Web.Pages.Operation;

[Authorize(Roles = Access.Administrator)]
internal sealed class DeliveriesPage(Traffic traffic, DeliveryActions actions) : ConsolePage
{
    [BindProperty(SupportsGet = true, Name = "")]
    public DeliveryFilter Filter { get; set; } = new();

    public Listing<DeliveryRow> Deliveries { get; private set; } = null!;

    /// <summary>How many the filter finds that are parked or waiting, on all pages.</summary>
    public int OpenCount { get; private set; }

    /// <summary>An action on all of them leaves out what is queued after this one.</summary>
    public long NewestId { get; private set; }

    /// <summary>This list, with its filter.</summary>
    public string Address(string? handler = null)
    {
        var filter = QueryString.Create(Request.Query.Where(pair => pair.Key != "handler"));
        return "/deliveries" + (handler is null ? filter : filter.Add("handler", handler));
    }

    public Task<IActionResult> OnPostRetryAsync(long[] ids, bool all, long newest) => ActAsync(async () =>
        Done(await actions.RetryAsync(await ChosenAsync(ids, all, newest), User.Actor()), "Tried again"));

    public Task<IActionResult> OnPostDiscardAsync(long[] ids, bool all, long newest) => ActAsync(async () =>
        Done(await actions.DiscardAsync(await ChosenAsync(ids, all, newest), User.Actor()), "Discarded"));

    protected override async Task LoadAsync()
    {
        Deliveries = await traffic.DeliveriesAsync(Filter);
        var open = await traffic.OpenIdsAsync(Filter, long.MaxValue);
        OpenCount = open.Count;
        NewestId = open.LastOrDefault();
    }

    private async Task<IReadOnlyList<long>> ChosenAsync(long[] ids, bool all, long newest) =>
        all ? await traffic.OpenIdsAsync(Filter, newest) : ids;

    private IActionResult Done(BulkOutcome outcome, string what)
    {
        var left = outcome.Refused.CountBy(refused => refused.Cause)
            .Select(cause => Invariant($" Left as they are: {cause.Value}. {cause.Key}"));
        return Done(Invariant($"{what}: {outcome.Done}.") + string.Concat(left.Take(3)), Address());
    }
}
