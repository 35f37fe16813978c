using static System.FormattableString;

namespace EcgPacs.Reports;

/// <summary>Who was tested, how, and at whose request.</summary>
internal static class PatientBlock
{
    private const double LabelWidth = 45;

    /// <summary>Where each column starts and the last ends, as shares of the width.</summary>
    private static readonly double[] Edges = [0, 0.32, 0.7, 1];

    /// <summary>
    /// A recording with neither name nor ID goes by its file, so that its pages can be told from others.
    /// </summary>
    public static string Name(Report report) => report.Result.Header switch
    {
        var header when Wording.ListedName(header.Patient.Name) is not "" and var name => name,
        { Patient.Id: null, Sources: [var first, ..] } => $"Unidentified recording {first.FileName}",
        _ => "Name not stated",
    };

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
                ("Age, sex",
                    clinical.AgeYears is null && (clinical.Sex ?? patient.Sex) is null ? null : $"{age}, {sex}"),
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
            var at = new Point(Edges[index] * width, top);
            foreach (var fact in column)
            {
                at = at with { Y = Fact(block, fact, at, (Edges[index + 1] * width) - at.X - 6) };
            }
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
