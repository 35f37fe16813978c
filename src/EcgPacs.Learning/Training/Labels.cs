using System.Globalization;
using static System.FormattableString;

namespace EcgPacs.Learning;

/// <summary>The rows of a cohort whose outcome is known.</summary>
/// <param name="Rows">Their places in the cohort.</param>
/// <param name="Patients">For each, a number that the rows of one patient share.</param>
internal sealed record Labels(int[] Rows, bool[] IsPositive, int[] Patients)
{
    public const int LeastPatientsInClass = 10;

    public static Labels Read(Cohort cohort, TrainingOptions options, List<string> notes)
    {
        var rows = Enumerable.Range(0, cohort.Count)
            .Where(row => !cohort.IsMissing(row, options.Label)).ToArray();
        notes.AddList(
            "Left out for lack of a label",
            Enumerable.Range(0, cohort.Count).Except(rows).Select(row => Invariant($"line {cohort.LineOf(row)}")));

        var labels = new Labels(
            rows,
            options.PositiveLabels.Count > 0
                ? AsNamed(cohort, rows, options, notes)
                : AsYesOrNo(cohort, rows, options.Label),
            NumberPatients(cohort, rows, options.PatientColumn));
        var (positives, negatives) = (labels.PatientsIn(true), labels.PatientsIn(false));
        return Math.Min(positives, negatives) >= LeastPatientsInClass ? labels : throw cohort.Fault(
            Invariant($"{Wording.Quote(options.Label)} has {positives} positive and {negatives} negative patients. ")
            + Invariant($"That is too few: each class needs at least {LeastPatientsInClass}."));
    }

    public int PatientsIn(bool isPositive) =>
        Patients.Where((_, row) => IsPositive[row] == isPositive).Distinct().Count();

    private static bool[] AsYesOrNo(Cohort cohort, int[] rows, string label) => Array.ConvertAll(rows, row =>
    {
        var text = cohort.Text(row, label);
        return (CellValues.Word(text) ?? AsNumber(text)) switch
        {
            1 => true,
            0 => false,
            _ => throw cohort.Fault(
                Invariant($"line {cohort.LineOf(row)}: the label {Wording.Quote(text)} is not 1, 0, yes or no. ")
                + $"{Wording.Quote(label)} holds {Wording.List(Distinct(cohort, rows, label))}. "
                + "Name the values that mean the outcome with --positive."),
        };
    });

    private static bool[] AsNamed(Cohort cohort, int[] rows, TrainingOptions options, List<string> notes)
    {
        bool IsPositive(string text) => options.PositiveLabels.Any(positive =>
            CsvTable.Tidy(positive).Equals(text, StringComparison.OrdinalIgnoreCase)
            || (AsNumber(positive) is { } number && number == AsNumber(text)));

        var values = Distinct(cohort, rows, options.Label).ToLookup(IsPositive);
        notes.AddList("Labels taken as positive", values[true]);
        notes.AddList("Labels taken as negative", values[false]);
        return Array.ConvertAll(rows, row => IsPositive(cohort.Text(row, options.Label)));
    }

    private static IEnumerable<string> Distinct(Cohort cohort, int[] rows, string column) =>
        rows.Select(row => cohort.Text(row, column)).Distinct(StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.Ordinal);

    private static double? AsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static int[] NumberPatients(Cohort cohort, int[] rows, string? column)
    {
        var firstRows = new Dictionary<string, int>();
        return Array.ConvertAll(rows, row =>
            column is null || cohort.Text(row, column) is var id && CellValues.IsMissing(id) ? row
            : firstRows.TryAdd(id, row) ? row
            : firstRows[id]);
    }
}
