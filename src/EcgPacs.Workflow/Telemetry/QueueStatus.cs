using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Telemetry;

/// <summary>What waits, and what is stuck, across all nodes.</summary>
/// <param name="Studies">The number of studies in each state that is not an end.</param>
/// <param name="OldestStudyDueAt">Since when a quiet study has waited for its analysis.</param>
/// <param name="UrgentStudies">The number of critical studies that nobody has signed.</param>
internal sealed record QueueStatus(
    IReadOnlyDictionary<StudyState, int> Studies, DateTime? OldestStudyDueAt, int UrgentStudies,
    IReadOnlyList<PeerQueue> Peers)
{
    private static readonly StudyState[] OpenStates =
    [
        StudyState.Queued, StudyState.Held, StudyState.WaitingForOrder, StudyState.Failed,
        StudyState.ChangedSinceSigned,
    ];

    /// <param name="peers">Names that are listed even when nothing waits for them.</param>
    public static async Task<QueueStatus> ReadAsync(Records records, IEnumerable<string> peers)
    {
        var counts = await records.Studies.Where(study => OpenStates.Contains(study.State))
            .GroupBy(study => study.State)
            .Select(group => new { group.Key, Count = group.Count() })
            .ToDictionaryAsync(group => group.Key, group => group.Count);
        var queues = await records.Deliveries
            .Where(delivery => delivery.State == DeliveryState.Pending || delivery.State == DeliveryState.Parked)
            .GroupBy(delivery => delivery.Peer)
            .Select(queue => new PeerQueue(
                queue.Key,
                queue.Count(delivery => delivery.State == DeliveryState.Pending),
                queue.Count(delivery => delivery.State == DeliveryState.Parked),
                queue.Where(delivery => delivery.State == DeliveryState.Pending)
                    .Min(delivery => (DateTime?)delivery.QueuedAt),
                queue.Count(delivery => DeliveryKinds.Retractions.Contains(delivery.Kind))))
            .ToListAsync();
        return new(
            OpenStates.ToDictionary(state => state, counts.GetValueOrDefault),
            await records.Studies.Where(study => study.DueAt <= records.Now).MinAsync(study => study.DueAt),
            await records.Studies.CountAsync(study => study.IsUrgent),
            [.. queues.UnionBy(peers.Select(name => new PeerQueue(name, 0, 0, null)), queue => queue.Name)]);
    }
}

/// <param name="Retractions">How many of the pending and the parked take a wrong report back.</param>
internal sealed record PeerQueue(string Name, int Pending, int Parked, DateTime? OldestQueuedAt, int Retractions = 0);
