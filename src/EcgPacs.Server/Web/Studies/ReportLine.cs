using EcgPacs.Dicom;
using EcgPacs.Reports;

namespace EcgPacs.Server.Web.Studies;

/// <summary>A content item of another system's structured report, in that system's own words.</summary>
/// <param name="Depth">0 for the document's title.</param>
/// <param name="Value">Null for a heading.</param>
internal sealed record ReportLine(int Depth, string Name, string? Value)
{
    public const int MaxLines = 5000;

    public static IReadOnlyList<ReportLine> AllOf(DicomDataset report) => [.. LinesOf(report, 0).Take(MaxLines)];

    private static IEnumerable<ReportLine> LinesOf(DicomDataset item, int depth) => item.GetItems(Tags.ContentSequence)
        .SelectMany(child => LinesOf(child, depth + 1))
        .Prepend(new(depth, WordsFor(item.GetCode(Tags.ConceptNameCodeSequence)) ?? "", ValueOf(item)));

    private static string? ValueOf(DicomDataset item) => item.GetString(Tags.ValueType) switch
    {
        "CONTAINER" => null,
        "TEXT" => item.GetString(Tags.TextValue) ?? "",
        "CODE" => WordsFor(item.GetCode(Tags.ConceptCodeSequence)) ?? "",
        "NUM" => NumberOf(item),
        "PNAME" => Wording.ListedName(item.GetString(Tags.PersonName)),
        "UIDREF" => item.GetString(Tags.UID) ?? "",
        "DATETIME" => Wording.Time(item.GetDateTime(Tags.DateTime)?.Time) ?? "",
        "DATE" => Wording.Date(item.GetDate(Tags.Date)) ?? "",
        "TIME" => FormattableString.Invariant($"{item.GetTime(Tags.Time):HH:mm:ss}"),
        _ => "(a reference, which is not shown)",
    };

    private static string NumberOf(DicomDataset item)
    {
        if (item.GetItem(Tags.MeasuredValueSequence) is not { } measured)
        {
            return WordsFor(item.GetCode(Tags.NumericValueQualifierCodeSequence)) ?? "no value";
        }

        // UCUM writes 1 for a number that has no unit.
        var unit = measured.GetCode(Tags.MeasurementUnitsCodeSequence);
        return Wording.Join(" ", measured.GetString(Tags.NumericValue), unit?.Value == "1" ? null : WordsFor(unit));
    }

    private static string? WordsFor(DicomCode? code) => code?.Meaning is "" ? code.Value : code?.Meaning;
}
