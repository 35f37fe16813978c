using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Names the columns of a table from the lines above its samples.</summary>
/// <param name="width">How many cells most rows of samples fill.</param>
internal sealed partial class TableHeadings(char delimiter, int width, IReadOnlyList<string[]> samples)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly Dictionary<int, bool> risesByColumn = [];

    /// <summary>A first cell such as "Range=", which says what its row holds and heads no column.</summary>
    public static bool IsLabel(string cell) => cell is [_, .., '=' or ':'];

    /// <summary>The columns, and the line of their headings; null if there is none.</summary>
    /// <returns>Also why the headings cannot be trusted, if so.</returns>
    public (List<TableColumn> Columns, int? Line, string? Problem) Read(IReadOnlyList<string> lines)
    {
        var block = new HeaderBlock(lines);
        var listLines = block.CountedLines();
        var rows = lines.Select((text, index) => listLines.Contains(index) ? [] : Aligned(text)).ToList();

        // The headings are the row with the most known names, and of equals the lowest.
        var line = Enumerable.Range(0, rows.Count)
            .Where(index => rows[index].Length >= width && TableLayout.Width(rows[index]) > 0)
            .Where(index => !IsUnits(rows[index]))
            .Select(index => (int?)index)
            .MaxBy(index => (Score(rows[index!.Value]), index));
        var names = line is { } found ? Completed(rows, found) : [];
        var units = UnitsIn(rows, lines, line);
        var columns = Enumerable.Range(0, Math.Max(width, TableLayout.Width(names)))
            .Select(index => Column(index, names.ElementAtOrDefault(index) ?? "", units.ElementAtOrDefault(index)))
            .ToList();
        return Listed(columns, block) is { } listed
            ? (listed, line, null)
            : (columns, line, Surplus(columns, names.Length));
    }

    private static (int Leads, int Known) Score(string[] cells)
    {
        var columns = Array.ConvertAll(cells, cell => TableColumn.Of(0, cell));
        return (columns.Count(column => column.NamesALead), columns.Count(column => column.IsKnown));
    }

    /// <summary>"mV" of "(mV)", and of a range such as "2.000 mV". A time keeps its number.</summary>
    private static string UnitIn(string cell)
    {
        var text = cell.Trim('(', ')', '[', ']');
        return TimeUnit.Seconds(text) is null ? LeadingNumber().Replace(text, "") : text;
    }

    private static bool IsUnits(string[] cells) =>
        cells.Any(cell => VoltageUnit.Parse(UnitIn(cell)) is not null) && Score(cells).Leads == 0
        && !cells.Any(LeadNames.IsEcg);

    /// <summary>A heading that spans two rows leaves some cells of the better row empty.</summary>
    private string[] Completed(List<string[]> rows, int line)
    {
        var neighbours = new[] { line - 1, line + 1 }.Select(rows.ElementAtOrDefault).OfType<string[]>()
            .Where(cells => cells.Length >= width && !IsUnits(cells))
            .ToList();
        return
        [
            .. rows[line].Select((cell, index) => cell.Length > 0
                ? cell
                : neighbours.Select(cells => cells.ElementAtOrDefault(index) ?? "")
                    .FirstOrDefault(other => Column(index, other, null).IsKnown, "")),
        ];
    }

    /// <summary>A row that says it holds units, or else the first that does, or else that below the headings.</summary>
    private string[] UnitsIn(List<string[]> rows, IReadOnlyList<string> lines, int? headingLine)
    {
        var found = Enumerable.Range(0, rows.Count)
            .Where(index => rows[index].Length >= width && IsUnits(rows[index]))
            .Where(index => index > headingLine || UnitsLabel().IsMatch(lines[index]) || index == headingLine - 1
                || (headingLine is null && index == rows.Count - 1))
            .OrderByDescending(index => UnitsLabel().IsMatch(lines[index]))
            .Select(index => rows[index])
            .FirstOrDefault();
        var below = rows.ElementAtOrDefault(headingLine + 1 ?? -1);
        var isPlain = below?.Length >= width && width > 1 && !below.Any(LeadNames.IsEcg)
            && !lines[headingLine!.Value + 1].Contains('=', StringComparison.Ordinal);
        return Array.ConvertAll(found ?? (isPlain ? below! : []), UnitIn);
    }

    /// <summary>The columns as a list in the header block names them, if the headings name no lead.</summary>
    private List<TableColumn>? Listed(List<TableColumn> columns, HeaderBlock block)
    {
        var counters = columns.Take(width)
            .TakeWhile(column => TimeColumn.IsTime(column) || TimeColumn.IsRowNumber(column) || column.Rises).Count();
        var list = block.ChannelLists()
            .Where(names => names.Count == width || names.Count == width - counters)
            .OrderByDescending(names => Score([.. names.Select(name => name.Heading)]))
            .FirstOrDefault(names => names.Exists(name => name.Heading.Any(char.IsLetter)));
        if (list is null || columns.Exists(column => column.NamesALead))
        {
            return null;
        }

        var first = width - list.Count;
        return
        [
            .. columns.Take(first),
            .. list.Select((name, index) =>
                Column(first + index, name.Heading, name.Unit is [_, ..] ? name.Unit : columns[first + index].Unit)),
        ];
    }

    /// <summary>With more headings than columns, only a known first heading shows where they start.</summary>
    private string? Surplus(List<TableColumn> columns, int headingCells)
    {
        var first = columns[0];
        var isCounter = TimeColumn.IsTime(first) || TimeColumn.IsRowNumber(first);
        var isAnchored = isCounter ? first.Rises : first.NamesALead;
        var surplus = columns.Skip(width).ToList();
        var isOnlyEmpty = headingCells <= samples.Max(cells => cells.Length) && !surplus.Exists(one => one.NamesALead);
        return isAnchored || isOnlyEmpty
            || surplus.TrueForAll(column => Notes().IsMatch(column.Name))
            || !columns.Exists(column => column.IsKnown)
                ? null
                : Invariant($"The table has {columns.Count} headings over {width} columns, so it is unclear which ")
                    + "belongs to which. Give each column one heading.";
    }

    /// <summary>The cells of a line, moved to stand over their columns.</summary>
    private string[] Aligned(string line)
    {
        var cells = WithoutCommentMark(TableLayout.Cells(line, delimiter));
        cells = delimiter == ' ' ? Rejoined(line, cells) : cells;
        if (TableLayout.Width(cells) > 1 && LabelAndValue().Match(cells[0]) is { Success: true } both)
        {
            cells = [both.Groups["label"].Value, both.Groups["value"].Value, .. cells[1..]];
        }

        var filled = TableLayout.Width(cells);
        if (filled == 1 && KeyAndValue().IsMatch(cells[0]))
        {
            return [];
        }

        if (filled > 1 && (IsLabel(cells[0]) || LabelWord().IsMatch(cells[0])))
        {
            // If the rows start with their time, the label stands over that.
            return filled > width ? cells[1..] : Rises(0) ? ["time", .. cells[1..]] : [];
        }

        // No lead is left without its column, so then the first heading is a label of some other wording.
        if (filled == width + 1 && samples.All(row => row.Length < cells.Length)
            && !Column(0, cells[0], null).IsKnown && !Rises(0)
            && (TableColumn.Of(0, cells[width]).NamesALead || IsUnits(cells[width..])))
        {
            return cells[1..];
        }

        // R gives its row numbers no heading.
        return cells.Length == width - 1 && Rises(0) && Score(cells).Known == cells.Length ? ["", .. cells] : cells;
    }

    /// <summary>Where blanks part the columns, a heading such as "Lead II (mV)" has been cut up.</summary>
    private string[] Rejoined(string line, string[] words)
    {
        if (Array.FindIndex(words, IsLabel) is > 0 and var label)
        {
            return words[label..];
        }

        var text = string.Join('\n', words);
        var withUnits = BreakBeforeUnit().Replace(text, " ");
        string[][] readings =
        [
            words,
            WideGap().Split(line.TrimStart('#').Trim()),
            withUnits.Split('\n'),
            BreakAfterPrefix().Replace(withUnits, " ").Split('\n'),
        ];
        return readings.Where(cells => cells.Length == width).MaxBy(Score) ?? words;
    }

    /// <summary>NumPy writes the headings as a comment.</summary>
    private string[] WithoutCommentMark(string[] cells) => cells switch
    {
        ["#", .. var rest] when delimiter == ' ' => rest,
        [['#', _, ..] first, .. var rest] => [first[1..].Trim(), .. rest],
        _ => cells,
    };

    private TableColumn Column(int index, string heading, string? unit) =>
        TableColumn.Of(index, heading, unit) with { Rises = Rises(index) };

    private bool Rises(int column)
    {
        if (!risesByColumn.TryGetValue(column, out var rises))
        {
            var values = samples.Select(row => row.ElementAtOrDefault(column) ?? "")
                .Where(cell => cell.Length > 0)
                .Select(cell => TimeColumn.ClockSeconds(cell) ?? Plausible.Number(cell))
                .ToList();
            rises = values.Count > 1 && values.Zip(values.Skip(1)).All(pair => pair.Second > pair.First);
            risesByColumn[column] = rises;
        }

        return rises;
    }

    [GeneratedRegex(@"^[-+\u00B1]?[0-9][0-9.,]*\s*")]
    private static partial Regex LeadingNumber();

    [GeneratedRegex(@"^\W*unit", AnyCase)]
    private static partial Regex UnitsLabel();

    [GeneratedRegex(@"^(?<label>[A-Za-z _]+[:=]+)\s*(?<value>[^\s:=].*)$")]
    private static partial Regex LabelAndValue();

    [GeneratedRegex(@"[:=,;\t]")]
    private static partial Regex KeyAndValue();

    [GeneratedRegex("^((lead|channel|unit)s?|(lead|channel|signal|unit)?[ _]?(name|title|label)s?)$", AnyCase)]
    private static partial Regex LabelWord();

    [GeneratedRegex("comment|note|remark|event|mark|annot", AnyCase)]
    private static partial Regex Notes();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"(?<=[^)\]])\n(?=[(\[]|in\n|([nu\u00B5m]?V|m?s|m?sec)(\n|$))", AnyCase)]
    private static partial Regex BreakBeforeUnit();

    [GeneratedRegex(@"(?<=\b(lead|ecg|ekg|ableitung|elapsed|channel|chan|ch))\n|\n(?=#|n[or]\b)", AnyCase)]
    private static partial Regex BreakAfterPrefix();
}
