using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using static System.FormattableString;

namespace EcgPacs.Workflow.Patients;

/// <summary>One identifier of PID-3 or MRG-1.</summary>
internal sealed record PatientIdentifier(PatientKey Key, Hl7Field Field)
{
    private const int MaxInField = 32;

    /// <summary>Its type code (table 0203), such as MR.</summary>
    public string? Type => Field[5]?.ToUpperInvariant();

    /// <summary>
    /// Whether it names the patient's record. The number of an account, a visit or a card may equal another
    /// patient's ID, and so may one of any other kind that no authority sets apart.
    /// </summary>
    public bool IsOfRecord => Type switch
    {
        null or "MR" or "MRN" or "MRT" or "PI" or "PT" => true,
        "AN" or "ANC" or "AND" or "ANT" or "VN" => false,
        "SS" or "DL" or "PPN" or "MA" or "MB" or "MC" or "SN" or "BA" => false,
        _ => Key.Issuer is not null,
    };

    public static List<PatientIdentifier> Read(Hl7Segment segment, int field)
    {
        var identifiers = segment[field].Repetitions.Where(id => id.Value is not null).Take(MaxInField + 1)
            .Select(id => new PatientIdentifier(new(Checked(id.Value)!, Checked(id[4] ?? id[4, 2])), id))
            .ToList();
        return identifiers.Count is > 0 and <= MaxInField ? identifiers : throw new Hl7Exception(new(
            Hl7ErrorCode.RequiredFieldMissing,
            Invariant($"{segment.Name}-{field} must have 1 to {MaxInField} patient IDs."),
            segment.Name,
            field));

        string? Checked(string? text) => Identifier.Checked(text, segment, field);
    }
}
