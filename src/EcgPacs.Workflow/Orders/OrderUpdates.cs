using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Orders;

/// <summary>Applies ORM^O01, OMG^O19 and OMI^O23 to the orders, and to the studies that they match.</summary>
internal sealed class OrderUpdates(ServiceSettings settings, StudyReview review)
{
    private const int MaxDicomAccessionLength = 16;

    public async Task ApplyAsync(Records records, Hl7Message message, string sender, List<string> warnings)
    {
        var encounter = await EncounterAsync(records, message, warnings);
        var groups = OrderGroups.Of(message, warnings);
        var allStated = groups.ConvertAll(group => Stated(group, warnings));
        var changed = new List<StoredOrder>();
        foreach (var (group, stated) in groups.Zip(allStated).Where(pair => pair.Second is not null))
        {
            var lookup = new OrderLookup(group, stated!, sender, encounter?.Keys ?? []);
            var orders = await lookup.FindAsync(records, [.. allStated.OfType<Order>()]);

            // Two study UIDs in one message are two procedures, however alike they are otherwise.
            orders.RemoveAll(order => changed.Contains(order) && group.IsNew && HasOtherUid(order, stated!));
            if (orders.Count == 0)
            {
                orders.Add(records.Orders.Add(new() { Sender = sender }).Entity);
            }

            var isShared = orders.Count > 1;
            foreach (var order in orders)
            {
                warnings.AddRange(WarningsOn(order, group, stated!, isShared));
                var steps = isShared
                    ? OrderSteps.Rescheduled(group, order.Steps())
                    : OrderSteps.Apply(group, order.Id == 0 ? [] : order.Steps(), changed.Contains(order), warnings);
                steps = IsBegunAgain(order, group, encounter) ? steps.ConvertAll(Unstarted) : steps;
                var content = Describe(order, group, encounter);
                order.Set(isShared ? KeepingProcedure(content, order.Content) : content, records.Now);
                order.State = group.ApplyTo(order.State);
                order.SetSteps(steps);
                await records.SaveChangesAsync();
                changed.Add(order);
                var outcome = Invariant($"Order {order.Id}: {group.Control}, now {order.State}");
                records.Audit(sender, AuditAction.OrderReceived, null, outcome);
            }
        }

        // Only now, so that no study is matched to half of the message.
        foreach (var order in changed.Distinct())
        {
            await ReviewStudiesAsync(records, order);
        }
    }

    private static bool HasOtherUid(StoredOrder order, Order stated) =>
        stated.StudyInstanceUid is { } uid && uid != order.StudyInstanceUid;

    private static ScheduledStep Unstarted(ScheduledStep step) => step with { Status = StepStatus.Scheduled };

    /// <summary>What devices have done counts neither for another patient, nor when it is ordered anew.</summary>
    private static bool IsBegunAgain(StoredOrder order, OrderGroup group, Encounter? encounter) =>
        (group.IsNew && order.State is not (OrderState.Open or OrderState.InProgress))
        || encounter?.Concerns(order.Content.Patient) == false;

    /// <summary>What is said to all procedures of an order cannot tell them apart.</summary>
    private static Order KeepingProcedure(Order changed, Order known) => changed with
    {
        FillerNumber = known.FillerNumber ?? changed.FillerNumber,
        AccessionNumber = known.AccessionNumber,
        StudyInstanceUid = known.StudyInstanceUid,
        RequestedProcedureId = known.RequestedProcedureId,
        Service = known.Service,
    };

    /// <summary>Where a group does less, or something else, than its sender may expect.</summary>
    private static IEnumerable<string> WarningsOn(StoredOrder order, OrderGroup group, Order stated, bool isShared)
    {
        var orc = Invariant($"ORC {group.Sequence}");
        if (order.Id == 0)
        {
            if (!group.IsNew)
            {
                yield return $"{orc} names a procedure that was not known, and makes it.";
            }

            yield break;
        }

        if (group.IsChange && order.State == OrderState.Cancelled)
        {
            yield return $"{orc} changes a cancelled order, which stays cancelled.";
        }

        if (group.IsChange && isShared)
        {
            yield return $"{orc} names none of its order's procedures. Each keeps its service and its numbers.";
        }

        if (group.IsNew && HasOtherUid(order, stated))
        {
            yield return $"{orc} places a known procedure again, and replaces its study UID.";
        }
    }

    /// <summary>Null if the message has no PID.</summary>
    private async Task<Encounter?> EncounterAsync(Records records, Hl7Message message, List<string> warnings)
    {
        if (message.Find("PID") is not { } pid)
        {
            return null;
        }

        var patient = new PatientSegment(pid, settings.Orders.PatientIdIssuer, warnings);
        var keys = new List<PatientKey>();
        foreach (var identifier in patient.Identifiers)
        {
            keys.Add(await KnownPatients.SurvivorAsync(records, identifier.Key));
        }

        Patient? survivor = null;
        if (keys[0].Id != patient.Key.Id)
        {
            survivor = (await KnownPatients.FindAsync(records, keys[0]))?.Patient;
            warnings.Add("A merge has retired the ID in PID-3. The order is for the surviving patient.");
        }

        // A PV1 after the first ORC is that of a prior result.
        var visit = message.Segments.TakeWhile(segment => segment.Name != "ORC")
            .FirstOrDefault(segment => segment.Name == "PV1");
        return new(patient, keys, visit ?? new("PV1")) { Survivor = survivor };
    }

    /// <summary>What a group alone says of its order; null for a notice that names none.</summary>
    private Order? Stated(OrderGroup group, List<string> warnings)
    {
        var order = group.ApplyTo(new Order(), settings.Orders.AccessionFields);
        string?[] numbers =
            [order.PlacerNumber?.Value, order.FillerNumber?.Value, order.AccessionNumber, order.StudyInstanceUid];
        if (!Array.TrueForAll(numbers, Identifier.IsUsable))
        {
            throw group.Refusal(Hl7ErrorCode.DataType, null, $"A number of the order {Identifier.Rule}.");
        }

        if (Array.TrueForAll(numbers, number => number is null))
        {
            const string Cause = "The order has no placer, filler or accession number.";
            warnings.Add(group.Control is "SC" or "XX"
                ? Invariant($"ORC {group.Sequence} is a notice that names no order, and was passed over.")
                : throw group.Refusal(Hl7ErrorCode.RequiredFieldMissing, 2, Cause));
            return null;
        }

        warnings.AddRange(group.Warnings());
        if (order.AccessionNumber?.Length > MaxDicomAccessionLength
            || (order.StudyInstanceUid is { } uid && !DicomUid.IsValid(uid)))
        {
            warnings.Add("The accession number or the study UID is not valid in DICOM, so no study may match it.");
        }

        return order;
    }

    /// <summary>Changes an order's details, and gives its new content.</summary>
    private Order Describe(StoredOrder order, OrderGroup group, Encounter? encounter)
    {
        var content = order.Content;
        if (encounter is not null)
        {
            var isSame = encounter.Concerns(content.Patient);
            var returned = isSame ? content.Returned : new() { OrderingProvider = content.Returned.OrderingProvider };
            content = content with
            {
                Patient = encounter.ApplyTo(isSame ? content.Patient : new Patient()),
                Returned = encounter.ApplyTo(returned),
            };
            order.Details = (isSame ? order.Details : order.Details with { Clinical = new() }) with
            {
                OtherPatientIds = [.. encounter.Patient.Identifiers.Skip(1).Select(id => id.Key)],
            };
        }

        content = group.ApplyTo(content, settings.Orders.AccessionFields);
        order.Details = group.ApplyTo(order.Details);
        return content with { StudyInstanceUid = content.StudyInstanceUid ?? DicomUid.Generate() };
    }

    private async Task ReviewStudiesAsync(Records records, StoredOrder order)
    {
        var id = order.Id;
        var uid = order.StudyInstanceUid;
        var accession = order.AccessionNumber;
        var byAccession = await records.Objects.Where(item => accession != null && item.AccessionNumber == accession)
            .Select(item => item.StudyId).Distinct().ToListAsync();
        var named = byAccession.Union(await OrderClues.StudiesForAsync(records, order)).ToList();
        await review.ReviewAsync(
            records, study => study.OrderId == id || study.StudyInstanceUid == uid || named.Contains(study.Id));
    }
}
