using EcgPacs.Hl7;
using EcgPacs.Sdk;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;

namespace EcgPacs.Workflow.Patients;

/// <summary>What a PID segment says of a patient.</summary>
internal sealed class PatientSegment
{
    private readonly Hl7Segment pid;

    public PatientSegment(Hl7Segment? pid, string? preferredIssuer, ICollection<string> warnings)
    {
        this.pid = pid ?? throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, "There is no PID segment.", "PID"));

        // Before version 2.3.1 the ID was often in PID-2 alone.
        Identifiers =
        [
            .. PatientIdentifier.Read(pid, pid[3].IsEmpty && !pid[2].IsEmpty ? 2 : 3)
                .OrderByDescending(id => (
                    id.IsOfRecord, preferredIssuer is not null && id.Key.Issuer == preferredIssuer, id.Type == "MR"))
                .Where((id, rank) => rank == 0 || id.IsOfRecord),
        ];
        if (pid[7].Value is not null && Hl7Time.Parse(pid[7].Value)?.Date is null)
        {
            warnings.Add("PID-7 is not a whole date, and was passed over.");
        }
    }

    /// <summary>The ID that reports carry, and then those of the patient's other records.</summary>
    public IReadOnlyList<PatientIdentifier> Identifiers { get; }

    public PatientKey Key => Identifiers[0].Key;

    public Hl7Field AccountNumber => pid[18];

    /// <summary>A patient as this segment changes them: an empty field keeps a value, and "" deletes it.</summary>
    public Patient ApplyTo(Patient patient) => patient with
    {
        Name = pid[5].IsEmpty ? patient.Name : Hl7Name.Read(LegalName()),
        BirthDate = pid[7].IsDeletion ? null : Hl7Time.Parse(pid[7].Value)?.Date ?? patient.BirthDate,
        Sex = pid[8].IsEmpty ? patient.Sex : pid[8].Value?.ToUpperInvariant() switch
        {
            "F" or "FEMALE" => Sex.Female,
            "M" or "MALE" => Sex.Male,
            _ => null,
        },
    };

    private Hl7Field LegalName() => pid[5].Repetitions.Where(name => !name.IsEmpty).MaxBy(name => name[7] == "L");
}
