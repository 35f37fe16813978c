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

    public StoreHandler? Store { get; init; }

    public IReadOnlyCollection<string> FindClasses { get; init; } = [];

    public FindHandler? Find { get; init; }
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
