using EcgPacs.Sdk;
using EcgPacs.Studies;
using static EcgPacs.Reports.Concepts;
using static EcgPacs.Reports.ContentItem;

namespace EcgPacs.Reports;

/// <summary>
/// Hands the measurements to the rows of the structured report, and remembers which found one. The rest are
/// listed under their plugin, so none is lost.
/// </summary>
internal sealed class MeasurementPool(StudyResult result)
{
    private readonly HashSet<Measurement> placed = new(ReferenceEqualityComparer.Instance);

    /// <summary>The measurements that may fill the template's own rows.</summary>
    public IReadOnlyList<Measured> Established { get; } =
        [.. result.Analyses.Where(analysis => !analysis.Plugin.IsInvestigational).SelectMany(Reported)];

    public static IEnumerable<Measured> Reported(Analysis analysis) =>
        analysis.Measurements().Where(one => one.Measurement.Prominence != Prominence.DataOnly);

    /// <summary>TID 4019.</summary>
    public static IEnumerable<ContentItem?> Algorithm(PluginDescription plugin) =>
        [Text(Dcm("111001", "Algorithm Name"), plugin.Id), Text(Dcm("111003", "Algorithm Version"), plugin.Version)];

    public static ContentItem? Mark(PluginDescription plugin) =>
        plugin.IsInvestigational ? Coded(Use, Investigational) : null;

    public Measured? Find(Code code, string? phase = null) =>
        Established.FirstOrDefault(one => one.Measurement.Code == code && one.Measurement.Phase == phase);

    public IEnumerable<Measured> Unplaced(Analysis analysis) =>
        Reported(analysis).Where(one => !placed.Contains(one.Measurement));

    /// <summary>A plain row in the template's unit; null if there is no value.</summary>
    public ContentItem? Row(Measured? value, Code? concept = null)
    {
        if (value is not { Measurement: var measurement })
        {
            return null;
        }

        placed.Add(measurement);
        var unit = measurement.Unit switch
        {
            "/min" => "{H.B.}/min",
            "mm[Hg]/min" => "mm[Hg].{H.B.}/min",
            var same => same,
        };
        return Number(concept ?? value.Code, measurement.Value, unit);
    }

    /// <summary>TID 300 for an ST deviation, which the template wants as a magnitude in millivolts.</summary>
    public ContentItem StRow(Measured value, Code concept, double microvolts, ContentItem? derivation = null)
    {
        placed.Add(value.Measurement);
        return Number(concept, microvolts / Quantities.MicrovoltsPerMillivolt, "mV")
            .ModifiedBy([derivation, .. Site(value.Measurement), .. Algorithm(value.Plugin)]);
    }

    /// <summary>The lead's code. A lead that has none, such as "ECG 1", is unspecified and gives its name.</summary>
    public IEnumerable<ContentItem?> Site(Measurement measurement)
    {
        var site = Snomed("363698007", "Finding Site");
        var lead = result.Recording.Leads.FirstOrDefault(one => one.Lead.Name == measurement.Lead)?.Lead;
        return measurement.Lead is null ? []
            : lead?.Code is { Value: not "2:0" } code ? [Coded(site, code)]
            : [Coded(site, new("2:0", "MDC", "Unspecified lead")), Text(Concepts.Lead, measurement.Lead)];
    }
}
