namespace EcgPacs.Dicom;

/// <summary>An object, as a request or a report names it.</summary>
public sealed record SopReference(string ClassUid, string InstanceUid)
{
    /// <summary>Null if the item lacks one of the two UIDs.</summary>
    public static SopReference? FromItem(DicomDataset item) =>
        item.GetString(Tags.ReferencedSOPClassUID) is { } classUid
        && item.GetString(Tags.ReferencedSOPInstanceUID) is { } instanceUid
            ? new(classUid, instanceUid)
            : null;

    public DicomDataset ToItem() =>
        new() { { Tags.ReferencedSOPClassUID, ClassUid }, { Tags.ReferencedSOPInstanceUID, InstanceUid } };
}

/// <summary>The values of Failure Reason (PS3.3 C.14.1.1). A peer may send others.</summary>
public enum CommitmentFailure
{
    ProcessingFailure = 0x0110,
    NoSuchObjectInstance = 0x0112,
    ClassInstanceConflict = 0x0119,
    ClassNotSupported = 0x0122,
    DuplicateTransactionUid = 0x0131,
    ResourceLimitation = 0x0213,
}

/// <summary>The N-ACTION of the Storage Commitment Push Model (PS3.4 J.3.2).</summary>
public sealed record CommitmentRequest(string TransactionUid, IReadOnlyList<SopReference> Objects)
{
    public const int ActionTypeId = 1;

    /// <summary>The only instance of the SOP class.</summary>
    public const string InstanceUid = "1.2.840.10008.1.20.1.1";

    /// <summary>Null if it lacks its Transaction UID, names no object, or names one by half.</summary>
    public static CommitmentRequest? Read(DicomDataset information)
    {
        var objects = information.GetItems(Tags.ReferencedSOPSequence).Select(SopReference.FromItem).ToList();
        return information.GetString(Tags.TransactionUID) is { } uid && objects.Count > 0 && !objects.Contains(null)
            ? new(uid, [.. objects.OfType<SopReference>().Distinct()])
            : null;
    }

    public DicomDataset ToDataset() => new()
    {
        { Tags.TransactionUID, TransactionUid },
        { Tags.ReferencedSOPSequence, Objects.Select(item => item.ToItem()) },
    };
}

/// <summary>The N-EVENT-REPORT that answers a <see cref="CommitmentRequest"/> (PS3.4 J.3.3).</summary>
public sealed record CommitmentResult(
    string TransactionUid,
    IReadOnlyList<SopReference> Committed,
    IReadOnlyList<(SopReference Item, CommitmentFailure Reason)> Failed)
{
    private const int AllCommittedEvent = 1;
    private const int FailuresExistEvent = 2;

    /// <summary>Null if it lacks its Transaction UID.</summary>
    public static CommitmentResult? Read(DicomDataset information)
    {
        var committed = information.GetItems(Tags.ReferencedSOPSequence).Select(SopReference.FromItem);
        var failed = new List<(SopReference, CommitmentFailure)>();
        foreach (var item in information.GetItems(Tags.FailedSOPSequence))
        {
            if (SopReference.FromItem(item) is { } reference)
            {
                var reason = (CommitmentFailure?)item.GetInt(Tags.FailureReason);
                failed.Add((reference, reason ?? CommitmentFailure.ProcessingFailure));
            }
        }

        return information.GetString(Tags.TransactionUID) is { } uid
            ? new(uid, [.. committed.OfType<SopReference>()], failed)
            : null;
    }

    public EventReport ToEvent()
    {
        var information = new DicomDataset { { Tags.TransactionUID, TransactionUid } };
        if (Committed.Count > 0)
        {
            information.Add(Tags.ReferencedSOPSequence, Committed.Select(item => item.ToItem()));
        }

        if (Failed.Count > 0)
        {
            information.Add(Tags.FailedSOPSequence, Failed.Select(ItemOf));
        }

        var typeId = Failed.Count > 0 ? FailuresExistEvent : AllCommittedEvent;
        return new(CommitmentRequest.InstanceUid, typeId, information);
    }

    private static DicomDataset ItemOf((SopReference Item, CommitmentFailure Reason) failure)
    {
        var item = failure.Item.ToItem();
        item.Add(Tags.FailureReason, (int)failure.Reason);
        return item;
    }
}
