using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>Who was tested, how, and at whose request.</summary>
internal static class PatientBlock
{
    private const int Columns = 3;
    private const double LabelWidth = 45;

    public static string Name(Report report) =>
        Wording.ListedName(report.Result.Header.Patient.Name) is not "" and var name ? name : "Name not stated";

    public static Picture Of(Report report, double width)
    {
        var (result, order) = (report.Result, report.Order);
        var (patient, clinical) = (result.Header.Patient, result.Clinical);
        var age = clinical.AgeYears is { } years ? Invariant($"{Math.Floor(years)} years") : "age unknown";
        var sex = (clinical.Sex ?? patient.Sex)?.ToString().ToLowerInvariant() ?? "sex unknown";
        (string Label, string? Value)[][] columns =
        [
            [
                ("Patient ID", Wording.Join(" ", patient.Id, patient.Issuer is { } issuer ? $"({issuer})" : null)),
                ("Born", Wording.Date(patient.BirthDate)),
                ("Age, sex", $"{age}, {sex}"),
            ],
            [
                ("Recorded", Wording.Time(result.Header.StartedAt)),
                ("Protocol", clinical.Protocol),
                ("ECG", Wording.Recording(result)),
            ],
            [
                ("Accession", report.AccessionNumber),
                ("Order", (order?.PlacerNumber ?? order?.FillerNumber)?.Value),
                ("Ordered by", Wording.SpokenName(order?.OrderingProvider)),
            ],
        ];

        var block = new Picture(width);
        var top = block.Paragraph(Name(report), 0, 0, width, TextStyle.Headline, maxLines: 5) + 2;
        foreach (var (index, column) in columns.Index())
        {
            _ = column.Aggregate(top, (y, fact) => Fact(block, fact, new(index * width / Columns, y), (width / Columns) - 6));
        }

        if (!string.IsNullOrWhiteSpace(order?.Reason))
        {
            Fact(block, ("Indication", order.Reason), new(0, block.Height), width);
        }

        return block;
    }

    private static double Fact(Picture block, (string Label, string? Value) fact, Point at, double width)
    {
        var (text, style) = string.IsNullOrWhiteSpace(fact.Value)
            ? ("not stated", TextStyle.Body with { Colour = Colour.Muted })
            : (fact.Value, TextStyle.Body);
        block.Text(fact.Label, at.X, at.Y + style.Baseline, TextStyle.Small);
        return block.Paragraph(text, at.X + LabelWidth, at.Y, width - LabelWidth, style, maxLines: 6);
    }
}
