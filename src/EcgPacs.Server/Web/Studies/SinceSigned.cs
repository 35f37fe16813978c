using EcgPacs.Reports;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;

namespace EcgPacs.Server.Web.Studies;

/// <summary>The signed version that the peers hold, and how a later analysis differs from its own.</summary>
internal sealed record SinceSigned(ReportVersion Signed, StudyResult SignedResult, IReadOnlyList<Change> Changes)
{
    private const string None = "none";

    public static SinceSigned Of(ReportVersion signed, StudyResult before, ReportVersion later, StudyResult now)
    {
        var earlier = FactsOf(signed, before);
        var current = FactsOf(later, now);
        var changes = current.Keys.Union(earlier.Keys)
            .Select(what => new Change(
                what, earlier.GetValueOrDefault(what, None), current.GetValueOrDefault(what, None)))
            .Where(change => change.Before != change.Now);
        return new(signed, before, [.. changes]);
    }

    private static Dictionary<string, string> FactsOf(ReportVersion version, StudyResult result)
    {
        var assessment = Assessment.Of(result);
        var patient = version.Addressee.Patient;
        var order = version.Addressee.Order;
        List<(string What, string? Value)> facts =
        [
            ("Automatic assessment", assessment.Value.Label()),
            ("Automatic conclusion", Conclusion.Of(result).Headline),
            ("Alerts", Wording.Join(", ", assessment.Alerts.Select(alert => alert.Found.Finding.Name))),
            ("Patient", Wording.Join(", ", Words.Name(patient), Words.Id(patient), Wording.Date(patient.BirthDate))),
            ("Order", Wording.Join(", ", order?.PlacerNumber?.Value, order?.AccessionNumber)),
            ("Recording", Wording.Recording(result)),
            ("Edits", HandChanges.Sentence(result)),
            .. TestDetails.Clinical(result).Rows.Select(row => (row[0], row[1])),
            .. result.KeyMeasurements().Where(one => !one.Plugin.IsInvestigational)
                .Select(one => (Quantities.Label(one.Measurement), Quantities.Text(one.Measurement))),
        ];
        return facts.Where(fact => !string.IsNullOrEmpty(fact.Value)).DistinctBy(fact => fact.What)
            .ToDictionary(fact => fact.What, fact => fact.Value!);
    }
}

internal sealed record Change(string What, string Before, string Now);
