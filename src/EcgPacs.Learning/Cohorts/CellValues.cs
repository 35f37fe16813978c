using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace EcgPacs.Learning;

/// <summary>
/// What the cells of one table mean. Whether 1,234 is about one depends on the table's other numbers.
/// </summary>
internal sealed partial class CellValues
{
    private static readonly FrozenSet<string> MissingMarks = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "", "?", ".", "-", "--", "–", "—", "na", "n/a", "n.a.", "<na>", "nan", "null", "unknown", "missing",
        "#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!");

    private static readonly FrozenSet<string> WordsForOne = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "yes", "y", "true", "t", "positive", "pos", "present", "ja", "wahr", "oui", "sí", "male", "m");

    private static readonly FrozenSet<string> WordsForZero = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "no", "n", "false", "f", "negative", "neg", "absent", "nein", "falsch", "non", "female");

    private readonly bool hasDecimalCommas;
    private readonly bool hasDecimalPoints;

    public CellValues(IEnumerable<string> cells)
    {
        foreach (var cell in cells)
        {
            hasDecimalCommas = hasDecimalCommas || ShowsDecimalMark(cell, ',');
            hasDecimalPoints = hasDecimalPoints || ShowsDecimalMark(cell, '.');
        }
    }

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    /// <summary>Whether a cell could be a value in any table, and so is unlikely to name a column.</summary>
    public static bool IsValue(string cell) => IsMissing(cell) || Word(cell) is not null || Parse(cell) is not null;

    /// <summary>Whether a cell is meant as a number, though it may be spelt in a way that is refused.</summary>
    public static bool LooksNumeric(string cell) => IsValue(cell) || DressedNumber().IsMatch(cell);

    /// <summary>Null if the cell is no number, or could be either of two.</summary>
    public double? Number(string cell) => Parse(cell) is { } number ? (IsAmbiguous(cell) ? null : number) : Word(cell);

    public string WithDecimalPoint(string cell) =>
        cell.AsSpan().ContainsAny(',', '−') && Number(cell) is not null ? Respelt(cell) : cell;

    public static double? Word(string cell) => WordsForOne.Contains(cell) ? 1 : WordsForZero.Contains(cell) ? 0 : null;

    private static string Respelt(string cell) => cell.Replace(',', '.').Replace('−', '-');

    /// <summary>The limit keeps sums of squares finite.</summary>
    private static double? Parse(string cell) =>
        double.TryParse(Respelt(cell), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && Math.Abs(number) < 1e100 ? number : null;

    private static bool ShowsDecimalMark(string cell, char mark) =>
        cell.Contains(mark) && !MayBeThousands().IsMatch(cell) && Parse(cell) is not null;

    private bool IsAmbiguous(string cell)
    {
        var isCommaTable = hasDecimalCommas && !hasDecimalPoints;
        return cell.Contains(isCommaTable ? '.' : ',') && MayBeThousands().IsMatch(cell);
    }

    [GeneratedRegex(@"\A[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex MayBeThousands();

    [GeneratedRegex(@"\A[-+−(]?\d+([.,'\s]\d{3})*([.,]\d+)?\s?[-)%]?\z")]
    private static partial Regex DressedNumber();
}
