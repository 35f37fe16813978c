using System.Security.Claims;
using EcgPacs.Server.Web.Operation;
using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow.Deliveries;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EcgPacs.Server.Web.Api;

internal static class OperationRoutes
{
    private const string Delivery = "/deliveries/{id:long}";

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/status", (ServiceState state) => state.ReadAsync())
            .WithSummary("Peers, queues, disk and plugins");
        api.MapGet("/audit", ([AsParameters] AuditFilter filter, AuditSearch audit) => audit.ListAsync(filter))
            .WithSummary("The audit trail, newest first");
        api.MapGet("/messages", (bool? refused, string? controlId, string? search, long? before, Traffic traffic) =>
                traffic.MessagesAsync(refused, controlId, search, before))
            .WithSummary("The HL7 messages that came in");
        api.MapGet("/messages/{id:long}", (long id, ClaimsPrincipal user, Traffic traffic) =>
                traffic.MessageAsync(id, user.Actor()))
            .WithSummary("A message that came in, with its acknowledgement");
        api.MapGet("/deliveries", ([AsParameters] DeliveryFilter filter, Traffic traffic) =>
                traffic.DeliveriesAsync(filter))
            .WithSummary("What went out, waits or is parked");
        api.MapGet(
            Delivery, (long id, ClaimsPrincipal user, Traffic traffic) => traffic.DeliveryAsync(id, user.Actor()))
            .WithSummary("A delivery, with its message and acknowledgement");
        api.MapPost($"{Delivery}/retry", (long id, ClaimsPrincipal user, DeliveryActions deliveries) =>
                deliveries.RetryAsync(id, user.Actor()))
            .WithSummary("Try a parked or waiting delivery again");
        api.MapPost($"{Delivery}/resend", (long id, ClaimsPrincipal user, DeliveryActions deliveries) =>
                deliveries.ResendAsync(id, user.Actor()))
            .WithSummary("Send again what a peer once took");
        api.MapPost($"{Delivery}/discard", (long id, ClaimsPrincipal user, DeliveryActions deliveries) =>
                deliveries.DiscardAsync(id, user.Actor()))
            .WithSummary("Give up a parked or waiting delivery");
        api.MapPost($"{Delivery}/removed", (long id, ClaimsPrincipal user, DeliveryActions deliveries) =>
                deliveries.ConfirmRemovedAsync(id, user.Actor()))
            .WithSummary("End a retraction: the report was removed from the peer by hand");
        api.MapPost("/deliveries/retry", (DeliveriesRequest body, ClaimsPrincipal user, DeliveryActions deliveries) =>
                deliveries.RetryAsync(body.Ids, user.Actor()))
            .WithSummary("Try many deliveries again");
        api.MapPost("/deliveries/discard", (DeliveriesRequest body, ClaimsPrincipal user, DeliveryActions deliveries) =>
                deliveries.DiscardAsync(body.Ids, user.Actor()))
            .WithSummary("Give up many deliveries");
    }

    private sealed record DeliveriesRequest(long[] Ids);
}
