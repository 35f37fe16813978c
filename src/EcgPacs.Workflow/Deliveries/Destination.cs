using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>A place that reports go to: an archive, an EHR, a FHIR server or a folder.</summary>
internal abstract class Destination(string name, SendPolicy policy = SendPolicy.All)
{
    public string Name { get; } = name;

    public bool Wants(ReportVersion version) => policy == SendPolicy.All || version.Signature is not null;

    /// <summary>What this destination gets of a version. It may add files of its own to the draft.</summary>
    public abstract IEnumerable<(DeliveryKind Kind, string Identifier, string FileName)> Prepare(VersionDraft draft);

    /// <summary>
    /// Connects, runs the exchange, and closes. It throws if the peer cannot be reached or breaks off.
    /// </summary>
    public abstract Task ConnectAsync(Func<Send, Task> exchange, CancellationToken cancellation);

    /// <summary>Shows that the peer is there, without giving it anything; says what was found.</summary>
    public abstract Task<string> CheckAsync(CancellationToken cancellation);
}

/// <summary>Sends one delivery over an open connection.</summary>
/// <param name="path">The full form of <see cref="Delivery.Path"/>.</param>
internal delegate Task<Receipt> Send(Delivery delivery, string path);

/// <summary>What became of an attempt.</summary>
/// <param name="Remark">The peer's words.</param>
/// <param name="Answer">Its whole HL7 acknowledgement.</param>
internal sealed record Receipt(Outcome Outcome, string? Remark = null, string? Answer = null)
{
    /// <summary>False if the exchange broke off, so that the peer may have taken it.</summary>
    public bool IsPeersAnswer { get; init; } = true;
}

internal enum Outcome
{
    Accepted,

    /// <summary>The peer cannot take anything now. It is tried for as long as that lasts.</summary>
    Unavailable,

    /// <summary>The peer turned this one away, and may take it later. It is tried a limited number of times.</summary>
    Refused,

    /// <summary>The peer will never take it as it is.</summary>
    Rejected,
}
