namespace EcgPacs.Dicom;

/// <summary>The values of Command Field for requests (PS3.7 table E.1-1).</summary>
internal enum Operation
{
    Store = 0x0001,
    Get = 0x0010,
    Find = 0x0020,
    Move = 0x0021,
    Echo = 0x0030,
    EventReport = NormalizedOperation.EventReport,
    Action = NormalizedOperation.Action,
    Cancel = 0x0FFF,
}

/// <summary>A command set, and the presentation context that it travels on (PS3.7 section 9.3).</summary>
internal sealed record DimseCommand(PresentationContext Context, DicomDataset Fields)
{
    private const int ResponseBit = 0x8000;
    private const int NoDataset = 0x0101;
    private const int MediumPriority = 0;

    public Operation Operation => (Operation)(Number(Tags.CommandField) & ~ResponseBit);

    public bool IsResponse => (Number(Tags.CommandField) & ResponseBit) != 0;

    public bool HasDataset => Number(Tags.CommandDataSetType) != NoDataset;

    /// <summary>The number of the request, also in its responses and its cancellation.</summary>
    public int MessageId =>
        Number(IsResponse || Operation == Operation.Cancel ? Tags.MessageIDBeingRespondedTo : Tags.MessageID);

    public bool IsNormalizedRequest => !IsResponse && Enum.IsDefined((NormalizedOperation)Operation);

    public DicomStatus Status =>
        new(Number(Tags.Status), Fields.GetString(Tags.ErrorComment) is { } comment ? Printable(comment) : null);

    public string Syntax => Context.AcceptedSyntax!;

    public static DimseCommand Request(PresentationContext context, Operation operation, int messageId)
    {
        var fields = new DicomDataset
        {
            { Tags.AffectedSOPClassUID, context.SopClassUid },
            { Tags.CommandField, (int)operation },
            { Tags.MessageID, messageId },
        };
        if (operation != Operation.Echo)
        {
            fields.Add(Tags.Priority, MediumPriority);
        }

        return new DimseCommand(context, fields);
    }

    public static DimseCommand Action(PresentationContext context, int messageId, string instanceUid, int typeId) =>
        new(context, new DicomDataset
        {
            { Tags.RequestedSOPClassUID, context.SopClassUid },
            { Tags.CommandField, (int)Operation.Action },
            { Tags.MessageID, messageId },
            { Tags.RequestedSOPInstanceUID, instanceUid },
            { Tags.ActionTypeID, typeId },
        });

    public static DimseCommand Event(PresentationContext context, int messageId, EventReport report) =>
        new(context, new DicomDataset
        {
            { Tags.AffectedSOPClassUID, context.SopClassUid },
            { Tags.CommandField, (int)Operation.EventReport },
            { Tags.MessageID, messageId },
            { Tags.AffectedSOPInstanceUID, report.SopInstanceUid },
            { Tags.EventTypeID, report.TypeId },
        });

    public static DimseCommand Parse(PresentationContext context, byte[] bytes)
    {
        try
        {
            return new DimseCommand(context, DicomDataset.Parse(bytes, TransferSyntaxes.ImplicitLittleEndian));
        }
        catch (DicomFormatException)
        {
            throw DicomNetworkException.Violation("a command set is unreadable");
        }
    }

    public DimseCommand Cancellation() => new(Context, new DicomDataset
    {
        { Tags.CommandField, (int)Operation.Cancel },
        { Tags.MessageIDBeingRespondedTo, MessageId },
    });

    public DimseCommand Response(DicomStatus status)
    {
        var fields = new DicomDataset
        {
            { Tags.AffectedSOPClassUID, Text(Tags.AffectedSOPClassUID) ?? Context.SopClassUid },
            { Tags.CommandField, (int)Operation | ResponseBit },
            { Tags.MessageIDBeingRespondedTo, MessageId },
            { Tags.Status, status.Code },
        };
        fields.CopyFrom(Fields, Tags.AffectedSOPInstanceUID);
        if (status.Comment is not null)
        {
            fields.Add(Tags.ErrorComment, Printable(status.Comment));
        }

        return new DimseCommand(Context, fields);
    }

    public string? Text(DicomTag tag) => Fields.GetString(tag) is { } text ? Printable(text) : null;

    public byte[] ToBytes(bool hasDataset)
    {
        Fields.Add(Tags.CommandDataSetType, hasDataset ? 0 : NoDataset);
        using var bytes = new MemoryStream();
        DatasetWriter.WriteGroup(bytes, Tags.CommandGroupLength, Fields, hasVr: false);
        return bytes.ToArray();
    }

    private static string Printable(string text) => DicomText.Printable(text, DicomVr.LO.MaxTextLength());

    private int Number(DicomTag tag) => Fields.GetInt(tag) is >= 0 and <= ushort.MaxValue and var number
        ? number
        : throw DicomNetworkException.Violation($"a command lacks {tag}");
}
