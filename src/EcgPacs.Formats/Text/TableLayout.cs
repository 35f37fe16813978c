using System.Text.RegularExpressions;
using CsvHelper;

namespace EcgPacs.Formats;

/// <summary>A column of a table, with its heading split into name and unit.</summary>
internal sealed record TableColumn(int Index, string Name, string? Unit);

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
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly char[] Delimiters = ['\t', ';', '|', ',', ' '];

    private static readonly char[] Padding = [' ', '\t', '\u00A0', '\'', '"', '\u001A'];

    /// <summary>A rate that a line above the table states, such as "# Sampling rate: 500 Hz".</summary>
    public double? StatedRateHz => Preamble.Select(line => Plausible.Number(RateLine().Match(line).Groups["hz"].Value))
        .FirstOrDefault(rate => rate is not null);

    /// <summary>A unit that a line above the table states, such as "# Unit: mV".</summary>
    public string? StatedUnit => Preamble.Select(line => UnitLine().Match(line).Groups["unit"].Value)
        .FirstOrDefault(unit => VoltageUnit.Parse(unit) is not null);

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

    /// <summary>The right delimiter gives known headings, cells that are numbers, and then most columns.</summary>
    private static (int, double, int, int) Fit(TableLayout layout) => (
        layout.Columns.Count(IsKnown),

        // A cell such as "012" is what is left of "0,012" when it is cut at its decimal comma.
        layout.FirstRows.SelectMany(cells => cells).Where(cell => cell.Length > 0)
            .Average(cell => IsNumber(cell) && cell is not ['0', >= '0' and <= '9', ..] ? 1 : 0),
        layout.Columns.Count(column => column.Name.Length > 0),
        layout.Columns.Count);

    private static TableLayout? Try(string[] lines, char delimiter)
    {
        var rows = Array.ConvertAll(lines, line => Cells(line, delimiter));
        var samples = Array.FindAll(rows, IsSamples);
        if (samples.Length == 0)
        {
            return null;
        }

        // The width of most rows counts, since a stray delimiter must not make a column.
        var width = samples.CountBy(Width).MaxBy(rowsOfWidth => (rowsOfWidth.Value, rowsOfWidth.Key)).Key;
        var first = Array.IndexOf(rows, samples[0]);
        var above = rows[..first].Select(cells => WithoutCommentMark(cells, delimiter)).ToList();

        // The headings are the row with the most known names, and of equals the lowest.
        var (headingRow, names) = above.Index()
            .Where(row => row.Item.Length >= width && Width(row.Item) > 0)
            .DefaultIfEmpty((Index: first, Item: []))
            .MaxBy(row => (row.Item.Count(cell => IsKnown(Column(0, cell, null))), row.Index));
        var units = above.ElementAtOrDefault(headingRow + 1)?.Select(cell => cell.Trim('(', ')', '[', ']')).ToList();
        var columns = Enumerable.Range(0, Math.Max(width, Width(names))).Select(index =>
            Column(index, names.ElementAtOrDefault(index) ?? "", units?.ElementAtOrDefault(index)));

        // Below the headings, a row with any number is samples: a fault in it must be reported, not passed over.
        var start = Array.FindIndex(
            rows, Math.Min(headingRow + 1, first), cells => !IsBlankOrComment(cells) && Array.Exists(cells, IsNumber));
        return new TableLayout(delimiter, lines[..start], [.. columns], samples);
    }

    private static int Width(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static bool IsKnown(TableColumn column) => LeadNames.IsEcg(column.Name) || TimeColumn.IsTime(column);

    private static string[] Cells(string line, char delimiter) =>
        Rows(new StringReader(line), delimiter).FirstOrDefault().Cells ?? [];

    /// <summary>NumPy writes the headings as a comment.</summary>
    private static string[] WithoutCommentMark(string[] cells, char delimiter) => cells switch
    {
        ["#", .. var rest] when delimiter == ' ' => rest,
        [['#', _, ..] first, .. var rest] => [first[1..].Trim(), .. rest],
        _ => cells,
    };

    /// <summary>A row is samples if it is mostly numbers. A column of notes may stand beside them.</summary>
    private static bool IsSamples(string[] cells)
    {
        var numbers = cells.Count(IsNumber);
        return !IsBlankOrComment(cells) && numbers > cells.Count(cell => !TableNumbers.IsMissing(cell)) - numbers;
    }

    private static bool IsNumber(string cell) =>
        TableNumbers.LooksNumeric(cell) || TimeColumn.ClockSeconds(cell) is not null;

    private static TableColumn Column(int index, string heading, string? unitBelow) =>
        Heading().Match(LeadNames.Clean(heading)) is { Success: true } match && LeadNames.FromLabel(heading) is null
            ? new TableColumn(index, match.Groups["name"].Value, match.Groups["unit"].Value.Trim())
            : new TableColumn(index, heading, unitBelow?.Any(char.IsLetter) == true ? unitBelow : null);

    [GeneratedRegex(
        @"^(?<name>.*?)\s*([(\[\uFF08](?<unit>[^)\]\uFF09]*)[)\]\uFF09]"
            + @"|[\s_/]+(in\s+)?(?<unit>([nu\u00B5\u03BCm] ?)?V|[u\u00B5m]?s|m?sec|seconds|min))$",
        AnyCase)]
    private static partial Regex Heading();

    [GeneratedRegex(
        @"\b(sampl\w*[ _]?(rate|frequency)|fs)\W{1,4}(hz\W{1,4})?(?<hz>[0-9]+(\.[0-9]{1,2})?)\s*(hz|hertz|[,;\t""]*$)",
        AnyCase)]
    private static partial Regex RateLine();

    [GeneratedRegex(@"^\W*units?\W{1,4}(?<unit>\w+)\W*$", AnyCase)]
    private static partial Regex UnitLine();
}
