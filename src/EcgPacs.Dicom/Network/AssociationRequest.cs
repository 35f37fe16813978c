namespace EcgPacs.Dicom;

/// <summary>Who calls whom, and what for.</summary>
public sealed record AssociationRequest(
    string CallingTitle,
    string CalledTitle,
    IReadOnlyList<PresentationContext> Contexts)
{
    /// <summary>A request to use these SOP classes, each in explicit or implicit little endian.</summary>
    public static AssociationRequest For(
        string callingTitle, string calledTitle, params IEnumerable<string> sopClassUids)
    {
        string[] syntaxes = [TransferSyntaxes.ExplicitLittleEndian, TransferSyntaxes.ImplicitLittleEndian];
        var contexts = sopClassUids.Distinct()
            .Select((uid, index) => new PresentationContext(checked((byte)(2 * index + 1)), uid, syntaxes));
        return new AssociationRequest(callingTitle, calledTitle, [.. contexts]);
    }

    /// <summary>A request in which the caller is the provider of a SOP class, to report its events.</summary>
    public static AssociationRequest ForEvents(string callingTitle, string calledTitle, string sopClassUid)
    {
        var request = For(callingTitle, calledTitle, sopClassUid);
        return request with { Contexts = [request.Contexts[0] with { CallerReceives = true }] };
    }

    /// <summary>A request to query by C-FIND, and to fetch objects of these classes by C-GET.</summary>
    public static AssociationRequest ForGet(
        string callingTitle, string calledTitle, IReadOnlyList<string> storageClassUids)
    {
        var request = For(
            callingTitle, calledTitle, [SopClasses.StudyRootFind, SopClasses.StudyRootGet, .. storageClassUids]);
        var contexts = request.Contexts
            .Select(context => context with { CallerReceives = storageClassUids.Contains(context.SopClassUid) });
        return request with { Contexts = [.. contexts] };
    }
}

/// <summary>One SOP class of an association, with the transfer syntaxes that the caller offers for it.</summary>
public sealed record PresentationContext(byte Id, string SopClassUid, IReadOnlyList<string> OfferedSyntaxes)
{
    /// <summary>Whether the caller asks for the role of SCP, as it does to receive objects by C-GET.</summary>
    public bool CallerReceives { get; init; }

    /// <summary>Whether a caller that asks for the role of SCP keeps that of SCU too.</summary>
    public bool CallerAlsoSends { get; init; }

    public ContextResult Result { get; init; } = ContextResult.NoReason;

    /// <summary>The transfer syntax that was agreed; null unless the context was accepted.</summary>
    public string? AcceptedSyntax { get; init; }

    public override string ToString() => Result switch
    {
        ContextResult.Accepted => $"{SopClassUid} accepted in {AcceptedSyntax}",
        ContextResult.ClassNotSupported => $"{SopClassUid} refused: the SOP class is not supported",
        ContextResult.SyntaxesNotSupported =>
            $"{SopClassUid} refused: none of the transfer syntaxes is supported ({string.Join(", ", OfferedSyntaxes)})",
        _ => $"{SopClassUid} refused",
    };
}

/// <summary>The numbers are those of PS3.8 table 9-18.</summary>
public enum ContextResult
{
    Accepted = 0,
    RefusedByUser = 1,
    NoReason = 2,
    ClassNotSupported = 3,
    SyntaxesNotSupported = 4,
}
