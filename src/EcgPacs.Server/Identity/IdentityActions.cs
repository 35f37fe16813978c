using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Server;

/// <summary>What a person does about a study whose patient or order is in doubt.</summary>
internal sealed class IdentityActions(StudyActions studies)
{
    /// <summary>
    /// States that the objects now in the study are all of this patient, whatever they say. The reports then carry
    /// this patient. An object that arrives later with another patient holds the study again.
    /// </summary>
    public Task AssignPatientAsync(SeenStudy seen, Patient patient, string reason) =>
        studies.ChangeAsync(seen, (records, study) =>
    {
        RefusedException.ThrowIf(string.IsNullOrWhiteSpace(patient.Id), "Give the patient's ID.");
        RefusedException.ThrowIf(
            !Identifier.IsUsable(patient.Id) || !Identifier.IsUsable(patient.Issuer), $"The ID {Identifier.Rule}.");
        RefusedException.ThrowIf(string.IsNullOrWhiteSpace(reason), "Say how the patient was identified.");
        study.Objects.FindAll(item => !item.IsSetAside).ForEach(item => item.AssignedPatient = patient);
        study.MarkDataChanged();
        records.Audit(
            seen.Actor, AuditAction.PatientAssigned, study.Id, $"{Identification.Describe(patient)}: {reason}");
        return Task.CompletedTask;
    });

    /// <summary>
    /// Takes exactly these objects out of the study, such as those of another patient. Others return to it.
    /// </summary>
    public Task SetAsideAsync(SeenStudy seen, IReadOnlyCollection<long> objectIds) =>
        studies.ChangeAsync(seen, (records, study) =>
    {
        RefusedException.ThrowIf(
            objectIds.Except(study.Objects.Select(item => item.Id)).Any(), "An object is not in this study.");
        RefusedException.ThrowIf(
            study.Objects.All(item => objectIds.Contains(item.Id)), "At least one object must stay.");
        study.Objects.ForEach(item => item.IsSetAside = objectIds.Contains(item.Id));
        study.MarkDataChanged();

        // What was measured may be of the wrong person.
        study.Versions.ForEach(version =>
            Delivery.Withdraw(records, version, "Objects were set aside before it was sent."));
        records.Audit(
            seen.Actor,
            AuditAction.ObjectsSetAside,
            study.Id,
            string.Join(", ", study.Objects.Where(item => item.IsSetAside).Select(item => item.SopInstanceUid)));
        return Task.CompletedTask;
    });

    /// <summary>Makes the study answer this order, whatever its identifiers match. The patients must agree.</summary>
    public Task AttachOrderAsync(SeenStudy seen, long orderId) => studies.ChangeAsync(seen, async (records, study) =>
    {
        var order = await records.Orders.SingleOrDefaultAsync(order => order.Id == orderId)
            ?? throw new RefusedException("There is no such order.");
        RefusedException.ThrowIf(order.State == OrderState.Cancelled, "The order is cancelled.");
        (study.IsOrderChosen, study.OrderId) = (true, orderId);
        if ((await Identification.OfAsync(records, study)).Conflict is { } conflict)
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

        (study.IsOrderChosen, study.OrderId) = (true, null);
        records.Audit(seen.Actor, AuditAction.ReleasedWithoutOrder, study.Id);
        return Task.CompletedTask;
    });
}
