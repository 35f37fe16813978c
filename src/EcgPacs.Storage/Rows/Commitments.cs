using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>A peer's request for a storage commitment, until the peer has its result.</summary>
[Index(nameof(Title), nameof(DueAt))]
internal sealed class OwedCommitment : Work
{
    /// <summary>The AE title that asked.</summary>
    public required string Title { get; init; }

    /// <summary>The data set of the request, in explicit little endian.</summary>
    public required byte[] Request { get; init; }

    public DateTime ReceivedAt { get; init; }

    public int Failures { get; set; }
}

/// <summary>
/// An object that an archive has taken, until the archive commits to keeping it. It is due when the archive is to be
/// asked, or asked again.
/// </summary>
[Index(nameof(TransactionUid))]
[Index(nameof(DueAt))]
internal sealed class AwaitedCommitment : Work
{
    public Delivery Delivery { get; init; } = null!;

    public long DeliveryId { get; init; }

    /// <summary>That of the last request; null before the first.</summary>
    public string? TransactionUid { get; set; }

    /// <summary>When it counts as failed, if no result has come.</summary>
    public DateTime ExpiresAt { get; init; }

    /// <summary>Why the last request failed; null if the archive took it.</summary>
    public string? Failure { get; set; }
}
