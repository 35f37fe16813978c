using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>Changes that reach the limit but cannot make the test positive, all for one reason.</summary>
/// <param name="ByLead">The largest of each lead, the largest first; of the firm ones, if there are any.</param>
/// <param name="IsFirm">Whether they last, and are over the limit by more than the noise.</param>
internal sealed record ExemptChanges(Exemption Exemption, List<Deviation> ByLead, bool IsFirm);

/// <summary>Applies the ST criteria to the trends. Each list has at most one entry a lead, the largest first.</summary>
internal sealed class StChanges
{
    /// <summary>A change counts when it holds at this many times in a row, which span 10 s, or on one strip.</summary>
    private const int LastingPoints = 3;

    private readonly Criteria criteria;
    private readonly Timeline timeline;

    public StChanges(AnalysisContext context, List<LeadTrend> leads, Criteria criteria, Timeline timeline)
    {
        this.criteria = criteria;
        this.timeline = timeline;
        Leads = leads;
        LeadScope = new LeadScope(leads, RestingReading.Of(context), criteria);
        TimeScope = new TimeScope(context.Rhythm, timeline);

        // Nothing can be called new in a lead whose resting level is unknown.
        List<Deviation> all = [.. leads.Where(lead => lead.Rest is not null).SelectMany(Deviations)];
        var judged = all.FindAll(one => one.Exemption is null);
        Depressions = Largest(all.Where(one => !one.IsElevation && one.Lead.Name != "aVR"));
        JudgedDepressions = Largest(judged.Where(one => !one.IsElevation));
        Elevations = Largest(all.Where(one =>
            one.IsElevation && one.Lead.Name is not ("aVR" or "V1") && one.Exemption != Exemption.ExchangedArms));
        IschemicDepressions = Firm(judged.Where(one => !one.IsElevation && !IsUpsloping(one)));
        IschemicElevations = Firm(judged.Where(one => one.IsElevation));
        OverLimit = Largest(judged.Where(ReachesLimit));
        Episode = [.. Lasting(judged.Where(ReachesLimit)).OrderBy(one => one.TimeSeconds)];
        LargestDeviationMicrovolts = judged.Where(one => !one.IsElevation || ReachesLimit(one))
            .Select(one => one.NewMicrovolts).Append(0).Max();
        Exempt = [.. WithoutFlanks(all).Where(one => one.Exemption is not null && ReachesLimit(one))
            .GroupBy(one => one.Exemption!)
            .Select(Summarize).OrderByDescending(kind => kind.ByLead[0].NewMicrovolts)];
        WithoutRest = Largest(Lasting(leads.Where(lead => lead.Rest is null).SelectMany(Deviations)
            .Where(one => one.Exemption is null or { IsEquivocal: true } && ReachesLimit(one))));
    }

    public List<LeadTrend> Leads { get; }

    public LeadScope LeadScope { get; }

    public TimeScope TimeScope { get; }

    /// <summary>
    /// The largest new depression of each lead but aVR, judged or not. It is negative in a lead that stayed elevated.
    /// </summary>
    public List<Deviation> Depressions { get; }

    /// <summary>The same in the leads and at the times to which the criteria apply.</summary>
    public List<Deviation> JudgedDepressions { get; }

    /// <summary>The largest new elevation of each lead but aVR, V1 and those of exchanged electrodes.</summary>
    public List<Deviation> Elevations { get; }

    /// <summary>Lasting horizontal or downsloping depression that is over the limit by more than the noise.</summary>
    public List<Deviation> IschemicDepressions { get; }

    /// <summary>Lasting elevation that is over the limit by more than the noise, in leads without Q waves.</summary>
    public List<Deviation> IschemicElevations { get; }

    /// <summary>Judged changes that reach the limit, whatever their shape, length or noise.</summary>
    public List<Deviation> OverLimit { get; }

    /// <summary>Every lasting judged change that reaches the limit, of all leads, in time order.</summary>
    public List<Deviation> Episode { get; }

    /// <summary>The changes that reach the limit and are not judged, by their reason, the largest first.</summary>
    public List<ExemptChanges> Exempt { get; }

    /// <summary>Lasting deviation that reaches the limit, in leads whose resting level is unknown.</summary>
    public List<Deviation> WithoutRest { get; }

    /// <summary>The ST deviation of the Duke score in µV; 0 or more.</summary>
    public double LargestDeviationMicrovolts { get; }

    /// <summary>The firm elevations that raise an alert: without Q waves, and then over them.</summary>
    public IEnumerable<Deviation> NamedElevations =>
        IschemicElevations.Concat(FirmWith(Exemption.OverQWaves)?.ByLead ?? []);

    /// <summary>Depression that reaches the limit in leads that were already depressed at rest; null if none.</summary>
    public ExemptChanges? Deepened => Exempt.Find(kind => kind.Exemption == Exemption.DepressedAtRest);

    /// <summary>The firm changes that have one exemption; null if there are none.</summary>
    public ExemptChanges? FirmWith(Exemption exemption) =>
        Exempt.Find(kind => kind.IsFirm && kind.Exemption == exemption);

    public bool ReachesLimit(Deviation one) => one.NewMicrovolts >= criteria.LimitMicrovolts;

    public bool IsUpsloping(Deviation one) => criteria.ShapeOf(one.Point.Slope.Y) == Shape.Upsloping;

    private static List<Deviation> Largest(IEnumerable<Deviation> deviations) =>
    [
        .. deviations.GroupBy(one => one.Lead).Select(lead => lead.MaxBy(one => one.NewMicrovolts)!)
            .OrderByDescending(one => one.NewMicrovolts),
    ];

    private bool IsBeyondNoise(Deviation one) => one.SureMicrovolts >= criteria.LimitMicrovolts;

    /// <summary>A firm elevation is small as it comes and goes, which needs no second explanation.</summary>
    private IEnumerable<Deviation> WithoutFlanks(List<Deviation> all)
    {
        static bool IsSmall(Deviation one) => one.Exemption == Exemption.Motion || one.Exemption?.IsBorderline == true;
        var elevated = Firm(all.Where(one => one is { IsElevation: true, Exemption: null or { IsShift: false } }
            && !IsSmall(one))).ConvertAll(one => one.Lead);
        return all.Where(one => !IsSmall(one) || !elevated.Contains(one.Lead));
    }

    private List<Deviation> Firm(IEnumerable<Deviation> deviations) =>
        Largest(Lasting(deviations.Where(IsBeyondNoise)));

    private ExemptChanges Summarize(IGrouping<Exemption, Deviation> kind) => Firm(kind) is [_, ..] firm
        ? new(kind.Key, firm, IsFirm: true)
        : new(kind.Key, Largest(kind), IsFirm: false);

    /// <summary>Each reading after rest as a depression, and then as an elevation, in time order.</summary>
    private IEnumerable<Deviation> Deviations(LeadTrend lead)
    {
        var points = lead.Points.FindAll(point =>
            point.TimeSeconds > lead.RestEndSeconds || timeline.KindAt(point.TimeSeconds) != StageKind.Rest);
        foreach (var sign in (int[])[-1, 1])
        {
            var atRest = Math.Max(0, sign * (lead.Rest?.Level.Y ?? 0));
            var isGoingOn = false;
            foreach (var point in points)
            {
                var one = new Deviation(lead, point, IsElevation: sign > 0, sign * point.Level.Y, atRest);
                var exemption = ExemptionOf(one, isGoingOn);
                isGoingOn = exemption is null && ReachesLimit(one);
                yield return one with { Exemption = exemption };
            }
        }
    }

    /// <summary>A change that its lead explains away is not made equivocal by its time.</summary>
    private Exemption? ExemptionOf(Deviation one, bool isGoingOn)
    {
        var ofLead = LeadScope.Of(one);
        if (ofLead is { IsEquivocal: false } or { IsShift: true })
        {
            return ofLead;
        }

        return TimeScope.OfRhythm(one) ?? (isGoingOn ? null : TimeScope.OfLateness(one)) ?? ofLead;
    }

    private IEnumerable<Deviation> Lasting(IEnumerable<Deviation> deviations) => timeline.IsStrips
        ? deviations
        : deviations.GroupBy(one => (one.Lead, one.IsElevation)).SelectMany(series => InRuns([.. series]));

    private static List<Deviation> InRuns(List<Deviation> series)
    {
        List<Deviation> lasting = [];
        for (int start = 0, end = 1; end <= series.Count; end++)
        {
            if (end == series.Count
                || series[end].TimeSeconds - series[end - 1].TimeSeconds > 1.5 * StCurve.StepSeconds)
            {
                lasting.AddRange(end - start >= LastingPoints ? series[start..end] : []);
                start = end;
            }
        }

        return lasting;
    }
}
