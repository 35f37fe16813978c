using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace EcgPacs.Reports;

/// <summary>One font file, with the widths of its characters.</summary>
internal sealed class Typeface
{
    /// <summary>
    /// PDFsharp keeps its fonts in shared caches that are not safe for threads, so all use of it holds this.
    /// </summary>
    public static readonly Lock Library = new();

    /// <summary>Inter's letters are large for their size. This gives them the usual x-height of half an em.</summary>
    private const double InterScale = 0.92;

    private static readonly ConcurrentDictionary<string, Typeface> Files = new();
    private static readonly XPdfFontOptions Embedded = XPdfFontOptions.UnicodeDefault;

    /// <summary>In ems, by code point; 0 until measured. Layout asks for each many times.</summary>
    private readonly double[] commonWidths = new double[0x2300];
    private readonly Dictionary<double, XFont> sizes = [];
    private readonly XGlyphTypeface glyphs;
    private readonly XGraphics ruler;
    private readonly double scale;

    private Typeface(byte[] file, double scale = 1)
    {
        this.scale = scale;

        // PDFsharp cannot read a collection, and would embed megabytes of a font with PostScript outlines.
        Bytes = file is [0, 1, 0, 0, ..] ? file : throw new InvalidDataException("This is not a TrueType font.");
        lock (Library)
        {
            glyphs = new XGlyphTypeface(XFontSource.GetOrCreateFrom(file));
            ruler = XGraphics.CreateMeasureContext(new XSize(1, 1), XGraphicsUnit.Point, XPageDirection.Downwards);
            _ = Font(1);
        }
    }

    public static Typeface Regular { get; } = new(BuiltInFonts.Inter("Regular"), InterScale);

    public static Typeface Bold { get; } = new(BuiltInFonts.Inter("SemiBold"), InterScale);

    public byte[] Bytes { get; }

    /// <summary>Null if the file is missing or is not a font that can be embedded.</summary>
    public static Typeface? FromFile(string path)
    {
        try
        {
            return File.Exists(path) ? Files.GetOrAdd(path, _ => new Typeface(File.ReadAllBytes(path))) : null;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // PDFsharp has no exception of its own for a file that it cannot parse.
            return null;
        }
    }

    public XFont Font(double size)
    {
        lock (Library)
        {
            return sizes.TryGetValue(size, out var font) ? font : sizes[size] = new(glyphs, size * scale, Embedded);
        }
    }

    public bool CanDraw(string text)
    {
        foreach (var rune in text.EnumerateRunes())
        {
            if (double.IsNaN(Width(rune.Value)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The room to leave for a text, in ems. It is generous if another font will have to draw some of it.
    /// </summary>
    public double Room(string text)
    {
        var (own, foreign) = (0.0, 0.0);
        foreach (var rune in text.EnumerateRunes())
        {
            var width = rune.IsAscii || !TakesNoRoom(rune) ? Width(rune.Value) : 0;
            (own, foreign) = !double.IsNaN(width) ? (own + width, foreign)
                : (own, foreign + (IsWide(rune.Value) ? 1 : 0.7));
        }

        return foreign == 0 ? own : (own * 1.15) + foreign;
    }

    private static bool TakesNoRoom(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.Format or UnicodeCategory.NonSpacingMark;

    private static bool IsWide(int codePoint) => codePoint is >= 0x1100 and not (>= 0x1E00 and < 0x2000);

    /// <summary>NaN if the font lacks the character.</summary>
    private double Width(int codePoint) => codePoint >= commonWidths.Length ? Measure(codePoint)
        : commonWidths[codePoint] is not 0 and var known ? known
        : commonWidths[codePoint] = Measure(codePoint);

    private double Measure(int codePoint)
    {
        lock (Library)
        {
            return GlyphHelper.GlyphIndexFromCodePoint(codePoint, Font(1)) == 0
                ? double.NaN
                : ruler.MeasureString(char.ConvertFromUtf32(codePoint), Font(1)).Width;
        }
    }
}
