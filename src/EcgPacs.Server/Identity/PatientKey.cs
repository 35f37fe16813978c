using EcgPacs.Hl7;
using EcgPacs.Studies;
using static System.FormattableString;

namespace EcgPacs.Server;

/// <summary>A patient ID, with the authority that gave it if that is known.</summary>
internal sealed record PatientKey(string Id, string? Issuer)
{
    public static PatientKey? Of(Patient patient) => patient.Id is null ? null : new(patient.Id, patient.Issuer);

    /// <summary>Whether both can name one patient. Issuers count when both are given.</summary>
    public bool Matches(PatientKey? other) =>
        Id == other?.Id && (Issuer is null || other.Issuer is null || Issuer == other.Issuer);

    public Patient ApplyTo(Patient patient) => patient with { Id = Id, Issuer = Issuer };

    public override string ToString() => Issuer is null ? Id : $"{Id} of {Issuer}";
}

/// <summary>
/// The rule for text by which rows are found. It is never shortened or cleaned, which could join two.
/// </summary>
internal static class Identifier
{
    public const int MaxLength = 256;

    public static string Rule { get; } = Invariant($"has a control character or more than {MaxLength} characters");

    public static bool IsUsable(string? text) =>
        text is null || (text.Length <= MaxLength && !text.Any(char.IsControl));

    public static string? Checked(string? text, Hl7Segment segment, int field) => IsUsable(text)
        ? text
        : throw new Hl7Exception(
            new(Hl7ErrorCode.DataType, Invariant($"{segment.Name}-{field} {Rule}."), segment.Name, field));
}
