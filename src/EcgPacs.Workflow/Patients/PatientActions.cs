using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Review;

namespace EcgPacs.Workflow.Patients;

/// <summary>What a person does about a study whose patient is in doubt.</summary>
internal sealed class PatientActions(StudyActions studies)
{
    /// <summary>
    /// States that the objects now in the study are all of this patient, whatever they say. The reports then carry
    /// this patient. An object that arrives later with another patient holds the study again.
    /// </summary>
    public Task AssignPatientAsync(SeenStudy seen, Patient entered, string? reason)
    {
        Input.CheckTexts([entered.Name ?? "", reason ?? ""]);
        var patient = entered with
        {
            Id = Input.OrNull(entered.Id),
            Issuer = Input.OrNull(entered.Issuer),
            Name = Input.OrNull(entered.Name),
        };
        return studies.ChangeAsync(seen, (records, study) =>
        {
            RefusedException.ThrowIf(patient.Id is null, "Give the patient's ID.");
            RefusedException.ThrowIf(
                !Identifier.IsUsable(patient.Id) || !Identifier.IsUsable(patient.Issuer), $"The ID {Identifier.Rule}.");
            RefusedException.ThrowIf(string.IsNullOrWhiteSpace(reason), "Say how the patient was identified.");
            study.Objects.FindAll(item => !item.IsSetAside).ForEach(item => item.AssignedPatient = patient);
            study.MarkDataChanged();
            records.Audit(
                seen.Actor, AuditAction.PatientAssigned, study.Id, $"{Identification.Describe(patient)}: {reason}");
            return Task.CompletedTask;
        });
    }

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
        SetAside.Apply(records, study, item => objectIds.Contains(item.Id), seen.Actor);
        records.Audit(
            seen.Actor,
            AuditAction.ObjectsSetAside,
            study.Id,
            string.Join(", ", study.Objects.Where(item => item.IsSetAside).Select(item => item.SopInstanceUid)));
        return Task.CompletedTask;
    });
}
