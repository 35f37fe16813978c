using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>An HL7 message that came in, with its outcome.</summary>
[Index(nameof(Fingerprint))]
[Index(nameof(ReceivedAt))]
internal sealed class ReceivedMessage
{
    public long Id { get; init; }

    public DateTime ReceivedAt { get; init; }

    /// <summary>The address that it came from.</summary>
    public required string Source { get; init; }

    /// <summary>Such as ORM^O01; null if it could not be read.</summary>
    public string? Type { get; init; }

    public string? ControlId { get; init; }

    /// <summary>The patients and orders that it names. Null until release 1's rows are filled.</summary>
    public string? SearchText { get; set; }

    /// <summary>A hash by which a repeat is known; null if it was refused, since a repeat may then succeed.</summary>
    public string? Fingerprint { get; init; }

    /// <summary>Its bytes. Of a message that was refused or passed over, only the first are kept.</summary>
    public required byte[] Content { get; init; }

    /// <summary>Why it was refused; null if it was applied.</summary>
    public string? Refusal { get; init; }

    /// <summary>What was passed over in it, a sentence a line.</summary>
    public string? Warnings { get; init; }

    /// <summary>The acknowledgement; null if the sender asked for none.</summary>
    public string? Answer { get; init; }
}
