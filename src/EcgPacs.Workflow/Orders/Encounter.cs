using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Patients;

namespace EcgPacs.Workflow.Orders;

/// <summary>What an order message says of its patient and of their visit.</summary>
/// <param name="Keys">The patient's IDs after merges, with the main one first.</param>
/// <param name="Visit">The PV1 segment, which is empty if there is none.</param>
internal sealed record Encounter(PatientSegment Patient, List<PatientKey> Keys, Hl7Segment Visit)
{
    /// <summary>What the EHR has said of the surviving patient, if the message names them by a retired ID.</summary>
    public Patient? Survivor { get; init; }

    public bool Concerns(Patient patient) => Keys.Exists(key => key.Matches(PatientKey.Of(patient)));

    /// <summary>
    /// The survivor's details count over those of a retired ID. If that ID was given to someone else, the birth dates
    /// then differ and hold the study.
    /// </summary>
    public Patient ApplyTo(Patient known)
    {
        var stated = Patient.ApplyTo(known);
        return new()
        {
            Id = Keys[0].Id,
            Issuer = Keys[0].Issuer ?? (Keys[0].Id == known.Id ? known.Issuer : null),
            Name = Survivor?.Name ?? stated.Name,
            BirthDate = Survivor?.BirthDate ?? stated.BirthDate,
            Sex = Survivor?.Sex ?? stated.Sex,
        };
    }

    /// <summary>An empty field keeps a value, and "" deletes it.</summary>
    public ReturnedFields ApplyTo(ReturnedFields fields) => fields with
    {
        PatientId = Patient.Identifiers[0].Field.ToString(),
        AccountNumber = Changed(fields.AccountNumber, Patient.AccountNumber),
        PatientClass = Changed(fields.PatientClass, Visit[2]),
        Location = Changed(fields.Location, Visit[3]),
        AttendingDoctor = Changed(fields.AttendingDoctor, Visit[7]),
        ReferringDoctor = Changed(fields.ReferringDoctor, Visit[8]),
        VisitNumber = Changed(fields.VisitNumber, Visit[19]),
    };

    private static string? Changed(string? old, Hl7Field field) => field switch
    {
        { IsEmpty: true } => old,
        { IsDeletion: true } => null,
        _ => field.ToString(),
    };
}
