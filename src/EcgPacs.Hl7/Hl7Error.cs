namespace EcgPacs.Hl7;

/// <summary>Why a message is refused, as an ERR segment tells it.</summary>
/// <param name="Text">The cause, for the person who looks after the interface.</param>
/// <param name="Segment">The name of the segment at fault, if one is.</param>
/// <param name="Field">The number of the field at fault, if one is.</param>
public sealed record Hl7Error(Hl7ErrorCode Code, string Text, string? Segment = null, int? Field = null)
{
    /// <summary>Which of the segments of that name is at fault, from 1.</summary>
    public int Sequence { get; init; } = 1;
}

/// <summary>HL7 table 0357.</summary>
public enum Hl7ErrorCode
{
    SegmentSequence = 100,
    RequiredFieldMissing = 101,
    DataType = 102,
    TableValueNotFound = 103,
    UnsupportedMessageType = 200,
    UnsupportedEvent = 201,
    UnsupportedProcessingId = 202,
    UnsupportedVersion = 203,
    UnknownKey = 204,
    DuplicateKey = 205,
    ApplicationInternal = 207,
}

/// <summary>A message or a frame that cannot be taken.</summary>
public sealed class Hl7Exception(Hl7Error error) : Exception(error.Text)
{
    public Hl7Error Error { get; } = error;

    /// <summary>The header of a frame that was too large to read whole, to address the refusal.</summary>
    public Hl7Message? Header { get; init; }
}
