using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Orders;

/// <summary>Finds the stored procedures that one group speaks of.</summary>
/// <param name="stated">What the group alone says of its order.</param>
/// <param name="patientKeys">The IDs in the message's PID, after merges; none if it has no PID.</param>
internal sealed class OrderLookup(OrderGroup group, Order stated, string sender, List<PatientKey> patientKeys)
{
    /// <summary>None for a new procedure, and several if the group speaks of a whole order.</summary>
    /// <param name="allStated">What each group of the message says.</param>
    /// <exception cref="Hl7Exception">The order is another patient's, or is unknown and has no patient.</exception>
    public async Task<List<StoredOrder>> FindAsync(Records records, List<Order> allStated)
    {
        var numbered = (await WithAnyNumberAsync(records)).FindAll(HasSameNumbers);
        var orders = Meant(patientKeys.Count > 0 ? OfThisPatient(numbered) : numbered, allStated);
        if (patientKeys.Count == 0 && (group.IsNew || orders.Count == 0))
        {
            throw group.IsNew
                ? new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, "A new order needs a PID segment.", "PID"))
                : group.Refusal(Hl7ErrorCode.UnknownKey, 2, "The order is unknown, and there is no PID segment.");
        }

        return orders;
    }

    private static bool? Same(string? one, string? other) => one is null || other is null ? null : one == other;

    /// <summary>How many of the three things that tell procedures apart are given by both, and differ.</summary>
    private static int Differences(Order one, Order other) => new[]
    {
        Same(one.AccessionNumber, other.AccessionNumber),
        Same(one.RequestedProcedureId, other.RequestedProcedureId),
        Same(ServiceOf(one), ServiceOf(other)),
    }.Count(isSame => isSame == false);

    /// <summary>A service may be given by its text alone.</summary>
    private static string? ServiceOf(Order order) =>
        order.Service is { Value: "" } uncoded ? uncoded.Meaning : order.Service?.Value;

    /// <summary>A new order never overwrites another procedure. A later message may correct what names one.</summary>
    private List<StoredOrder> Meant(List<StoredOrder> orders, List<Order> allStated)
    {
        var fitting = orders.FindAll(order => Differences(stated, order.Content) == 0);
        if (group.IsNew || fitting.Count > 0)
        {
            return group.IsNew ? [.. Narrowed(fitting).Take(1)] : Narrowed(fitting);
        }

        var unclaimed = Narrowed(orders.FindAll(order => !allStated.Exists(other => Describes(other, order.Content))));
        if (unclaimed is [var only])
        {
            return IsCorrectionOf(only.Content) ? unclaimed : [];
        }

        // What differs may be the service of the whole order, of which the procedures are parts.
        return unclaimed.FindAll(order => Differences(stated with { Service = null }, order.Content) == 0);
    }

    private static bool Describes(Order one, Order other) =>
        Differences(one, other) == 0
        && Same(one.PlacerNumber?.Value, other.PlacerNumber?.Value) != false
        && Same(one.FillerNumber?.Value, other.FillerNumber?.Value) != false;

    private bool IsCorrectionOf(Order known) =>
        Differences(stated, known) == 1
        || Same(stated.StudyInstanceUid, known.StudyInstanceUid) == true
        || Same(stated.AccessionNumber, known.AccessionNumber) == true
        || Same(stated.RequestedProcedureId, known.RequestedProcedureId) == true
        || (group.IsChange && Same(stated.FillerNumber?.Value, known.FillerNumber?.Value) == true);

    private Task<List<StoredOrder>> WithAnyNumberAsync(Records records)
    {
        var placer = stated.PlacerNumber?.Value;
        var filler = stated.FillerNumber?.Value;
        var accession = stated.AccessionNumber;
        var uid = stated.StudyInstanceUid;
        return records.Orders.Where(order => (placer != null && order.PlacerNumber == placer)
            || (filler != null && order.FillerNumber == filler)
            || (accession != null && order.AccessionNumber == accession)
            || (uid != null && order.StudyInstanceUid == uid)).OrderByDescending(order => order.Id).ToListAsync();
    }

    /// <summary>
    /// Every number that both give must agree, since one placer order may be split into procedures with filler
    /// numbers of their own. A number is unique only within its namespace, for which one sender or one patient stands.
    /// </summary>
    private bool HasSameNumbers(StoredOrder order)
    {
        var other = order.Content;
        var isNear = order.Sender == sender || IsOfThisPatient(order);
        return (Agree(stated.PlacerNumber, other.PlacerNumber), Agree(stated.FillerNumber, other.FillerNumber)) switch
        {
            (null, null) => isNear,
            (not false, not false) => true,
            _ => false,
        };

        bool? Agree(OrderNumber? number, OrderNumber? otherNumber) =>
            number is null || otherNumber is null ? null
            : number.Namespace is null || otherNumber.Namespace is null ? number.Value == otherNumber.Value && isNear
            : number == otherNumber;
    }

    /// <summary>
    /// A change may correct the patient. The number of a cancelled order is free again, but nothing else of that
    /// order may pass to the next patient, least of all its study UID.
    /// </summary>
    private List<StoredOrder> OfThisPatient(List<StoredOrder> orders) =>
        orders.FindAll(IsOfThisPatient) is [_, ..] own ? own
        : orders.FindAll(order => order.State != OrderState.Cancelled) is var live && (live is [] || group.IsChange)
            ? live
        : throw group.Refusal(Hl7ErrorCode.DuplicateKey, 2, "This order number belongs to another patient's order.");

    private bool IsOfThisPatient(StoredOrder order) =>
        patientKeys.Exists(key => key.Matches(PatientKey.Of(order.Content.Patient)));

    private List<StoredOrder> Narrowed(List<StoredOrder> orders)
    {
        orders = Narrowed(orders, order => order.StudyInstanceUid);
        orders = Narrowed(orders, order => order.RequestedProcedureId);
        orders = Narrowed(orders, order => order.AccessionNumber);
        return Narrowed(orders, ServiceOf);
    }

    /// <summary>The orders that have the stated value, if there are any.</summary>
    private List<StoredOrder> Narrowed(List<StoredOrder> orders, Func<Order, string?> value) =>
        value(stated) is { } wanted && orders.FindAll(order => value(order.Content) == wanted) is [_, ..] same
            ? same
            : orders;
}
