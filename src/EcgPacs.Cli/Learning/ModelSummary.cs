using EcgPacs.Learning;
using EcgPacs.Reports;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Cli.Learning;

/// <summary>A new model and its validation, for the terminal and as one page.</summary>
internal static class ModelSummary
{
    // What fits on the page. The model's file has the rest.
    private const int TermsOnPage = 12;
    private const int SitesOnPage = 3;
    private const int ParagraphLengthOnPage = 450;
    private const int NameLengthOnPage = 48;

    private static readonly string[] FigureHeadings =
        ["Validation", "AUC", "95 % interval", "Se", "Sp", "+P", "-P", "Exactness"];

    public static void Print(Model model)
    {
        Console.WriteLine(Training(model));
        model.Training.Notes.ToList().ForEach(Console.WriteLine);
        Console.WriteLine();
        Terminal.WriteTable(
            ["Feature", "Log odds per SD"], model.Terms.Select(term => new[] { term.Formula, Coefficient(term) }));
        Console.WriteLine();
        Terminal.WriteTable(FigureHeadings, Figures(model.Validation));
        Console.WriteLine();
        model.Validation.Sites?.ToList().ForEach(site => Console.WriteLine($"Trained without {Site(site)}."));
        model.Warnings.ToList().ForEach(warning => Console.Error.WriteLine($"warning: {warning}"));
    }

    public static PdfSheet Page(Model model, string name, ReportOptions options) =>
        new($"Validation of the model {Shorten(name, NameLengthOnPage)}", DateTimeOffset.Now)
        {
            Options = options,
            Paragraphs = [.. Paragraphs(model)],
            Tables = [FigureTable(model), TermTable(model)],
            Charts = [RocChart(model.Validation), CalibrationChart(model)],
        };

    private static IEnumerable<string> Paragraphs(Model model)
    {
        yield return $"{Training(model)} {Shorten(model.Description ?? "", ParagraphLengthOnPage)}";
        if (model.Validation.Sites is { } sites)
        {
            yield return "Each site by a model of the others. "
                + string.Join("; ", sites.Take(SitesOnPage).Select(Site))
                + (sites.Count > SitesOnPage ? "; the rest are in the model's file." : ".");
        }

        if (model.Warnings.Count > 0)
        {
            yield return $"Warning: {Shorten(string.Join(' ', model.Warnings), ParagraphLengthOnPage)}";
        }
    }

    private static string Training(Model model) =>
        $"Trained on {Shorten(model.Training.Cohort, NameLengthOnPage)}: "
        + Invariant($"{model.Training.Patients} patients, ")
        + Invariant($"{model.Training.Positives} with the outcome \"{Shorten(model.Outcome, NameLengthOnPage)}\". ")
        + $"Method: {model.Training.Procedure}; "
        + Invariant($"{model.Terms.Count} of {model.Training.Candidates} features.");

    private static string Site(SiteValidation site) =>
        $"{Shorten(site.Site, NameLengthOnPage)}: "
        + (site.Auc is { } auc ? Invariant($"AUC {auc:0.000}, ") : "")
        + $"{Percent(site.MeanProbability)} predicted and {Percent((double)site.Positives / site.Patients)} found"
        + Invariant($" in {site.Patients}");

    private static IEnumerable<string[]> Figures(Validation validation) => new[] { validation, validation.LeaveOneOut }
        .OfType<Validation>()
        .Select(one => new[]
        {
            one.Scheme, Invariant($"{one.Auc:0.000}"), Invariant($"{one.AucLow:0.000} to {one.AucHigh:0.000}"),
            Percent(one.Sensitivity), Percent(one.Specificity), Percent(one.PositivePredictiveValue),
            Percent(one.NegativePredictiveValue), Percent(one.Exactness),
        });

    private static Table FigureTable(Model model) => new(
        "Patients held out", FigureHeadings, [.. Figures(model.Validation)])
    {
        Note = "Imputation, scaling and selection were repeated inside each fold. "
            + Invariant($"A probability above {model.Threshold:0.00} counts as positive. ")
            + "+P and -P hold for this cohort's prevalence.",
    };

    private static Table TermTable(Model model)
    {
        var largest = model.Terms.OrderByDescending(term => Math.Abs(term.Coefficient)).Take(TermsOnPage).ToList();
        var half = (largest.Count + 1) / 2;
        string[] Cells(int i) =>
            i < largest.Count ? [Shorten(largest[i].Formula, NameLengthOnPage), Coefficient(largest[i])] : ["", ""];
        return new Table(
            largest.Count < model.Terms.Count
                ? Invariant($"The {largest.Count} largest of {model.Terms.Count} terms")
                : "Terms",
            ["Feature", "Log odds per SD", "Feature", "Log odds per SD"],
            [.. Enumerable.Range(0, half).Select(row => (string[])[.. Cells(row), .. Cells(half + row)])]);
    }

    private static Chart RocChart(Validation validation) => new(
        "ROC curve",
        Share("100 - specificity"),
        Share("Sensitivity"),
        [new Panel("", [
            Curve("Held out", validation.RocCurve),
            Curve("Chance", [(0, 0), (1, 1)]),
            Curve("Threshold", [(1 - validation.Specificity, validation.Sensitivity)])
                with { Style = SeriesStyle.Markers },
        ])]);

    private static Chart CalibrationChart(Model model) => new(
        "Calibration",
        Share("Mean probability"),
        Share("Patients with the outcome"),
        [new Panel("", [
            Curve("Held out", model.Validation.CalibrationCurve),
            Curve("Ideal", [(0, 0), (1, 1)]),
            Curve("Groups", model.Validation.CalibrationCurve) with { Style = SeriesStyle.Markers },
        ])])
    {
        Note = Invariant($"Groups of equal size. Brier score {model.Validation.BrierScore:0.000}.")
            + (model.Method == Method.Lda ? " The probability assumes a prevalence of 50 %." : ""),
    };

    private static Axis Share(string label) => new(label, "%") { Minimum = 0, Maximum = 100 };

    private static Series Curve(string name, IReadOnlyList<(double X, double Y)> points) =>
        new(name, [.. points.Select(point => 100 * point.X)], [.. points.Select(point => 100 * point.Y)]);

    private static string Coefficient(Term term) => Invariant($"{term.Coefficient:+0.000;-0.000;0.000}");

    private static string Percent(double? share) => share is null ? "" : Invariant($"{100 * share:0} %");

    private static string Shorten(string text, int length) => text.Length > length ? $"{text[..length]}…" : text;
}
