using System.Globalization;
using System.Text.RegularExpressions;

namespace EcgPacs.Formats;

/// <summary>Reads the cells of one table, with the decimal mark that the table shows itself to use.</summary>
internal sealed partial class TableNumbers
{
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = "," };

    private readonly IEnumerable<string> allCells;

    /// <summary>Null while every number so far, like "1,234", could be read either way.</summary>
    private char? decimalMark;

    /// <param name="allCells">Read only if a number needs a mark that the cells before it do not show.</param>
    public TableNumbers(IEnumerable<string> firstCells, char delimiter, IEnumerable<string> allCells)
    {
        this.allCells = allCells;
        decimalMark = FirstMarkIn(firstCells) ?? (delimiter == ',' ? '.' : null);
    }

    public static bool IsMissing(string cell) =>
        cell.ToUpperInvariant() is "" or "-" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL";

    public static bool LooksNumeric(string cell) => Plain().IsMatch(cell) || Grouped().IsMatch(cell);

    /// <summary>The finite number in a cell; null if there is none, or if it could be read in two ways.</summary>
    public double? Parse(string cell)
    {
        if (decimalMark is null && cell.AsSpan().ContainsAny('.', ','))
        {
            decimalMark = MarkShownBy(cell) ?? FirstMarkIn(allCells);
            if (decimalMark is null)
            {
                return null;
            }
        }

        cell = cell.Replace('\u2212', '-');
        return ParsePlain(cell) ?? ParsePlain(WithoutGrouping(cell));
    }

    private static char? FirstMarkIn(IEnumerable<string> cells) =>
        cells.Select(MarkShownBy).FirstOrDefault(mark => mark is not null);

    private static char? MarkShownBy(string cell) =>
        cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var index && LooksNumeric(cell) && !EitherWay().IsMatch(cell)
            ? cell[index]
            : null;

    private double? ParsePlain(string text) =>
        double.TryParse(
            text,
            NumberStyles.Float,
            decimalMark == ',' ? DecimalComma : NumberFormatInfo.InvariantInfo,
            out var number
        ) && double.IsFinite(number)
            ? number
            : null;

    private string WithoutGrouping(string text) =>
        Grouped().Match(text).Groups["separator"].Value is [var mark] separator && mark != decimalMark
            ? text.Replace(separator, "", StringComparison.Ordinal)
            : text;

    [GeneratedRegex(@"^[-+\u2212]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?$")]
    private static partial Regex Plain();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}(?<separator>[.,])[0-9]{3}(\k<separator>[0-9]{3})*$")]
    private static partial Regex EitherWay();

    [GeneratedRegex(
        @"^[-+\u2212]?[1-9][0-9]{0,2}(?<separator>[.,' \u00A0\u202F])[0-9]{3}(\k<separator>[0-9]{3})*"
            + @"((?!\k<separator>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
