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
}
