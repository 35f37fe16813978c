namespace EcgPacs.Dicom;

/// <summary>Gives the answers to a query; <see cref="DicomQuery.Answer"/> does the matching.</summary>
public delegate IAsyncEnumerable<DicomDataset> FindHandler(FindRequest request, CancellationToken cancellation);

public sealed record FindRequest(string CallingTitle, string SopClassUid, DicomDataset Query);

/// <summary>What <see cref="DicomServer"/> offers. C-ECHO is always answered.</summary>
public sealed record DicomServices
{
    /// <summary>Why a request is refused; null to admit it. Its titles are trimmed, and may be empty.</summary>
    public Func<AssociationRequest, Rejection?> Admit { get; init; } = _ => null;

    /// <summary>Is told what was offered and what became of it, for the log.</summary>
    public Action<Negotiation>? Negotiated { get; init; }

    public IReadOnlyCollection<string> StorageClasses { get; init; } = [];

    /// <summary>Whether every other storage class is taken too, and compressed pixels with any class.</summary>
    public bool StoresAnything { get; init; }

    public StoreHandler? Store { get; init; }

    public IReadOnlyCollection<string> FindClasses { get; init; } = [];

    public FindHandler? Find { get; init; }

    /// <summary>Whether a query has a key that <see cref="Find"/> does not match on. Its answers then say so.</summary>
    public Func<DicomDataset, bool> IgnoresKey { get; init; } = _ => false;

    /// <summary>The services of DIMSE-N, by their SOP class.</summary>
    public IReadOnlyDictionary<string, NormalizedHandler> Normalized { get; init; } =
        new Dictionary<string, NormalizedHandler>();

    /// <summary>Is told of each <see cref="NormalizedAnswer.FollowUp"/> that the peer did not accept.</summary>
    public Action<EventReport>? EventLost { get; init; }
}

/// <summary>
/// A request with the result of each of its contexts, and its rejection if it was refused as a whole.
/// </summary>
public sealed record Negotiation(AssociationRequest Request, Rejection? Rejection)
{
    /// <summary>Whether the caller can do anything with the association.</summary>
    public bool IsUsable =>
        Rejection is null && Request.Contexts.Any(context => context.Result == ContextResult.Accepted);

    public override string ToString() =>
        $"\"{Request.CallingTitle}\" called \"{Request.CalledTitle}\""
        + (
            Rejection is null
                ? $": {string.Join("; ", Request.Contexts)}"
                : $" for {string.Join(", ", Request.Contexts.Select(context => context.SopClassUid).Distinct())}"
                    + $" and was refused: {Rejection}");
}
