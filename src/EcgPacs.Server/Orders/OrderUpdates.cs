using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Server;

/// <summary>Applies ORM^O01, OMG^O19 and OMI^O23 to the orders, and to the studies that they match.</summary>
internal sealed class OrderUpdates(ServiceSettings settings, StudyReview review)
{
    public async Task ApplyAsync(Records records, Hl7Message message, string sender, List<string> warnings)
    {
        var patient = message.Find("PID") is { } pid
            ? new PatientSegment(pid, settings.Orders.PatientIdIssuer, warnings)
            : null;
        var key = patient is null ? null : await KnownPatient.SurvivorAsync(records, patient.Key);
        foreach (var group in OrderGroup.Of(message))
        {
            warnings.AddRange(group.Warnings());
            var stated = Checked(group, group.ApplyTo(new Order(), settings.Orders.AccessionFields));
            if (stated is { PlacerNumber: null, FillerNumber: null, AccessionNumber: null, StudyInstanceUid: null })
            {
                warnings.Add(group.Control is "SC" or "XX"
                    ? Invariant($"ORC {group.Sequence} is a notice that names no order, and was passed over.")
                    : throw Refusal(
                        group,
                        Hl7ErrorCode.RequiredFieldMissing,
                        2,
                        "The order has no placer, filler or accession number."));
                continue;
            }

            var order = await FindAsync(records, stated, sender, key);
            await RefuseOtherPatientAsync(records, group, order, patient);
            order ??= records.Orders.Add(new() { Sender = sender }).Entity;
            Change(records, order, group, patient, key);
            await records.SaveChangesAsync();
            records.Audit(
                sender,
                AuditAction.OrderReceived,
                null,
                Invariant($"Order {order.Id}: {group.Control}, now {order.State}"));

            var (id, uid, accession) = (order.Id, order.StudyInstanceUid, order.AccessionNumber);
            var byAccession = await records.Objects.Where(item =>
                accession != null && item.AccessionNumber == accession)
                .Select(item => item.StudyId).Distinct().ToListAsync();
            await review.ReviewAsync(
                records, study =>
                    study.OrderId == id || study.StudyInstanceUid == uid || byAccession.Contains(study.Id));
        }
    }

    private void Change(Records records, StoredOrder order, OrderGroup group, PatientSegment? patient, PatientKey? key)
    {
        var content = group.ApplyTo(order.Content, settings.Orders.AccessionFields);
        if (patient is not null && key is not null)
        {
            var isSame = key.Matches(PatientKey.Of(content.Patient));
            content = content with { Patient = key.ApplyTo(patient.ApplyTo(isSame ? content.Patient : new())) };
            var otherIds = patient.Identifiers.Skip(1)
                .Where(id => id.Type is null or "MR" or "PI" or "PT" || id.Key.Issuer is not null);
            order.Details =
                (isSame ? order.Details : new()) with { OtherPatientIds = [.. otherIds.Select(id => id.Key)] };
        }

        order.Set(content with { StudyInstanceUid = content.StudyInstanceUid ?? DicomUid.Generate() }, records.Now);
        order.Details = group.ApplyTo(order.Details);
        order.ScheduledAt = group.ScheduledAt() ?? order.ScheduledAt;
        order.State = (group.Control, group.Status) switch
        {
            ("CA" or "DC" or "OC" or "OD" or "CR" or "DR", _) or (_, "CA" or "DC") => OrderState.Cancelled,
            ("NW" or "SN", _) => OrderState.Open,

            // Only a new order undoes a cancellation: a change that comes after one was overtaken on its way.
            ("XO" or "XX" or "SC" or "NA" or "HD" or "OH" or "RL" or "OR", _)
                when order.State == OrderState.Cancelled => order.State,
            ("HD" or "OH", _) or ("XO" or "XX" or "SC", "CM" or "HD") => OrderState.Closed,
            ("RL" or "OR", _) or ("XO" or "XX" or "SC", "SC" or "IP") => OrderState.Open,
            ("XO" or "XX" or "SC" or "NA", _) => order.State,
            _ => throw Refusal(
                group,
                Hl7ErrorCode.TableValueNotFound,
                1,
                "ORC-1 is not an order control that is taken, such as NW, XO or CA."),
        };
    }

    /// <summary>The stored order with this placer number, or else filler number, or else accession or study.</summary>
    private static async Task<StoredOrder?> FindAsync(Records records, Order stated, string sender, PatientKey? patient)
    {
        var (placer, filler, accession, uid) =
            (stated.PlacerNumber?.Value, stated.FillerNumber?.Value, stated.AccessionNumber, stated.StudyInstanceUid);
        var orders = await records.Orders.Where(order => (placer != null && order.PlacerNumber == placer)
            || (filler != null && order.FillerNumber == filler)
            || (accession != null && order.AccessionNumber == accession)
            || (uid != null && order.StudyInstanceUid == uid)).OrderByDescending(order => order.Id).ToListAsync();

        return orders.Find(order => IsSameOrder(
            stated, order.Content, isNear: order.Sender == sender
                || patient?.Matches(PatientKey.Of(order.Content.Patient)) == true));
    }

    /// <summary>
    /// Every number that both give must agree, since one placer order may be split into procedures with filler
    /// numbers of their own. A number is unique only within its namespace.
    /// </summary>
    /// <param name="isNear">Whether they have one sender or one patient, which stands for a missing namespace.</param>
    private static bool IsSameOrder(Order one, Order other, bool isNear)
    {
        return (Agree(one.PlacerNumber, other.PlacerNumber), Agree(one.FillerNumber, other.FillerNumber)) switch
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

    private static async Task RefuseOtherPatientAsync(
        Records records, OrderGroup group, StoredOrder? order, PatientSegment? patient)
    {
        if (patient is null && (order is null || group.Control == "NW"))
        {
            throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, "A new order needs a PID segment.", "PID"));
        }

        // A change may correct the patient, and a cancelled order's number is free again.
        if (patient is null || order is null || order.State == OrderState.Cancelled || group.Control is "XO" or "XX")
        {
            return;
        }

        foreach (var (key, _) in patient.Identifiers)
        {
            if ((await KnownPatient.SurvivorAsync(records, key)).Matches(PatientKey.Of(order.Content.Patient)))
            {
                return;
            }
        }

        throw Refusal(
            group, Hl7ErrorCode.DuplicateKey, 2, "This order number belongs to an order for another patient.");
    }

    private static Order Checked(OrderGroup group, Order order) =>
        Array.TrueForAll(
            [order.PlacerNumber?.Value, order.FillerNumber?.Value, order.AccessionNumber, order.StudyInstanceUid],
            Identifier.IsUsable)
            ? order
            : throw Refusal(
                group, Hl7ErrorCode.DataType, null, $"A number or the study UID of the order {Identifier.Rule}.");

    private static Hl7Exception Refusal(OrderGroup group, Hl7ErrorCode code, int? field, string cause) =>
        new(new(code, cause, "ORC", field) { Sequence = group.Sequence });
}
