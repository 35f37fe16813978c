using System.IO.Compression;
using System.Text;

namespace EcgPacs.Storage.Files;

/// <summary>
/// Stores a file of a version without what is on disk already, and gives it back byte for byte. Under its name lies:
/// the file itself; or with <see cref="PackedSuffix"/>, the file in gzip, after a line that says where the version's
/// PDF was cut out of it; or with <see cref="SharedSuffix"/>, the name of the version's folder that has the same file.
/// </summary>
internal static class VersionFile
{
    private const string PackedSuffix = ".packed";
    private const string SharedSuffix = ".shared";

    private enum PdfForm
    {
        None,
        Raw,
        Base64,
    }

    /// <param name="pdf">The version's PDF, which lies beside it as <see cref="ReportFiles.Pdf"/>.</param>
    public static void WritePacked(string path, byte[] content, byte[] pdf)
    {
        var (form, start, length) = Find(content, pdf);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant($"{form} {start}\n")));
            gzip.Write(content.AsSpan(0, start));
            gzip.Write(content.AsSpan(start + length));
        }

        DataFolder.Write(path + PackedSuffix, packed.ToArray());
    }

    /// <param name="same">The file of the same name in another version of the study.</param>
    public static void WriteShared(string path, string same) => DataFolder.Write(
        path + SharedSuffix, Encoding.ASCII.GetBytes(Path.GetFileName(Path.GetDirectoryName(Original(same))!)));

    public static bool Exists(string path) => IsFilled(Original(path)) || IsFilled(path + PackedSuffix);

    /// <exception cref="IOException">It is missing or damaged.</exception>
    public static byte[] Read(string path)
    {
        if (!File.Exists(path + PackedSuffix))
        {
            return File.ReadAllBytes(Original(path));
        }

        try
        {
            return Unpack(path);
        }
        catch (Exception error) when (error is InvalidDataException or FormatException or ArgumentException)
        {
            throw new IOException($"{path}{PackedSuffix} is damaged. Restore it from a backup.", error);
        }
    }

    private static byte[] Unpack(string path)
    {
        using var unpacked = new MemoryStream();
        using (var gzip = new GZipStream(File.OpenRead(path + PackedSuffix), CompressionMode.Decompress))
        {
            gzip.CopyTo(unpacked);
        }

        var bytes = unpacked.ToArray().AsSpan();
        var lineEnd = bytes.IndexOf((byte)'\n');
        if (Encoding.ASCII.GetString(bytes[..lineEnd]).Split(' ') is not [var formName, var offset])
        {
            throw new FormatException();
        }

        var form = Enum.Parse<PdfForm>(formName);
        var start = int.Parse(offset, System.Globalization.CultureInfo.InvariantCulture);
        var rest = bytes[(lineEnd + 1)..];
        var pdfPath = Path.Join(Path.GetDirectoryName(path), ReportFiles.Pdf);
        var pdf = form == PdfForm.None ? [] : File.ReadAllBytes(pdfPath);
        return [.. rest[..start], .. InForm(pdf, form), .. rest[start..]];
    }

    private static (PdfForm Form, int Start, int Length) Find(byte[] content, byte[] pdf)
    {
        foreach (var form in new[] { PdfForm.Raw, PdfForm.Base64 })
        {
            var sought = InForm(pdf, form);
            if (content.AsSpan().IndexOf(sought) is >= 0 and var start)
            {
                return (form, start, sought.Length);
            }
        }

        return (PdfForm.None, 0, 0);
    }

    private static byte[] InForm(byte[] pdf, PdfForm form) =>
        form == PdfForm.Base64 ? Encoding.ASCII.GetBytes(Convert.ToBase64String(pdf)) : pdf;

    private static string Original(string path) => IsFilled(path + SharedSuffix)
        ? Path.GetFullPath(Path.Join(path, "../..", File.ReadAllText(path + SharedSuffix), Path.GetFileName(path)))
        : path;

    private static bool IsFilled(string path) => new FileInfo(path) is { Exists: true, Length: > 0 };
}
