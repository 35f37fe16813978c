using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>What became of an action on many deliveries.</summary>
/// <param name="Refused">The ids that were left as they are, with the cause.</param>
internal sealed record BulkOutcome(int Done, IReadOnlyList<RefusedDelivery> Refused);

internal sealed record RefusedDelivery(long Id, string Cause);

/// <summary>
/// What a person does about a delivery. A retry and a resend have the same bytes, UID and control ID.
/// </summary>
internal sealed class DeliveryActions(Database database)
{
    public const int MaxAtOnce = 10_000;

    /// <summary>So that intake gets its turn between them.</summary>
    private const int DeliveriesPerStep = 50;

    private delegate void Change(Records records, Delivery delivery, string actor);

    /// <summary>Tries a parked or waiting delivery again.</summary>
    public Task RetryAsync(long deliveryId, string actor) => ChangeAsync(deliveryId, actor, Retry);

    public Task<BulkOutcome> RetryAsync(IReadOnlyList<long> ids, string actor) => ChangeAsync(ids, actor, Retry);

    /// <summary>Gives up a parked or waiting delivery, such as one for a peer that no longer exists.</summary>
    public Task DiscardAsync(long deliveryId, string actor) => ChangeAsync(deliveryId, actor, Discard);

    public Task<BulkOutcome> DiscardAsync(IReadOnlyList<long> ids, string actor) => ChangeAsync(ids, actor, Discard);

    /// <summary>Sends again what a peer once took, as a new entry of its queue.</summary>
    public Task ResendAsync(long deliveryId, string actor) => ChangeAsync(deliveryId, actor, Resend);

    /// <summary>States that the report which a retraction names was removed from the peer by hand.</summary>
    public Task ConfirmRemovedAsync(long deliveryId, string actor) => ChangeAsync(deliveryId, actor, ConfirmRemoved);

    private static void Retry(Records records, Delivery delivery, string actor)
    {
        RefuseEnded(delivery);
        if (delivery.State == DeliveryState.Parked)
        {
            Outbox.RefuseOutdated(delivery);
        }

        delivery.Requeue(records.Now);
        records.Audit(actor, AuditAction.DeliveryRetried, delivery.StudyId, delivery.ToString());
    }

    private static void Discard(Records records, Delivery delivery, string actor)
    {
        RefuseEnded(delivery);
        RefusedException.ThrowIf(
            delivery.IsRetraction(),
            "A retraction cannot be discarded. Remove the report from the peer by hand, and confirm that.");
        delivery.End(DeliveryState.Withdrawn, $"Discarded by {actor}.", records.Now);
        records.Audit(actor, AuditAction.DeliveryWithdrawn, delivery.StudyId, delivery.ToString());
    }

    private static void Resend(Records records, Delivery sent, string actor)
    {
        RefusedException.ThrowIf(sent.State != DeliveryState.Delivered, "It has not been delivered.");
        Outbox.RefuseOutdated(sent);
        Outbox.QueueAgain(records, sent);
        records.Audit(actor, AuditAction.DeliveryResent, sent.StudyId, sent.ToString());
    }

    private static void ConfirmRemoved(Records records, Delivery delivery, string actor)
    {
        RefusedException.ThrowIf(!delivery.IsRetraction(), "It is no retraction.");
        RefuseEnded(delivery);
        delivery.End(DeliveryState.Withdrawn, $"Removed from the peer by hand, as {actor} confirmed.", records.Now);
        records.Audit(actor, AuditAction.RemovedByHand, delivery.StudyId, delivery.ToString());
    }

    private static void RefuseEnded(Delivery delivery) =>
        RefusedException.ThrowIf(!delivery.IsOpen(), "It is neither parked nor waiting.");

    private static async Task<Delivery> FindAsync(Records records, long id)
    {
        var delivery = await records.Deliveries.FindAsync(id) ?? throw new NotFoundException("delivery");
        await records.WholeStudies.Where(study => study.Id == delivery.StudyId).LoadAsync();
        return delivery;
    }

    private Task ChangeAsync(long id, string actor, Change change) =>
        database.StepAsync(async records => change(records, await FindAsync(records, id), actor));

    private async Task<BulkOutcome> ChangeAsync(IReadOnlyList<long> ids, string actor, Change change)
    {
        BadInputException.ThrowIf(ids.Count is 0 or > MaxAtOnce, Invariant($"Choose 1 to {MaxAtOnce} deliveries."));
        var chosen = ids.Distinct().Order().ToList();
        var refused = new List<RefusedDelivery>();
        foreach (var some in chosen.Chunk(DeliveriesPerStep))
        {
            await database.StepAsync(async records =>
            {
                foreach (var id in some)
                {
                    try
                    {
                        change(records, await FindAsync(records, id), actor);
                    }
                    catch (Exception refusal) when (refusal is RefusedException or NotFoundException)
                    {
                        refused.Add(new(id, refusal.Message));
                    }
                }
            });
        }

        return new(chosen.Count - refused.Count, refused);
    }
}
