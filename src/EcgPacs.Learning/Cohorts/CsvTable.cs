using System.Text;
using System.Text.Unicode;
using CsvHelper;
using static System.FormattableString;

namespace EcgPacs.Learning;

internal sealed record CsvRow(int Line, string[] Cells);

/// <summary>
/// The header and the rows of a CSV file, whatever its encoding and separator, and whatever stands above it.
/// </summary>
internal sealed record CsvTable(
    IReadOnlyList<string> Columns, IReadOnlyList<CsvRow> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>With its position, the name of a column that has values and no heading.</summary>
    public const string Unnamed = "unnamed";

    private const int MaxColumns = 10_000;
    private const int MaxRows = 100_000;
    private const int MaxRowsAboveHeader = 20;
    private const int RowsThatShowTheSeparator = 100;

    /// <summary>The comma is last, since it also splits decimal numbers.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    public static CsvTable Parse(byte[] bytes)
    {
        var warnings = new List<string>();
        var text = Decode(bytes, warnings);
        var separator = Separators.MaxBy(separator => ShareOfEvenRows(text, separator));
        var all = Split(text, separator, RefuseOpenQuote).Take(MaxRowsAboveHeader + MaxRows + 1).ToList();
        var header = all.Take(MaxRowsAboveHeader + 1).MaxBy(CountOfNames)
            ?? throw new InvalidDataException("it is empty.");
        var rows = all.SkipWhile(row => row.Line <= header.Line).ToList();
        if (header.Cells.Length > MaxColumns || rows.Count > MaxRows)
        {
            throw new InvalidDataException(Invariant($"it has more than {MaxRows} rows or {MaxColumns} columns."));
        }

        if (header != all[0])
        {
            warnings.Add(
                Invariant($"The header was found on line {header.Line}. The lines above it were passed over."));
        }

        if (rows is [.., var last] && IsTotal(last))
        {
            rows.RemoveAt(rows.Count - 1);
            warnings.Add(Invariant($"Line {last.Line} holds totals, and was passed over."));
        }

        return Arrange(header, rows, warnings);
    }

    /// <summary>Without the blanks around it, or the apostrophe that keeps a spreadsheet from running it.</summary>
    public static string Tidy(string cell)
    {
        var text = cell.Trim().Trim('\0');
        text = text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : text;
        return Ascii.IsValid(text) || text.Contains('\uFFFE') ? text : text.Normalize();
    }

    private static string Decode(byte[] bytes, List<string> warnings)
    {
        var isUtf16 = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InvalidDataException("it is a workbook. Save the sheet as CSV.");
        }

        if (!isUtf16 && bytes.AsSpan().Count((byte)0) > bytes.Length / 4)
        {
            throw new InvalidDataException("it is not text. Save it as CSV in UTF-8.");
        }

        var encoding = Encoding.UTF8;
        if (!isUtf16 && !Utf8.IsValid(bytes))
        {
            encoding = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            warnings.Add("The file is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.");
        }

        using var reader = new StreamReader(new MemoryStream(bytes), encoding, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static double ShareOfEvenRows(string text, char separator)
    {
        var widths = Split(text, separator, _ => { }).Take(RowsThatShowTheSeparator)
            .Select(row => row.Cells.Length).ToList();
        return widths.Where(width => width > 1).CountBy(width => width)
            .Select(width => (double)width.Value / widths.Count).DefaultIfEmpty().Max();
    }

    private static IEnumerable<CsvRow> Split(string text, char separator, Action<CsvMalformedRecord> onMalformed)
    {
        using var reader = CsvReader.FromText(text, new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            OnMalformedRecord = onMalformed,
        });
        while (reader.Read())
        {
            var cells = Array.ConvertAll(reader.Current.ToArray(), Tidy);
            if (Array.Exists(cells, cell => cell.Length > 0))
            {
                yield return new CsvRow((int)reader.LineNumber, cells);
            }
        }
    }

    /// <summary>An open quote would swallow the rows after it without a word.</summary>
    private static void RefuseOpenQuote(CsvMalformedRecord record)
    {
        if (record.Reason is CsvMalformedReason.UnterminatedQuote or CsvMalformedReason.TextAfterClosingQuote)
        {
            throw new InvalidDataException(
                Invariant($"line {record.LineNumber} opens a quote that does not end with its cell."));
        }
    }

    /// <summary>The header has more different names than a title, a row of units or a row of values.</summary>
    private static int CountOfNames(CsvRow row) =>
        row.Cells.Where(cell => !CellValues.IsValue(cell)).Distinct().Count();

    private static bool IsTotal(CsvRow row) => row.Cells.First(cell => cell.Length > 0).TrimEnd(':').ToUpperInvariant()
        is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "MEAN" or "AVERAGE";

    private static CsvTable Arrange(CsvRow header, List<CsvRow> rows, List<string> warnings)
    {
        if (rows.Count == 0)
        {
            throw new InvalidDataException("it has no rows under its header.");
        }

        var named = Array.FindLastIndex(header.Cells, name => name.Length > 0) + 1;
        bool IsUneven(CsvRow row) =>
            row.Cells.Length < named || row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0);
        if (rows.Find(IsUneven) is { } uneven)
        {
            throw new InvalidDataException(
                Invariant($"line {uneven.Line} has {uneven.Cells.Length} cells, ")
                + Invariant($"and the header on line {header.Line} has {named}."));
        }

        static string Cell(CsvRow row, int index) => index < row.Cells.Length ? row.Cells[index] : "";
        var used = Enumerable.Range(0, header.Cells.Length)
            .Where(index => header.Cells[index].Length > 0 || rows.Exists(row => Cell(row, index).Length > 0))
            .ToArray();
        return new CsvTable(
            [.. used.Select(
                index => header.Cells[index] is { Length: > 0 } name ? name : Invariant($"{Unnamed} {index + 1}"))],
            [.. rows.Select(row => row with { Cells = Array.ConvertAll(used, index => Cell(row, index)) })],
            warnings);
    }
}
