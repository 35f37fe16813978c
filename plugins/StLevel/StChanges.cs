using EcgPacs.Sdk;
using EcgPacs.Signal;

namespace EcgPacs.Plugins.StLevel;

/// <summary>A depression or an elevation in one lead at one time of exercise or recovery.</summary>
/// <param name="Microvolts">How far it lies beyond the PQ level.</param>
/// <param name="RestMicrovolts">How far it did at rest; 0 if the resting level lay on the other side.</param>
internal sealed record Deviation(
    LeadTrend Lead, StPoint Point, bool IsElevation, double Microvolts, double RestMicrovolts)
{
    /// <summary>What exercise added.</summary>
    public double NewMicrovolts => Microvolts - RestMicrovolts;

    public double Uncertainty =>
        double.Hypot(Point.Level.Uncertainty, RestMicrovolts > 0 ? Lead.Rest!.Level.Uncertainty : 0);

    public double TimeSeconds => Point.TimeSeconds;
}

/// <summary>Applies the ST criteria to the trends. Each list has at most one entry a lead, the largest first.</summary>
internal sealed class StChanges
{
    /// <summary>A change counts when it holds at this many times in a row, which span 10 s, or on one strip.</summary>
    private const int LastingPoints = 3;

    /// <summary>From just after J to the usual measuring points.</summary>
    private const double EarlyStSeconds = 0.05;

    private readonly Timeline timeline;

    public StChanges(List<LeadTrend> leads, Criteria criteria, Timeline timeline)
    {
        (Leads, this.timeline) = (leads, timeline);
        var limit = criteria.LimitMicrovolts;
        var depressions = leads.Where(lead => lead.Name != "aVR").Select(lead => Deviations(lead, isElevation: false))
            .ToList();
        var elevations = leads.Where(lead => lead.Name is not ("aVR" or "V1"))
            .Select(lead => Deviations(lead, isElevation: true)).ToList();
        Depressions = Largest(depressions);
        Elevations = Largest(elevations);

        var injuries = elevations
            .Where(lead => lead.Count > 0 && !lead[0].Lead.HasQWave())
            .Select(lead => lead.FindAll(LiftsTheWholeSegment))
            .ToList();
        bool IsBeyondNoise(Deviation one) => one.NewMicrovolts - one.Uncertainty >= limit;
        bool IsIschemic(Deviation one) => IsBeyondNoise(one) && criteria.ShapeOf(one.Point.Slope.Y) != Shape.Upsloping;
        IschemicDepressions = Largest(depressions.Select(lead => Lasting(lead.FindAll(IsIschemic))));
        IschemicElevations = Largest(injuries.Select(lead => Lasting(lead.FindAll(IsBeyondNoise))));

        var overLimit = depressions.Concat(injuries).Select(lead => lead.FindAll(one => one.NewMicrovolts >= limit))
            .ToList();
        OverLimit = Largest(overLimit);
        Episode = [.. overLimit.SelectMany(Lasting).OrderBy(one => one.TimeSeconds)];
        LargestDeviationMicrovolts = Largest([.. depressions, .. injuries]).Select(one => one.NewMicrovolts).Append(0)
            .Max();
        var unread = leads.FindAll(lead => lead.Rest is null && lead.Name != "aVR");
        WithoutRest = Largest(unread.Select(lead => Deviations(lead, isElevation: false, restMicrovolts: 0))
            .Concat(unread.Where(lead => lead.Name != "V1")
                .Select(lead => Deviations(lead, isElevation: true, restMicrovolts: 0)))
            .Select(lead => Lasting(lead.FindAll(one => one.Microvolts >= limit))));
    }

    public List<LeadTrend> Leads { get; }

    /// <summary>
    /// The largest new depression of each lead but aVR. It is negative in a lead that stayed elevated.
    /// </summary>
    public List<Deviation> Depressions { get; }

    /// <summary>The largest new elevation of each lead but aVR and V1.</summary>
    public List<Deviation> Elevations { get; }

    /// <summary>Lasting horizontal or downsloping depression that is over the limit by more than the noise.</summary>
    public List<Deviation> IschemicDepressions { get; }

    /// <summary>Lasting elevation that is over the limit by more than the noise, in leads without Q waves.</summary>
    public List<Deviation> IschemicElevations { get; }

    /// <summary>Changes that reach the limit, whatever their shape, length or noise.</summary>
    public List<Deviation> OverLimit { get; }

    /// <summary>Every lasting change that reaches the limit, of all leads, in time order.</summary>
    public List<Deviation> Episode { get; }

    /// <summary>Lasting deviation that reaches the limit, in leads whose resting level is unknown.</summary>
    public List<Deviation> WithoutRest { get; }

    /// <summary>The ST deviation of the Duke score in µV; 0 or more.</summary>
    public double LargestDeviationMicrovolts { get; }

    /// <summary>At a high rate the T wave reaches the measuring point. True elevation starts at the J point.</summary>
    private static bool LiftsTheWholeSegment(Deviation one) =>
        EarlyStSeconds * (one.Point.Slope.Y - one.Lead.Rest!.Slope.Y) <= one.NewMicrovolts / 2;

    private static List<Deviation> Largest(IEnumerable<List<Deviation>> byLead) =>
        [.. byLead.Select(lead => lead.MaxBy(one => one.NewMicrovolts)).OfType<Deviation>()
            .OrderByDescending(one => one.NewMicrovolts)];

    /// <summary>Empty if the resting level is unknown, since nothing can then be called new.</summary>
    private List<Deviation> Deviations(LeadTrend lead, bool isElevation) =>
        lead.Rest is { } rest ? Deviations(lead, isElevation, rest.Level.Y) : [];

    private List<Deviation> Deviations(LeadTrend lead, bool isElevation, double restMicrovolts)
    {
        var sign = isElevation ? 1 : -1;
        return [.. lead.Points
            .Where(point => timeline.KindAt(point.TimeSeconds) != StageKind.Rest)
            .Select(point => new Deviation(
                lead, point, isElevation, sign * point.Level.Y, Math.Max(0, sign * restMicrovolts)))];
    }

    private List<Deviation> Lasting(List<Deviation> series)
    {
        if (timeline.IsStrips)
        {
            return series;
        }

        List<Deviation> lasting = [];
        for (int start = 0, end = 1; end <= series.Count; end++)
        {
            if (end == series.Count
                || series[end].TimeSeconds - series[end - 1].TimeSeconds > 1.5 * LeadTrend.StepSeconds)
            {
                lasting.AddRange(end - start >= LastingPoints ? series[start..end] : []);
                start = end;
            }
        }

        return lasting;
    }
}
