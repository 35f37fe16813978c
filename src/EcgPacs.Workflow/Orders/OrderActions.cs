using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>What a person does about a study whose order is missing or wrong.</summary>
internal sealed class OrderActions(ServiceSettings settings, StudyActions studies)
{
    /// <exception cref="RefusedException">The order that a person chose is unknown or cancelled.</exception>
    public static async Task<StoredOrder> FindAnswerableAsync(Records records, long orderId)
    {
        var order = await records.Orders.SingleOrDefaultAsync(order => order.Id == orderId)
            ?? throw new RefusedException("There is no such order.");
        RefusedException.ThrowIf(order.State == OrderState.Cancelled, "The order is cancelled.");
        return order;
    }

    /// <summary>Makes the study answer this order, whatever its identifiers match. The patients must agree.</summary>
    public Task AttachOrderAsync(SeenStudy seen, long orderId) => studies.ChangeAsync(seen, async (records, study) =>
    {
        await FindAnswerableAsync(records, orderId);
        study.IsOrderChosen = true;
        study.OrderId = orderId;
        if ((await Identification.OfAsync(records, study, settings.Orders)).Conflict is { } conflict)
        {
            throw new RefusedException($"{conflict} Settle who the patient is first.");
        }

        records.Audit(seen.Actor, AuditAction.OrderAttached, study.Id, Invariant($"Order {orderId}"));
    });

    /// <summary>States that the study answers no order, so that its report goes out unsolicited.</summary>
    public Task ReleaseWithoutOrderAsync(SeenStudy seen) => studies.ChangeAsync(seen, (records, study) =>
    {
        if (study.Addressee.Order is not null)
        {
            study.MarkDataChanged();
        }

        study.IsOrderChosen = true;
        study.OrderId = null;
        records.Audit(seen.Actor, AuditAction.ReleasedWithoutOrder, study.Id);
        return Task.CompletedTask;
    });
}
