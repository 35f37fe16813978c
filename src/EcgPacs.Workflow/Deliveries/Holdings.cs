using EcgPacs.Storage.Rows;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>What one peer holds of one result. It follows from what the peer acknowledged, and nothing else.</summary>
internal sealed class Holdings
{
    /// <summary>The reports that may have arrived, oldest first.</summary>
    private readonly List<Delivery> reports;

    /// <param name="version">Any version of the result. Its study is loaded whole.</param>
    public Holdings(string peer, ReportVersion version) => reports =
    [
        .. version.Study.Deliveries
            .Where(delivery => delivery.Peer == peer && !delivery.IsRetraction() && delivery.MayHaveArrived())
            .Where(delivery => delivery.Version is { } sent && IsSameResult(sent, version))
            .OrderBy(delivery => delivery.Version!.Number),
    ];

    public bool HasAcknowledgedAny => reports.Exists(IsAcknowledged);

    /// <summary>How a report relates to what the peer has acknowledged before it.</summary>
    public DeliveryBasis BasisOf(Delivery report)
    {
        var earlier = reports.Where(one => one.Kind == report.Kind && IsAcknowledged(one))
            .Select(one => one.Version!).Where(version => version.Number < report.Version!.Number).ToList();
        return new()
        {
            Replaces = earlier.LastOrDefault()?.Ids,
            HasFinalResult = earlier.Exists(version => version.Signature is not null),
            EarlierPaths = EarlierPaths(report),
        };
    }

    /// <summary>A FHIR server keeps each Observation of each version that may have arrived, until it is told.</summary>
    public List<string> EarlierPaths(Delivery delivery) =>
    [
        .. reports.Where(one => one.Kind == DeliveryKind.FhirReport && one.Version!.Number < delivery.Version!.Number)
            .Select(one => one.Path!).Distinct().Reverse(),
    ];

    /// <summary>The reports that this kind of retraction takes back. One in doubt counts as held.</summary>
    public List<Delivery> TakenBackBy(DeliveryKind retraction) =>
        reports.FindAll(report => report.Kind.RetractedBy() == retraction);

    /// <summary>The versions that each need a retraction of this kind.</summary>
    public IEnumerable<ReportVersion> ToRetractBy(DeliveryKind retraction)
    {
        var held = TakenBackBy(retraction);
        var named = retraction switch
        {
            DeliveryKind.WithdrawnFiles => held,

            // A document that a later one has replaced is obsolete there already.
            DeliveryKind.CancelledDocument => held.Where(one => !held.Exists(later => Replaced(one, later))),
            _ => held.TakeLast(1),
        };
        return named.Select(report => report.Version!).Distinct();
    }

    private static bool IsAcknowledged(Delivery delivery) => delivery.State == DeliveryState.Delivered;

    private static bool Replaced(Delivery one, Delivery later) =>
        IsAcknowledged(one) && IsAcknowledged(later) && later.Version!.Number > one.Version!.Number;

    private static bool IsSameResult(ReportVersion one, ReportVersion other) =>
        one.ResultNumber == other.ResultNumber && one.Retraction == other.Retraction;
}
