namespace EcgPacs.Dicom;

/// <summary>The UIDs of the SOP classes that this product uses (PS3.6 annex A).</summary>
public static class SopClasses
{
    public const string Verification = "1.2.840.10008.1.1";
    public const string MediaStorageDirectory = "1.2.840.10008.1.3.10";
    public const string StorageCommitment = "1.2.840.10008.1.20.1";
    public const string PerformedProcedureStep = "1.2.840.10008.3.1.2.3.3";
    public const string TwelveLeadEcg = "1.2.840.10008.5.1.4.1.1.9.1.1";
    public const string GeneralEcg = "1.2.840.10008.5.1.4.1.1.9.1.2";
    public const string AmbulatoryEcg = "1.2.840.10008.5.1.4.1.1.9.1.3";
    public const string General32BitEcg = "1.2.840.10008.5.1.4.1.1.9.1.4";
    public const string HemodynamicWaveform = "1.2.840.10008.5.1.4.1.1.9.2.1";
    public const string SecondaryCapture = "1.2.840.10008.5.1.4.1.1.7";
    public const string BasicTextSr = "1.2.840.10008.5.1.4.1.1.88.11";
    public const string EnhancedSr = "1.2.840.10008.5.1.4.1.1.88.22";
    public const string ComprehensiveSr = "1.2.840.10008.5.1.4.1.1.88.33";
    public const string KeyObjectSelection = "1.2.840.10008.5.1.4.1.1.88.59";
    public const string EncapsulatedPdf = "1.2.840.10008.5.1.4.1.1.104.1";
    public const string StudyRootFind = "1.2.840.10008.5.1.4.1.2.2.1";
    public const string StudyRootMove = "1.2.840.10008.5.1.4.1.2.2.2";
    public const string StudyRootGet = "1.2.840.10008.5.1.4.1.2.2.3";
    public const string ModalityWorklistFind = "1.2.840.10008.5.1.4.31";

    private const string StandardRoot = "1.2.840.10008.";
    private const string StorageRoot = "1.2.840.10008.5.1.4.1.1.";

    /// <summary>Prints, radiotherapy instructions, hanging protocols, palettes and implant templates.</summary>
    private static readonly string[] StorageOutsideItsRoot =
    [
        "5.1.1.27", "5.1.1.29", "5.1.1.30", "5.1.4.34.1", "5.1.4.34.7", "5.1.4.34.10", "5.1.4.38.1", "5.1.4.39.1",
        "5.1.4.43.1", "5.1.4.44.1", "5.1.4.45.1",
    ];

    /// <summary>The storage classes that can carry ECG leads.</summary>
    public static IReadOnlyList<string> Waveforms { get; } =
        [TwelveLeadEcg, GeneralEcg, AmbulatoryEcg, General32BitEcg, HemodynamicWaveform];

    /// <summary>Whether it is a storage class of the standard, or a private class, which may be one.</summary>
    public static bool MayBeStorage(string uid) => uid.StartsWith(StandardRoot, StringComparison.Ordinal)
        ? uid.StartsWith(StorageRoot, StringComparison.Ordinal)
            || StorageOutsideItsRoot.Contains(uid[StandardRoot.Length..])
        : DicomUid.IsValid(uid);
}
