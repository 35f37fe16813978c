using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>Each kind of new ST elevation as a finding of its own, since their urgency differs.</summary>
internal sealed class ElevationFindings(
    AnalysisContext context, StChanges changes, Criteria criteria, StWording wording)
{
    /// <summary>Elevation that cannot decide the conclusion is critical only if so many leads show it.</summary>
    private const int LeadsOfInjury = 2;

    // DICOM CID 3230.
    private static readonly Code Elevation = new("76388001", "SCT", "ST elevation");

    public IEnumerable<Finding> All()
    {
        Finding?[] findings = StLimits.ObstacleInAllLeads(context) is null
            ? [WithoutQWaves(), OverQWaves(), InAvrOrV1(), Late()]
            : [Concordant()];
        return findings.OfType<Finding>();
    }

    private Finding? WithoutQWaves() =>
        Present("st-elevation", "ST elevation without Q waves", changes.IschemicElevations, Severity.Critical);

    private Finding? OverQWaves() =>
        Present("st-elevation-over-q", "ST elevation over Q waves", Firm(Exemption.OverQWaves), Severity.Abnormal);

    private Finding? InAvrOrV1() =>
        Present("st-elevation-avr-v1", "ST elevation in aVR or V1", Firm(Exemption.InAvrOrV1), Severity.None);

    /// <summary>It says nothing of the exercise, but the patient may be in danger now.</summary>
    private Finding? Late()
    {
        var marked = Firm(Exemption.LateElevation).FindAll(IsMarked);
        var injured = marked.FindAll(one => changes.LeadScope.Of(one) is null);
        var facing = marked.FindAll(one => injured.Contains(one) || changes.LeadScope.Of(one) == Exemption.OverQWaves);
        var severity = injured.Count >= LeadsOfInjury ? Severity.Critical : Severity.Abnormal;
        return Present("st-elevation-late", "ST elevation late in recovery", facing, severity);
    }

    /// <summary>A wide complex moves the segment away from itself, so it explains no rise after an R wave.</summary>
    private Finding? Concordant()
    {
        var resting = RestingReading.Of(context);
        var concordant = changes.IschemicElevations
            .FindAll(one => IsMarked(one) && resting?.IsQrsUpright(changes.Leads.IndexOf(one.Lead)) == true);
        var isInjury = resting?.Conduction == Conduction.LeftBundleBranchBlock && concordant.Count >= LeadsOfInjury;
        var severity = isInjury ? Severity.Critical : Severity.Abnormal;
        return Present("st-elevation-concordant", "ST elevation concordant with the QRS complex", concordant, severity);
    }

    private bool IsMarked(Deviation one) => one.NewMicrovolts >= criteria.MarkedMicrovolts;

    private List<Deviation> Firm(Exemption exemption) => changes.FirmWith(exemption)?.ByLead ?? [];

    private Finding? Present(string id, string name, List<Deviation> byLead, Severity severity) => byLead.Count == 0
        ? null
        : new(id, name, "present", $"{name}: {wording.Extent(byLead)}.")
        {
            ValueCode = Elevation,
            IsAbnormal = true,
            Severity = severity,
            TimeSeconds = byLead[0].TimeSeconds,
        };
}
