using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>The sentences that describe what was measured.</summary>
internal sealed class StWording(StChanges changes, Criteria criteria, Timeline timeline)
{
    private const int MaxLeadsNamed = 12;

    public string Limit => StText.Size(criteria.LimitMicrovolts);

    /// <summary>Such as "Horizontal ST depression of 0.20 mV in V5 at 3:00 of stage 3", with no full stop.</summary>
    public string Describe(Deviation one) => Describe(one, KindOf(one));

    /// <summary>The largest change and the other leads that show one, with no full stop.</summary>
    public string Describe(List<Deviation> byLead) => $"{Describe(byLead[0])}{AlsoIn(byLead)}";

    /// <summary>The same without the kind of change, such as "0.20 mV in V5 at 3:00 of stage 3".</summary>
    public string Extent(List<Deviation> byLead) => $"{Extent(byLead[0])}{AlsoIn(byLead)}";

    /// <summary>The true lead, and its label in the recording if that differs.</summary>
    public string Name(LeadTrend lead) => changes.LeadScope.TrueName(lead) is var name && name != lead.Name
        ? $"{name} (recorded as {lead.Name})"
        : lead.Name;

    public string Describe(ExemptChanges kind)
    {
        var largest = kind.ByLead[0];
        var name = kind.Exemption.IsShift ? "An ST shift" : KindOf(largest);
        var doubt = kind.IsFirm ? "" : ", brief or within the noise";
        return $"{Describe(largest, name)}{AlsoIn(kind.ByLead)}{doubt}, {kind.Exemption.Why}.";
    }

    /// <summary>In the order of the recording.</summary>
    public string Names(IEnumerable<LeadTrend> leads) =>
        string.Join(", ", changes.Leads.Intersect(leads).Take(MaxLeadsNamed).Select(Name));

    public string When(double seconds) => timeline.Describe(seconds);

    public string Describe(RhythmEpisode episode)
    {
        var name = episode.Kind switch
        {
            EpisodeKind.WideComplex => "Wide complexes",
            EpisodeKind.Paced => "Paced beats",
            EpisodeKind.VentricularTachycardia => "Ventricular tachycardia",
            EpisodeKind.VentricularFibrillation => "Ventricular fibrillation",
            EpisodeKind.SupraventricularTachycardia => "Supraventricular tachycardia",
            EpisodeKind.AtrialFibrillation => "Atrial fibrillation",
            _ => "An abnormal rhythm",
        };
        return $"{name} from {When(episode.StartSeconds)} to {When(episode.EndSeconds)}";
    }

    private string KindOf(Deviation one) =>
        one.IsElevation ? "ST elevation" : $"{criteria.ShapeOf(one.Point.Slope.Y)} ST depression";

    private string Describe(Deviation one, string kind) => $"{kind} of {Extent(one)}";

    private string Extent(Deviation one)
    {
        var size = StText.Size(one.NewMicrovolts);
        var beyond = size == StText.Size(one.Microvolts) ? "" : " beyond rest";
        return $"{size}{beyond} in {Name(one.Lead)} at {When(one.TimeSeconds)}";
    }

    private string AlsoIn(List<Deviation> byLead) =>
        byLead.Count > 1 ? $" (also in {Names(byLead.Skip(1).Select(one => one.Lead))})" : "";
}
