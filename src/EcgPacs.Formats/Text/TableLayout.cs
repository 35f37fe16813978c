using System.Text.RegularExpressions;
using CsvHelper;

namespace EcgPacs.Formats;

/// <summary>How a text file is laid out, as its first lines show.</summary>
/// <param name="Preamble">The lines above the first row of samples: titles, comments, headings and units.</param>
internal sealed partial record TableLayout(
    char Delimiter,
    IReadOnlyList<string> Preamble,
    IReadOnlyList<TableColumn> Columns,
    IReadOnlyList<string[]> FirstRows)
{
    private const int LinesToInspect = 300;
    private const int MaxLineBytes = 64 * 1024;

    private static readonly char[] Delimiters = ['\t', ';', '|', ',', ' '];

    private static readonly char[] Padding = [' ', '\t', '\u00A0', '\'', '"', '\u001A'];

    public HeaderBlock Block => new(Preamble);

    /// <summary>Why the headings cannot be matched to the columns; null if they can.</summary>
    public string? Problem { get; private init; }

    public bool NamesALead => Columns.Any(column => LeadNames.IsEcg(column.Name));

    public static TableLayout Detect(string path) => Find(path)
        ?? throw new InvalidDataException(
            $"{FormatDetector.WhyUnread(path)} A table has a short row of numbers for each moment, and a column "
                + "for each lead.");

    /// <summary>The rows of a text, each with its line number.</summary>
    public static IEnumerable<(long Line, string[] Cells)> Rows(TextReader reader, char delimiter)
    {
        var options = new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            AllowLineBreaksInQuotes = false,
            MaxRecordSize = MaxLineBytes,
            TrackLineNumbers = true,
        };
        using var csv = CsvReader.Create(reader, options);
        while (Next(csv))
        {
            var cells = Array.ConvertAll(csv.Current.ToArray(), cell => cell.Trim(Padding));
            yield return (csv.LineNumber, delimiter == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
        }
    }

    /// <summary>A spreadsheet's error, such as "#DIV/0!", is a faulty sample and no comment.</summary>
    public static bool IsBlankOrComment(string[] cells) =>
        cells is [['#', ..] and not ("#N/A" or ['#', >= 'A' and <= 'Z', .., '!' or '?']), ..]
        || Array.TrueForAll(cells, cell => cell.Length == 0);

    private static bool Next(CsvReader csv)
    {
        try
        {
            return csv.Read();
        }
        catch (CsvFormatException exception)
        {
            throw new InvalidDataException("A line of the table is longer than 64 KiB, or is malformed.", exception);
        }
    }

    /// <summary>The layout that fits best; null if the text has no rows of numbers.</summary>
    public static TableLayout? Find(string path)
    {
        var lines = TextFile.FirstLines(TextFile.ReadStart(path))?.Take(LinesToInspect)
            .TakeWhile(line => line.Length <= RecordingLimits.MaxChannels * 32).ToArray() ?? [];
        return Delimiters.Select(delimiter => Try(lines, delimiter)).OfType<TableLayout>()
            .MaxBy(Fit);
    }

    public static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    public static string[] Cells(string line, char delimiter) =>
        Rows(new StringReader(line), delimiter).FirstOrDefault().Cells ?? [];

    /// <summary>The right delimiter gives known headings, cells that are numbers, and then most columns.</summary>
    private static (int, int, double, int, int) Fit(TableLayout layout) => (
        layout.Columns.Count(column => column.NamesALead),
        layout.Columns.Count(column => column.IsKnown),

        // A cell such as "012" is what is left of "0,012" when it is cut at its decimal comma.
        layout.FirstRows.SelectMany(cells => cells).Where(cell => cell.Length > 0)
            .Average(cell => IsNumber(cell) && cell is not ['0', >= '0' and <= '9', ..] ? 1 : 0),
        layout.Columns.Count(column => column.Name.Length > 0),
        layout.Columns.Count);

    private static TableLayout? Try(string[] lines, char delimiter)
    {
        var rows = Array.ConvertAll(lines, line => Cells(line, delimiter));
        var sampleLines = Enumerable.Range(0, rows.Length).Where(line => IsSamples(rows[line])).ToList();
        if (sampleLines.Count == 0)
        {
            return null;
        }

        // The width of most rows counts, since a stray delimiter must not make a column.
        var width = sampleLines.CountBy(line => Width(rows[line])).MaxBy(count => (count.Value, count.Key)).Key;
        var first = FirstOfARun(rows, sampleLines);
        var samples = sampleLines.Where(line => line >= first).Select(line => rows[line]).ToList();
        var hasCounts = samples.Count > 1 && IsCounts(samples[0], samples[1], new HeaderBlock(lines[..first]));
        samples = hasCounts ? samples[1..] : samples;
        var (columns, headingLine, problem) = new TableHeadings(delimiter, width, samples).Read(lines[..first]);

        // Below the headings, a row with any number is samples: a fault in it must be reported, not passed over.
        var firstFull = sampleLines.Find(line => line == first || Width(rows[line]) == width);
        var start = Array.FindIndex(rows, headingLine + 1 ?? firstFull, cells =>
            !IsBlankOrComment(cells) && !IsLabelled(cells) && Array.Exists(cells, IsNumber));
        return new TableLayout(delimiter, lines[..(hasCounts ? first + 1 : start)], columns, samples)
        {
            Problem = problem,
        };
    }

    /// <summary>A header block may have a line or two of numbers, but no more in a row.</summary>
    private static int FirstOfARun(string[][] rows, List<int> sampleLines) => sampleLines.FirstOrDefault(
        line => rows.Skip(line).Where(cells => !IsBlankOrComment(cells)).Take(3).All(IsSamples), sampleLines[0]);

    /// <summary>Some programs put the number of samples below each heading, and nothing below that of time.</summary>
    private static bool IsCounts(string[] cells, string[] next, HeaderBlock block)
    {
        var filled = Array.FindAll(cells, cell => cell.Length > 0);
        var areCounts = Array.TrueForAll(filled, cell => cell.Length >= 3 && cell.All(char.IsAsciiDigit));
        var lacksTime = cells[0].Length == 0 && next[0].Length > 0;
        return block.CountedLines().Length > 0
            ? areCounts || lacksTime
            : areCounts && lacksTime && filled.Distinct().Count() == 1;
    }

    /// <summary>A row is samples if it is mostly numbers. A column of notes may stand beside them.</summary>
    private static bool IsSamples(string[] cells)
    {
        var numbers = cells.Count(IsNumber);
        return !IsBlankOrComment(cells) && !IsLabelled(cells)
            && numbers > cells.Count(cell => !TableNumbers.IsMissing(cell)) - numbers;
    }

    /// <summary>A line of the header block, such as "Gain: 1000 1000" or "Sampling rate,500".</summary>
    private static bool IsLabelled(string[] cells) => TableHeadings.IsLabel(cells[0])
        || (cells[0] is [var letter, ..] && char.IsLetter(letter) && SettingName().IsMatch(string.Join(' ', cells)));

    private static bool IsNumber(string cell) =>
        TableNumbers.LooksNumeric(cell) || TimeColumn.ClockSeconds(cell) is not null;

    [GeneratedRegex(
        @"^(sampl\w*[ _]?(rate|freq|interval|period)|rate|fs|interval|gain|range|resolution|offset|date|start)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SettingName();
}
