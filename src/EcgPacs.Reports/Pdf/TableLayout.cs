using System.Text.RegularExpressions;
using EcgPacs.Sdk;
using static EcgPacs.Reports.Quantities;

namespace EcgPacs.Reports;

/// <summary>Sizes the columns of a table to their texts, with numbers flush right.</summary>
internal sealed partial class TableLayout
{
    private const double Padding = 1.4;
    private const double MaxSpread = 70;
    private const double LabelWidth = 90;

    // With these, the head and any one row fit on a page.
    private const int MaxHeadLines = 8;
    private const int MaxCellLines = 45;
    private const int MaxCompactLines = 5;

    private static readonly Pen RowRule = new(Colour.Hairline, 0.4);
    private static readonly double[] Sizes = [8, 7, 6];
    private static readonly double[] CompactSizes = [7.5, 7.25, 7, 6.75, 6.5, 6];

    private readonly Table table;
    private readonly TextStyle body;
    private readonly TextStyle head;
    private readonly bool[] isNumeric;
    private readonly double[] widths;

    /// <summary>Text that follows a number flush right needs some air.</summary>
    private readonly double[] indents;
    private readonly double tableWidth;
    private readonly double width;
    private readonly double gutter;
    private readonly int maxCellLines;

    public TableLayout(Table table, double width)
        : this(table, width, gutter: 8, Sizes, MaxCellLines)
    {
    }

    private TableLayout(Table table, double width, double gutter, double[] sizes, int maxCellLines)
    {
        this.table = table;
        this.width = width;
        this.gutter = gutter;
        this.maxCellLines = maxCellLines;
        var columns = Enumerable.Range(0, table.Columns.Count).ToList();
        var room = width - (gutter * (columns.Count - 1));
        isNumeric = [.. columns.Select(column => HasHead && column > 0 && IsMostlyNumbers(Cells(column)))];

        // Widths for type of size 1: with no cell broken, and with only sentences and headings broken.
        var unit = TextStyle.Strong with { Size = 1 };
        var wanted = columns.Select(column =>
            Cells(column).Append(table.Columns[column]).Max(text => unit.Width(WithMinusSigns(text)))).ToList();
        var least = columns.Select(column => Cells(column)
            .SelectMany(cell => cell.Length > 24 ? cell.Split(' ') : [WithMinusSigns(cell)])
            .Concat(table.Columns[column].Split(' '))
            .Max(word => Math.Clamp(unit.Width(word), 1, 20))).ToList();
        var size = sizes.FirstOrDefault(size => least.Sum() * size <= room, sizes[^1]);
        (body, head) =
            (TextStyle.Body with { Size = size }, TextStyle.Small with { Size = size - 0.75, IsBold = true });
        widths = Share(
            room, [.. least.Select(one => one * size)], [.. wanted.Zip(least, Math.Max).Select(one => one * size)]);
        if (!HasHead && columns.Count == 2)
        {
            widths = [LabelWidth, room - LabelWidth];
        }

        tableWidth = widths.Sum() + (gutter * (columns.Count - 1));
        indents = [.. columns.Select(column => column > 0 && isNumeric[column - 1] && !isNumeric[column]
            ? Math.Clamp(widths[column] - (wanted[column] * size), 0, 16)
            : 0)];
    }

    /// <summary>Two columns with no headings are a list of labels and their values.</summary>
    private bool HasHead => table.Columns.Any(column => column != "");

    /// <summary>Tighter, and with long cells cut.</summary>
    public static TableLayout Compact(Table table, double width) =>
        new(table, width, gutter: 4, CompactSizes, MaxCompactLines);

    /// <summary>The head, all rows and the start of the note in one picture.</summary>
    public Picture Whole(Func<IReadOnlyList<string>, bool> isBold)
    {
        var picture = Head();
        foreach (var cells in table.Rows)
        {
            picture.Append(Row(cells, body with { IsBold = isBold(cells) }, RowRule, alignsBottom: false));
        }

        if (!string.IsNullOrEmpty(table.Note))
        {
            picture.Paragraph(table.Note, 0, picture.Height + 2, width, TextStyle.Small, maxLines: MaxCompactLines);
        }

        return picture;
    }

    public Picture Head()
    {
        var picture = new Picture(width);
        picture.Paragraph(table.Title, 0, 0, width, TextStyle.Strong);
        if (HasHead)
        {
            picture.Append(Row(table.Columns, head, new Pen(Colour.Muted.Tint(0.7), 0.5), alignsBottom: true), gap: 1);
        }

        return picture;
    }

    public Picture Row(IReadOnlyList<string> cells) => Row(cells, body, RowRule, alignsBottom: false);

    private static bool IsMostlyNumbers(IEnumerable<string> cells) =>
        cells.Count(Numeric().IsMatch) * 2 > cells.Count();

    private static double[] Share(double room, double[] least, double[] wanted)
    {
        var (needed, wished) = (least.Sum(), wanted.Sum());
        return wished <= room ? [.. wanted.Select(one => one + Math.Min(MaxSpread, (room - wished) / wanted.Length))]
            : needed >= room ? [.. least.Select(one => one * room / needed)]
            : [.. least.Zip(wanted, (low, high) => low + ((high - low) * (room - needed) / (wished - needed)))];
    }

    private IEnumerable<string> Cells(int column) => table.Rows.Select(row => row[column]).Where(cell => cell != "");

    private Picture Row(IReadOnlyList<string> cells, TextStyle style, Pen rule, bool alignsBottom)
    {
        var row = new Picture(width, style.LineHeight + Padding);
        var lines = cells.Select(
            (cell, column) => alignsBottom ? style.Wrap(cell, widths[column], MaxHeadLines).Count : 0).ToList();
        var x = 0.0;
        foreach (var (column, cell) in cells.Index())
        {
            var (text, align) = isNumeric[column] ? (WithMinusSigns(cell), Align.Right) : (cell, Align.Left);
            row.Paragraph(
                text, x + indents[column], Padding + ((lines.Max() - lines[column]) * style.LineHeight),
                widths[column] - indents[column],
                column == 0 && !HasHead ? style with { Colour = Colour.Muted } : style,
                align, alignsBottom ? MaxHeadLines : maxCellLines);
            x += widths[column] + gutter;
        }

        row.Height += Padding;
        row.Line(0, row.Height, tableWidth, row.Height, rule);
        return row;
    }

    /// <summary>A time such as "2:10 of stage 3" is text.</summary>
    [GeneratedRegex(@"^[-−+<>≤≥±~(\s]*[0-9](?!.* of ).{0,22}$")]
    private static partial Regex Numeric();
}
