using static System.FormattableString;

namespace EcgPacs.Learning;

/// <summary>The signs that a model is worse than it looks.</summary>
internal static class Cautions
{
    /// <summary>The usual rule of thumb for the patients of the smaller class.</summary>
    private const int PatientsPerFeature = 10;

    /// <summary>The gap between the classes, in the share of missing values, from which it tells the outcome.</summary>
    private const double TellingGapInMissing = 0.2;

    public static List<string> Of(Model model, Labels labels, IReadOnlyList<FeatureColumn> used, bool isFunction)
    {
        var cautions = new List<string>();
        if (model.Validation.AucLow <= 0.5)
        {
            cautions.Add(
                "The model was not shown to be better than chance: the interval of its AUC reaches 0.5 or less.");
        }

        var smallerClass = Math.Min(labels.PatientsIn(true), labels.PatientsIn(false));
        if (!isFunction && (smallerClass < PatientsPerFeature * used.Count || smallerClass < model.Training.Candidates))
        {
            cautions.Add(
                Invariant($"There are few patients for the number of features: {smallerClass} in the smaller class, ")
                + Invariant($"for {used.Count} of {model.Training.Candidates} candidates. ")
                + "Another cohort may give a very different model.");
        }

        cautions.AddList(
            "Parts the classes without one error, so check that it was known before the outcome",
            used.Where(column => PartsTheClasses(column, labels)).Select(column => column.Feature.Formula));
        cautions.AddList(
            "Missing far more often in one class, which can flatter the validation",
            used.Where(column => GapInMissing(column, labels) > TellingGapInMissing)
                .Select(column => column.Feature.Column).Distinct());
        cautions.AddList(
            "Rises with every row, so leave it out with --ignore if it is a serial number or a date",
            used.Where(column => column.Raw.Zip(column.Raw.Skip(1)).All(pair => pair.First < pair.Second))
                .Select(column => column.Feature.Column).Distinct());
        return cautions;
    }

    /// <summary>A model that has seen one of a patient's studies knows too much about the others.</summary>
    public static IEnumerable<string> OfRepeatedPatients(Cohort cohort, Labels labels, string? site) => cohort.Columns
        .Where(column => Candidates.IsIdentifier(column) && column != cohort.FindColumn(site ?? ""))
        .Where(column => labels.Rows.Select(row => cohort.Text(row, column)).Where(id => !CellValues.IsMissing(id))
            .CountBy(id => id).Any(count => count.Value > 1))
        .Take(1)
        .Select(column => $"Some rows share a value of {Wording.Quote(column)}. If they are one patient's, "
            + "name that column with --patient, or the validation is flattered.");

    private static bool PartsTheClasses(FeatureColumn column, Labels labels)
    {
        var known = Enumerable.Range(0, column.Values.Length).Where(row => !double.IsNaN(column.Values[row])).ToArray();
        var values = Array.ConvertAll(known, row => column.Values[row]);
        return Roc.Area(values, Array.ConvertAll(known, row => labels.IsPositive[row])) is 0 or 1;
    }

    private static double GapInMissing(FeatureColumn column, Labels labels) =>
        Math.Abs(ShareMissing(column, labels, true) - ShareMissing(column, labels, false));

    private static double ShareMissing(FeatureColumn column, Labels labels, bool isPositive) =>
        column.Values.Where((_, row) => labels.IsPositive[row] == isPositive)
            .Average(value => double.IsNaN(value) ? 1.0 : 0);
}
