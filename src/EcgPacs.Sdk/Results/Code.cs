namespace EcgPacs.Sdk;

/// <summary>A coded concept. Two codes are equal when value and scheme are; the meaning is for people.</summary>
/// <param name="Value">The code, such as "8867-4".</param>
/// <param name="Scheme">Its scheme in DICOM's spelling, such as "LN". A private scheme starts with "99".</param>
/// <param name="Meaning">Its wording; 64 characters at most.</param>
public sealed record Code(string Value, string Scheme, string Meaning)
{
    /// <inheritdoc/>
    public bool Equals(Code? other) => other is not null && Value == other.Value && Scheme == other.Scheme;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value, Scheme);
}
