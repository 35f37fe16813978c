using System.Buffers.Binary;
using System.Text;

namespace EcgPacs.Dicom;

/// <summary>
/// The body of an A-ASSOCIATE-RQ or A-ASSOCIATE-AC, which differ only in their contexts (PS3.8 9.3.2, 9.3.3).
/// </summary>
/// <param name="MaxPduBytes">The largest P-DATA that its sender takes; 0 for any.</param>
internal sealed record AssociatePdu(AssociationRequest Request, uint MaxPduBytes)
{
    private const string DicomApplicationContext = "1.2.840.10008.3.1.1.1";
    private const int TitleBytes = 16;
    private const int FixedBytes = 68;
    private const int MaxUidLength = 64;
    private const int MaxContexts = 128;

    private enum Item : byte
    {
        ApplicationContext = 0x10,
        OfferedContext = 0x20,
        AnsweredContext = 0x21,
        AbstractSyntax = 0x30,
        TransferSyntax = 0x40,
        UserInformation = 0x50,
        MaxLength = 0x51,
        ImplementationClass = 0x52,
        RoleSelection = 0x54,
        ImplementationVersion = 0x55,
    }

    /// <summary>Why the request is not for a protocol that we speak; null if it is.</summary>
    public Rejection? ProtocolRejection { get; private init; }

    public static AssociatePdu Parse(ReadOnlyMemory<byte> body)
    {
        if (body.Length < FixedBytes)
        {
            throw DicomNetworkException.Violation("an association PDU is cut short");
        }

        var items = Items(body[FixedBytes..]);
        var user = items[Item.UserInformation].Select(Items).ToList();
        var maxLength = user.SelectMany(parts => parts[Item.MaxLength]).FirstOrDefault();
        var contexts = items[Item.OfferedContext].Concat(items[Item.AnsweredContext]).Select(ParseContext).ToList();
        if (contexts.Count > MaxContexts || contexts.DistinctBy(context => context.Id).Count() < contexts.Count)
        {
            throw DicomNetworkException.Violation("it uses the number of a presentation context twice");
        }

        var request = new AssociationRequest(
            Text(body.Slice(20, TitleBytes)),
            Text(body.Slice(4, TitleBytes)),
            contexts.ConvertAll(context => WithRoles(context, user.SelectMany(parts => parts[Item.RoleSelection]))));
        return new AssociatePdu(
            request,
            maxLength.Length == sizeof(uint) ? BinaryPrimitives.ReadUInt32BigEndian(maxLength.Span) : 0)
        {
            ProtocolRejection =
                (body.Span[1] & 1) == 0 ? Rejection.UnknownProtocolVersion
                : !items[Item.ApplicationContext].Select(Text).Contains(DicomApplicationContext)
                    ? Rejection.UnknownApplicationContext
                : null,
        };
    }

    public byte[] ToBytes(bool isAnswer)
    {
        var maxLength = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(maxLength, MaxPduBytes);
        var roles = Request.Contexts.Where(context => context.CallerReceives)
            .DistinctBy(context => context.SopClassUid).SelectMany(EncodeRoles);
        return
        [
            0, 1, 0, 0, .. Title(Request.CalledTitle), .. Title(Request.CallingTitle), .. new byte[32],
            .. Encode(Item.ApplicationContext, DicomApplicationContext),
            .. Request.Contexts.SelectMany(context => isAnswer ? EncodeAnswer(context) : EncodeOffer(context)),
            .. Encode(Item.UserInformation,
            [
                .. Encode(Item.MaxLength, maxLength),
                .. Encode(Item.ImplementationClass, DicomUid.ImplementationClass),
                .. roles,
                .. Encode(Item.ImplementationVersion, DicomUid.ImplementationVersion),
            ]),
        ];
    }

    /// <summary>An item has a UID after its length, and then a flag for each of SCU and SCP (PS3.7 D.3.3.4).</summary>
    private static PresentationContext WithRoles(PresentationContext context, IEnumerable<ReadOnlyMemory<byte>> roles)
    {
        var role = roles.Take(MaxContexts)
            .FirstOrDefault(item => item.Length > 4 && Text(item[2..^2]) == context.SopClassUid);
        return role.Span is [.., var isUser, 1]
            ? context with { CallerReceives = true, CallerAlsoSends = isUser == 1 }
            : context;
    }

    private static byte[] EncodeRoles(PresentationContext context) => Encode(Item.RoleSelection,
    [
        0, (byte)context.SopClassUid.Length, .. Encoding.ASCII.GetBytes(context.SopClassUid),
        context.CallerAlsoSends ? (byte)1 : (byte)0, 1,
    ]);

    private static byte[] EncodeOffer(PresentationContext context) => Encode(Item.OfferedContext,
    [
        context.Id, 0, 0, 0, .. Encode(Item.AbstractSyntax, context.SopClassUid),
        .. context.OfferedSyntaxes.SelectMany(uid => Encode(Item.TransferSyntax, uid)),
    ]);

    private static byte[] EncodeAnswer(PresentationContext context) => Encode(Item.AnsweredContext,
    [
        context.Id, 0, (byte)context.Result, 0,
        .. Encode(Item.TransferSyntax, context.AcceptedSyntax ?? TransferSyntaxes.ImplicitLittleEndian),
    ]);

    /// <summary>An answer has no SOP class, and has the chosen syntax as its only one.</summary>
    private static PresentationContext ParseContext(ReadOnlyMemory<byte> value)
    {
        var items =
            value.Length >= 4
                ? Items(value[4..])
                : throw DicomNetworkException.Violation("a presentation context is cut short");
        return new PresentationContext(
            value.Span[0],
            Text(items[Item.AbstractSyntax].FirstOrDefault()),
            [.. items[Item.TransferSyntax].Select(Text)])
        {
            Result = (ContextResult)value.Span[2],
        };
    }

    private static ILookup<Item, ReadOnlyMemory<byte>> Items(ReadOnlyMemory<byte> bytes)
    {
        var items = new List<(Item Type, ReadOnlyMemory<byte> Value)>();
        while (!bytes.IsEmpty)
        {
            var end = bytes.Length < 4 ? int.MaxValue : 4 + BinaryPrimitives.ReadUInt16BigEndian(bytes.Span[2..]);
            items.Add(end <= bytes.Length
                ? ((Item)bytes.Span[0], bytes[4..end])
                : throw DicomNetworkException.Violation("an item is longer than its association PDU"));
            bytes = bytes[end..];
        }

        return items.ToLookup(item => item.Type, item => item.Value);
    }

    /// <summary>A title or a UID without its padding, and safe to log.</summary>
    private static string Text(ReadOnlyMemory<byte> bytes) =>
        DicomText.Printable(Encoding.Latin1.GetString(bytes.Span).Trim(' ', '\0'), MaxUidLength);

    private static byte[] Title(string title) => Encoding.ASCII.GetBytes(title.PadRight(TitleBytes));

    private static byte[] Encode(Item type, string text) => Encode(type, Encoding.ASCII.GetBytes(text));

    private static byte[] Encode(Item type, byte[] value) =>
        [(byte)type, 0, (byte)(value.Length >> 8), (byte)value.Length, .. value];
}
