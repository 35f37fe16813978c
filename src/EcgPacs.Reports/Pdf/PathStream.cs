using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>
/// The lines and fills of a page as PDF operators (ISO 32000-1, 8.5), in whole tenths of a point. A report has
/// 50,000 points, and PDFsharp's own drawing calls take several times as long for them.
/// </summary>
internal sealed class PathStream
{
    private const double UnitsPerPoint = 10;

    private readonly ArrayBufferWriter<byte> bytes = new(1 << 16);

    /// <summary>Turns the y axis downwards, and makes the ends and corners of lines round.</summary>
    public PathStream(double pageHeight) => Write(Invariant($"q 0.1 0 0 -0.1 0 {pageHeight:0.##} cm 1 J 1 j\n"));

    public void Add(Strokes strokes, Point origin)
    {
        if (!strokes.Lines.Any(line => line.Length > 0))
        {
            return;
        }

        var dashes =
            string.Join(' ', (strokes.Pen.Dashes ?? []).Select(length => Invariant($"{length * UnitsPerPoint:0}")));
        Write(Invariant(
            $"{Components(strokes.Pen.Colour)} RG {strokes.Pen.Width * UnitsPerPoint:0.#} w [{dashes}] 0 d\n"));
        foreach (var line in strokes.Lines)
        {
            Write(line.Length == 1 ? [line[0], line[0]] : line, origin);
        }

        Write("S\n");
    }

    public void Add(Fill fill, Point origin)
    {
        if (fill.Outline.Length > 2)
        {
            Write($"{Components(fill.Colour)} rg\n");
            Write(fill.Outline, origin);
            Write("f\n");
        }
    }

    public byte[] ToBytes() => [.. bytes.WrittenSpan, .. "Q\n"u8];

    private static string Components(Colour colour) =>
        Invariant($"{colour.RedPart / 255.0:0.###} {colour.GreenPart / 255.0:0.###} {colour.BluePart / 255.0:0.###}");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(Point[] points, Point origin)
    {
        for (var i = 0; i < points.Length; i++)
        {
            Write(origin.X + points[i].X);
            Write(origin.Y + points[i].Y);
            bytes.Write(i == 0 ? "m\n"u8 : "l\n"u8);
        }
    }

    private void Write(double length)
    {
        var room = bytes.GetSpan(16);
        Utf8Formatter.TryFormat((int)Math.Round(length * UnitsPerPoint), room, out var written);
        room[written] = (byte)' ';
        bytes.Advance(written + 1);
    }

    private void Write(string operators) => Encoding.ASCII.GetBytes(operators, bytes);
}
