namespace EcgPacs.Formats;

/// <summary>ECG formats that are recognised, but not read.</summary>
internal static class ForeignFormats
{
    private const string Standards = "Export the ECG as a DICOM waveform or as HL7 aECG.";

    /// <summary>SCP-ECG names itself in the reserved bytes of its first section's header.</summary>
    private const int ScpMarkOffset = 16;

    /// <summary>The format of a file that starts so, and what to export instead; null if it is none of these.</summary>
    public static string? Advice(byte[] start) => start.AsSpan() switch
    {
        { Length: > ScpMarkOffset } bytes when bytes[ScpMarkOffset..].StartsWith("SCPECG"u8) =>
            Sentence("SCP-ECG", Standards),
        [0x40, _, (byte)'M', (byte)'F', (byte)'R', ..] => Sentence("MFER", "Export the ECG as DICOM, EDF or CSV."),
        [(byte)'G', (byte)'D', (byte)'F', (byte)' ', _, (byte)'.', ..] => Sentence("GDF", "Export it as EDF or BDF."),
        _ => XmlText.RootOf(TextFile.Decode(start))?.ToUpperInvariant() switch
        {
            "RESTINGECG" => Sentence("GE MUSE XML", $"{Standards} For a stress test, export CardioSoft XML."),
            "RESTINGECGDATA" => Sentence("Philips XML (Sierra ECG)", Standards),
            _ => null,
        },
    };

    private static string Sentence(string format, string advice) =>
        $"The file is {format}, which is not read. {advice}";
}
