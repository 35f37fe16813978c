using System.Buffers.Binary;
using PdfSharp.Pdf;
using PdfSharp.Pdf.IO;

namespace EcgPacs.Reports;

/// <summary>
/// PDFsharp 6.2.4 embeds only the glyphs in use and their parts, but not the parts of parts, so "Nguyễn" loses its
/// accents. It also ignores the option to embed a whole font. This puts the whole font in the place of such a subset,
/// which has the same glyph numbers.
/// </summary>
internal static class FontRepair
{
    public static byte[] Apply(byte[] pdf, IEnumerable<Typeface> fallbacks)
    {
        var nested = fallbacks.Select(face => face.Bytes).Where(HasNestedGlyphs).ToList();
        if (nested.Count == 0)
        {
            return pdf;
        }

        using var input = new MemoryStream(pdf);
        using var document = PdfReader.Open(input, PdfDocumentOpenMode.Modify);
        foreach (var descriptor in document.Internals.GetAllObjects().OfType<PdfDictionary>())
        {
            if (descriptor.Elements.GetDictionary("/FontFile2") is not { } embedded)
            {
                continue;
            }

            var subset = embedded.Stream.UnfilteredValue;
            if (nested.Find(file => Maxima(file).SequenceEqual(Maxima(subset))) is { } whole)
            {
                embedded.Elements.Remove("/Filter");
                embedded.Elements.SetInteger("/Length1", whole.Length);
                embedded.Stream.Value = whole;
                embedded.Stream.Zip();
            }
        }

        using var output = new MemoryStream();
        document.Save(output);
        return output.ToArray();
    }

    private static bool HasNestedGlyphs(byte[] font)
    {
        const int ComponentDepthField = 30;
        return BinaryPrimitives.ReadUInt16BigEndian(Maxima(font)[ComponentDepthField..]) > 1;
    }

    /// <summary>
    /// The "maxp" table of a TrueType font. A subset keeps it, so it also tells which font that came from.
    /// </summary>
    private static ReadOnlySpan<byte> Maxima(byte[] font)
    {
        const int DirectoryStart = 12, EntryLength = 16, OffsetField = 8, TableLength = 32;
        var entry = Enumerable.Range(0, BinaryPrimitives.ReadUInt16BigEndian(font.AsSpan(4)))
            .Select(index => DirectoryStart + (index * EntryLength))
            .First(start => font.AsSpan(start).StartsWith("maxp"u8));
        return font.AsSpan(BinaryPrimitives.ReadInt32BigEndian(font.AsSpan(entry + OffsetField)), TableLength);
    }
}
