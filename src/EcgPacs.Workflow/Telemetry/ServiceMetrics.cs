using System.Diagnostics.Metrics;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Settings;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace EcgPacs.Workflow.Telemetry;

/// <summary>
/// The service's instruments. Counters are of this node; gauges are of the database, which nodes share.
/// </summary>
internal sealed class ServiceMetrics
{
    public const string MeterName = "EcgPacs";

    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.1, 0.5, 1, 2, 5, 10, 30, 60, 300, 3600] };

    private readonly Database database;
    private readonly ServiceSettings settings;
    private readonly Counter<long> received;
    private readonly Counter<long> analyses;
    private readonly Counter<long> attempts;
    private readonly Histogram<double> analysisTime;
    private readonly Histogram<double> deliveryDelay;
    private volatile QueueStatus? queues;
    private volatile Measurement<int>[] health = [];

    public ServiceMetrics(IMeterFactory meters, Database database, DataFolder folder, ServiceSettings settings)
    {
        this.database = database;
        this.settings = settings;
        var meter = meters.Create(MeterName);
        received = meter.CreateCounter<long>("ecgpacs.received", "{item}", "Objects and messages that came in");
        analyses = meter.CreateCounter<long>("ecgpacs.analyses", "{analysis}", "Analyses that ended");
        attempts = meter.CreateCounter<long>("ecgpacs.delivery.attempts", "{attempt}", "Attempts to send");
        analysisTime = meter.CreateHistogram(
            "ecgpacs.analysis.duration", "s", "Time to analyse and render", null, Seconds);
        deliveryDelay = meter.CreateHistogram(
            "ecgpacs.delivery.duration", "s", "Time from queueing to acceptance", null, Seconds);

        meter.CreateObservableGauge(
            "ecgpacs.disk.free", () => folder.FreeMegabytes, "MiBy", "Free space in the data folder");
        meter.CreateObservableGauge(
            "ecgpacs.disk.reserve", () => DiskSpace.Of(folder.Root, settings.Storage).ReserveMegabytes, "MiBy",
            "Free space below which nothing more is taken");
        meter.CreateObservableGauge<int>(
            "ecgpacs.healthy", () => health, null, "1 if the checks of /healthz passed at the last scrape, else 0");
        meter.CreateObservableGauge(
            "ecgpacs.studies",
            () => queues?.Studies.Select(state =>
                new Measurement<int>(state.Value, new Tag("state", state.Key.ToString()))) ?? [],
            "{study}", "Studies that wait or are stuck");
        Overall("ecgpacs.studies.critical", "{study}", "Critical studies not yet signed", all => all.UrgentStudies);
        Overall("ecgpacs.analysis.age", "s", "Longest wait for an analysis", all => Age(all.OldestStudyDueAt));
        ByPeer("ecgpacs.delivery.pending", "{delivery}", "Deliveries that wait", queue => queue.Pending);
        ByPeer("ecgpacs.delivery.parked", "{delivery}", "Deliveries that were rejected", queue => queue.Parked);
        ByPeer("ecgpacs.delivery.age", "s", "Longest wait of a delivery", queue => Age(queue.OldestQueuedAt));
        ByPeer(
            "ecgpacs.delivery.retractions", "{delivery}", "Retractions that the peer has not taken",
            queue => queue.Retractions);
        StartFaultCounts();

        // Until the queues have been read there is no value, since a 0 would end an alert.
        void Overall<T>(string name, string unit, string description, Func<QueueStatus, T> value) where T : struct =>
            meter.CreateObservableGauge<T>(
                name, () => queues is { } all ? [new Measurement<T>(value(all))] : [], unit, description);

        void ByPeer(string name, string unit, string description, Func<PeerQueue, double> value) =>
            meter.CreateObservableGauge(
            name,
            () =>
                queues?.Peers.Select(queue => new Measurement<double>(value(queue), new Tag("peer", queue.Name))) ?? [],
            unit, description);
    }

    public async Task RefreshAsync() =>
        queues = await database.ReadAsync(records => QueueStatus.ReadAsync(records, settings.DestinationNames));

    public void RecordHealth(bool isHealthy) => health = [new(isHealthy ? 1 : 0)];

    public void CountReceived(string protocol, string outcome) =>
        received.Add(1, new Tag("protocol", protocol), new Tag("outcome", outcome));

    public void CountDelivery(string peer, Enum outcome) =>
        attempts.Add(1, new Tag("peer", peer), new Tag("outcome", outcome.ToString().ToLowerInvariant()));

    public void RecordDeliveryDelay(string peer, TimeSpan delay) =>
        deliveryDelay.Record(delay.TotalSeconds, new Tag("peer", peer));

    public void RecordAnalysis(string outcome, TimeSpan? duration)
    {
        analyses.Add(1, new Tag("outcome", outcome));
        if (duration is { } time)
        {
            analysisTime.Record(time.TotalSeconds);
        }
    }

    /// <summary>An alert on a rise would miss the first fault, if its count only began with it.</summary>
    private void StartFaultCounts()
    {
        analyses.Add(0, new Tag("outcome", "failed"));
        Start(received, "protocol", ["dicom", "hl7", "folder"], ["refused", "failed"]);
        Start(attempts, "peer", settings.DestinationNames, ["unavailable", "rejected"]);

        static void Start(Counter<long> counter, string label, IEnumerable<string> values, string[] outcomes)
        {
            foreach (var value in values)
            {
                Array.ForEach(outcomes, outcome => counter.Add(0, new Tag(label, value), new Tag("outcome", outcome)));
            }
        }
    }

    private double Age(DateTime? since) => (database.Now - since)?.TotalSeconds ?? 0;
}
