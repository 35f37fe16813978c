namespace EcgPacs.Dicom;

/// <summary>The UIDs of the SOP classes that this product uses (PS3.6 annex A).</summary>
public static class SopClasses
{
    public const string Verification = "1.2.840.10008.1.1";
    public const string MediaStorageDirectory = "1.2.840.10008.1.3.10";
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

    /// <summary>The storage classes that can carry ECG leads.</summary>
    public static IReadOnlyList<string> Waveforms { get; } =
        [TwelveLeadEcg, GeneralEcg, AmbulatoryEcg, General32BitEcg, HemodynamicWaveform];
}
