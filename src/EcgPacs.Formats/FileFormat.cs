using EcgPacs.Dicom;

namespace EcgPacs.Formats;

internal enum FileFormat
{
    Unknown,
    Dicom,
    Wfdb,
    Edf,
    Ishne,
    CardioSoft,
    Aecg,

    /// <summary>An ECG in one of the <see cref="ForeignFormats"/>.</summary>
    Foreign,

    /// <summary>Any other text, which may or may not be a table of samples.</summary>
    Text,
}

/// <summary>Tells a file's format by its content.</summary>
internal static class FormatDetector
{
    public static FileFormat Detect(string path)
    {
        var start = TextFile.ReadStart(path);
        return start switch
        {
            _ when DicomFile.HasPreamble(start) => FileFormat.Dicom,
            _ when ForeignFormats.Advice(start) is not null => FileFormat.Foreign,
            _ when DicomFile.StartsLikeDicom(start) => FileFormat.Dicom,
            _ when IshneReader.StartsLikeIshne(start) => FileFormat.Ishne,
            _ when EdfHeader.StartsLikeEdf(start) => FileFormat.Edf,
            _ => OfXml(start) ?? OfText(path, start),
        };
    }

    /// <summary>Why a file of an unknown or a foreign format is not read.</summary>
    public static string WhyUnread(string path) => TextFile.ReadStart(path) switch
    {
        [] => "The file is empty.",
        [0x50, 0x4B, 3, 4, ..] => "The file is a ZIP archive or a workbook. Unpack it, or save the sheet as CSV.",
        [0x1F, 0x8B, ..] => "The file is compressed with gzip. Unpack it.",
        var start when ForeignFormats.Advice(start) is { } advice => advice,
        var start when IsPdf(start) => "The file is a PDF, which holds no samples. Export the signal itself.",
        var start when OfXml(start) is not null => "The file is XML, but neither a CardioSoft export nor HL7 aECG.",
        _ => "The file is not DICOM, CardioSoft XML, HL7 aECG, a WFDB header, EDF, BDF, ISHNE or a table of samples.",
    };

    private static bool IsPdf(ReadOnlySpan<byte> start) => start.StartsWith("%PDF-"u8);

    private static FileFormat? OfXml(byte[] start)
    {
        var text = TextFile.Decode(start);
        var root = XmlText.RootOf(text);
        bool Is(string name) => name.Equals(root, StringComparison.OrdinalIgnoreCase);
        return root switch
        {
            _ when Is(CardioSoftReader.RootName) => FileFormat.CardioSoft,
            _ when Is(AecgReader.RootName) => FileFormat.Aecg,
            not null when text.Contains("</", StringComparison.Ordinal) => FileFormat.Unknown,
            _ when text.StartsWith("<?xml", StringComparison.Ordinal) => FileFormat.Unknown,
            _ => null,
        };
    }

    private static FileFormat OfText(string path, byte[] start)
    {
        if (IsPdf(start) || TextFile.FirstLines(start) is not { } lines)
        {
            return FileFormat.Unknown;
        }

        return WfdbHeader.StartsLikeHeader(lines) || WfdbHeader.HasHeaderName(path) ? FileFormat.Wfdb : FileFormat.Text;
    }
}
