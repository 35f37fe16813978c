using EcgPacs.Hl7;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Server;

/// <summary>What a PID segment says of a patient.</summary>
internal sealed class PatientSegment
{
    private const int MaxIdentifiers = 32;

    private readonly Hl7Segment pid;

    public PatientSegment(Hl7Segment? pid, string? preferredIssuer, ICollection<string> warnings)
    {
        this.pid = pid ?? throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, "There is no PID segment.", "PID"));

        // Before version 2.3.1 the ID was often in PID-2 alone.
        Identifiers = [.. ReadIdentifiers(pid, pid[3].IsEmpty && !pid[2].IsEmpty ? 2 : 3)
            .OrderBy(id =>
                preferredIssuer is not null && id.Key.Issuer == preferredIssuer ? 0 : id.Type == "MR" ? 1 : 2)];
        if (pid[7].Value is not null && Hl7Time.Parse(pid[7].Value)?.Date is null)
        {
            warnings.Add("PID-7 is not a whole date, so the birth date is unknown.");
        }
    }

    /// <summary>The identifiers with their type codes. The first is the one that reports carry.</summary>
    public IReadOnlyList<(PatientKey Key, string? Type)> Identifiers { get; }

    public PatientKey Key => Identifiers[0].Key;

    public static List<(PatientKey Key, string? Type)> ReadIdentifiers(Hl7Segment segment, int field)
    {
        var identifiers = segment[field].Repetitions.Where(id => id.Value is not null).Select(id => (
            new PatientKey(
                Identifier.Checked(id.Value, segment, field)!, Identifier.Checked(id[4] ?? id[4, 2], segment, field)),
            id[5])).ToList();
        return identifiers.Count is > 0 and <= MaxIdentifiers ? identifiers : throw new Hl7Exception(new(
            Hl7ErrorCode.RequiredFieldMissing,
            Invariant($"{segment.Name}-{field} must have 1 to {MaxIdentifiers} patient IDs."), segment.Name, field));
    }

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
