namespace EcgPacs.Dicom;

/// <summary>The UIDs of the transfer syntaxes that are read and written (PS3.5 annex A).</summary>
public static class TransferSyntaxes
{
    public const string ImplicitLittleEndian = "1.2.840.10008.1.2";
    public const string ExplicitLittleEndian = "1.2.840.10008.1.2.1";
    public const string DeflatedExplicitLittleEndian = "1.2.840.10008.1.2.1.99";
    public const string ExplicitBigEndian = "1.2.840.10008.1.2.2";

    /// <summary>All four, the preferred one first.</summary>
    public static IReadOnlyList<string> All { get; } =
        [ExplicitLittleEndian, ImplicitLittleEndian, DeflatedExplicitLittleEndian, ExplicitBigEndian];

    /// <summary>
    /// Whether it is explicit little endian with encapsulated pixels, as JPEG, MPEG and RLE are (PS3.5 A.4). All but
    /// the pixels can then be read. The two JPIP syntaxes that deflate the data set are not.
    /// </summary>
    public static bool IsEncapsulated(string uid) => uid switch
    {
        "1.2.840.10008.1.2.5" or "1.2.840.10008.1.2.1.98" => true,
        "1.2.840.10008.1.2.4.95" or "1.2.840.10008.1.2.4.205" => false,
        _ => uid.StartsWith("1.2.840.10008.1.2.4.", StringComparison.Ordinal),
    };
}
