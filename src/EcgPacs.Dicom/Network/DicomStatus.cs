using static System.FormattableString;

namespace EcgPacs.Dicom;

/// <summary>The outcome of a request (PS3.7 annex C).</summary>
/// <param name="Comment">The cause in words. Only 64 ASCII characters of it are sent.</param>
public sealed record DicomStatus(int Code, string? Comment = null)
{
    public static DicomStatus Success { get; } = new(0x0000);

    /// <summary>Success, or success with a warning.</summary>
    public bool IsAccepted => Code is 0x0000 or 0x0001 or 0x0107 or 0x0116 or (>= 0xB000 and <= 0xBFFF);

    /// <summary>The peer cannot take it now, so it is worth sending again.</summary>
    public bool IsOutOfResources => Code is 0x0213 or (>= 0xA700 and <= 0xA7FF);

    internal static DicomStatus Pending { get; } = new(0xFF00);

    internal static DicomStatus PendingWithIgnoredKeys { get; } = new(0xFF01);

    internal static DicomStatus Cancelled { get; } = new(0xFE00);

    public static DicomStatus UnrecognisedOperation { get; } = new(0x0211, "The operation is not supported here.");

    internal bool IsPending => Code is 0xFF00 or 0xFF01;

    public static DicomStatus OutOfResources(string comment) => new(0xA700, comment);

    public static DicomStatus CannotUnderstand(string comment) => new(0xC000, comment);

    public static DicomStatus InvalidAttributeValue(string comment) => new(0x0106, comment);

    public static DicomStatus ProcessingFailure(string comment) => new(0x0110, comment);

    public static DicomStatus DuplicateInstance(string comment) => new(0x0111, comment);

    public static DicomStatus NoSuchInstance(string comment) => new(0x0112, comment);

    public static DicomStatus InvalidArgumentValue(string comment) => new(0x0115, comment);

    public static DicomStatus NoSuchAction(string comment) => new(0x0123, comment);

    /// <summary>What <see cref="OutOfResources"/> is to the operations of DIMSE-N.</summary>
    public static DicomStatus ResourceLimitation(string comment) => new(0x0213, comment);

    public override string ToString() => Invariant($"status {Code:X4}") + (Comment is null ? "" : $": {Comment}");
}
