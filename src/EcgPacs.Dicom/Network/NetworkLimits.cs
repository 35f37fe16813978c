namespace EcgPacs.Dicom;

/// <summary>How long to wait for a peer, and how much to take from it.</summary>
public sealed record NetworkLimits
{
    /// <summary>The size of PDU that peers are asked to keep to.</summary>
    internal const int AnnouncedPduBytes = 256 << 10;

    /// <summary>The size of PDU that is still taken from a peer that does not keep to it.</summary>
    internal const int MaxPduBytes = 1 << 20;

    internal const int MaxCommandBytes = 64 << 10;
    internal const int MaxIdentifierBytes = 1 << 20;

    /// <summary>For the request of an association, and for the answer to it.</summary>
    public TimeSpan NegotiationTimeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>For each later PDU to arrive or to be taken.</summary>
    public TimeSpan IdleTimeout { get; init; } = TimeSpan.FromSeconds(120);

    /// <summary>The largest object to receive.</summary>
    public long MaxObjectBytes { get; init; } = DicomLimits.MaxObjectBytes;
}
