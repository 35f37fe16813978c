using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>Sends what is queued for each destination, in order within a study.</summary>
internal sealed partial class DeliveryQueue(
    ServiceSettings settings, Database database, DataFolder folder, Lease lease, ServiceMetrics metrics,
    ILoggerFactory logs)
{
    /// <summary>How long a send may go on once the service is stopping, which spares the peer a repeat.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    private readonly ILogger log = logs.CreateLogger(LogCategories.DeliveryQueue);

    public async Task RunAsync(Destination destination, CancellationToken stopping)
    {
        using var abandon = new CancellationTokenSource();
        await using var grace = stopping.Register(() => abandon.CancelAfter(Grace));
        var failures = 0;
        await Loop.DrainAsync($"Sending to {destination.Name}", log, database, async () =>
        {
            var outcome = await SendNextAsync(destination, abandon.Token);
            if (outcome == Outcome.Unavailable)
            {
                failures++;
                await Task.Delay(Loop.Backoff(failures, settings.Delivery.MaxRetrySeconds), stopping);
            }
            else if (outcome is not null)
            {
                failures = 0;
            }

            return outcome is not null;
        }, stopping);
    }

    /// <summary>Makes one attempt; null if nothing is due.</summary>
    public async Task<Outcome?> SendNextAsync(Destination destination, CancellationToken cancellation)
    {
        if (!await database.ReadAsync(records => Sendable(records, destination).AnyAsync()))
        {
            return null;
        }

        // Connecting can take long. The delivery is chosen after it, so that a hold or a merge counts until then.
        Outcome? outcome = null;
        try
        {
            await destination.ConnectAsync(async send => outcome = await AttemptAsync(destination, send), cancellation);
        }
        catch (Exception error) when (IsPeerFault(error))
        {
            if (outcome is null)
            {
                outcome = Outcome.Unavailable;
                log.PeerUnavailable(destination.Name, error.Message);
                metrics.CountDelivery(destination.Name, outcome.Value);
                await database.StepAsync(records =>
                    PeerContacts.RecordAsync(records, destination.Name, error.Message));
            }
        }

        return outcome;
    }

    /// <summary>After a start, nothing waits for the pause that an earlier failure gave it.</summary>
    public static Task MakeAllDueAsync(Records records) =>
        records.Deliveries.Where(delivery => delivery.DueAt > records.Now)
        .ExecuteUpdateAsync(set => set.SetProperty(delivery => delivery.DueAt, records.Now));

    public static bool IsPeerFault(Exception error) =>
        Tls.IsConnectionFault(error)
            || error is Hl7.Hl7Exception or UnauthorizedAccessException or Dicom.DicomFormatException;

    /// <summary>
    /// What is due, unless something earlier of its study is on its way. A report also waits while its study is held,
    /// for all that is earlier, and for a retraction on its order, which a peer could take to be of this report.
    /// </summary>
    private static IQueryable<Delivery> Sendable(Records records, Destination destination)
    {
        var retractions = Retractions.Outstanding(records.Deliveries)
            .Where(one => one.Peer == destination.Name && one.DueAt != null && one.Version!.OrderId != null);
        return Lease.Due<Delivery>(records)
            .Where(delivery => delivery.Peer == destination.Name)
            .Where(delivery => delivery.Study == null || !delivery.Study.Deliveries.Any(earlier =>
                earlier.Peer == delivery.Peer && earlier.Id < delivery.Id && earlier.LeasedUntil > records.Now))
            .Where(delivery => delivery.Study == null || DeliveryKinds.Retractions.Contains(delivery.Kind)
                || (delivery.Study.State != StudyState.Held
                    && !delivery.Study.Deliveries.Any(earlier =>
                        earlier.Peer == delivery.Peer && earlier.Id < delivery.Id && earlier.DueAt != null)
                    && !retractions.Any(one => one.Version!.OrderId == delivery.Version!.OrderId)));
    }

    /// <summary>At the first attempt, fixes what the delivery says by what the peer has acknowledged.</summary>
    private static async Task BeginAsync(Records records, Delivery next)
    {
        await records.WholeStudies.Where(study => study.Id == next.StudyId).LoadAsync();
        if (next is { Attempts: 0, Basis: null, Version: { } version } && next.Kind.RetractedBy() is not null)
        {
            next.Basis = new Holdings(next.Peer, version).BasisOf(next);
        }
        else if (next.IsRetraction() && !next.MayHaveArrived())
        {
            if (Retractions.BasisOf(next) is not { } basis)
            {
                next.End(DeliveryState.Withdrawn, "The peer never took the report.", records.Now);
                next.Release();
                return;
            }

            next.Basis = basis;
        }

        if (next.Basis is not null)
        {
            var patient = PatientKey.Of(next.Version!.Addressee.Patient)!;
            var survivor = await KnownPatients.SurvivorAsync(records, patient);
            next.Basis = next.Basis with { MergedInto = survivor == patient ? null : survivor };
        }

        next.Attempts++;
    }

    private async Task<Outcome?> AttemptAsync(Destination destination, Send send)
    {
        var taken = await lease.TakeNextAsync(records => Sendable(records, destination), BeginAsync);
        while (taken is { State: DeliveryState.Withdrawn })
        {
            taken = await lease.TakeNextAsync(records => Sendable(records, destination), BeginAsync);
        }

        Receipt? receipt = null;
        await (taken is null ? Task.CompletedTask : lease.HoldAsync(taken, async () =>
        {
            receipt = await TrySendAsync(send, taken);
            await database.StepAsync(records => RecordAsync(records, taken, receipt));
            var level = receipt.Outcome == Outcome.Accepted ? LogLevel.Information : LogLevel.Warning;
            Attempted(log, level, taken.Kind, taken.Identifier, taken.StudyId, taken.Peer, receipt.Outcome);
            metrics.CountDelivery(taken.Peer, receipt.Outcome);
        }));
        return receipt?.Outcome;
    }

    private async Task<Receipt> TrySendAsync(Send send, Delivery delivery)
    {
        var path = folder[delivery.Path ?? ""];
        try
        {
            var exists = Directory.Exists(path) || VersionFile.Exists(path);
            return exists ? await send(delivery, path) : new(Outcome.Refused, $"{path} is missing.");
        }
        catch (Exception error) when (IsPeerFault(error))
        {
            return new(Outcome.Unavailable, error.Message) { IsPeersAnswer = false };
        }
    }

    private async Task RecordAsync(Records records, Delivery taken, Receipt receipt)
    {
        await PeerContacts.RecordAsync(
            records, taken.Peer, receipt.Outcome == Outcome.Unavailable ? receipt.Remark : null);
        if (await records.Deliveries.FindAsync(taken.Id) is not { } delivery || delivery.LeaseToken != taken.LeaseToken)
        {
            return;
        }

        if (receipt.Outcome != Outcome.Accepted)
        {
            // A later version may make it needless.
            await records.WholeStudies.Where(study => study.Id == delivery.StudyId).LoadAsync();
        }

        delivery.Release();
        Outbox.Record(records, delivery, receipt, settings.Delivery);
        if (receipt.Outcome == Outcome.Accepted)
        {
            metrics.RecordDeliveryDelay(delivery.Peer, records.Now - delivery.QueuedAt);
            ArchiveCommitments.Await(records, delivery, settings);
        }
    }

    [LoggerMessage(EventId = 11, Message = "{Kind} {Identifier} of study {StudyId} to {Peer}: {Outcome}")]
    private static partial void Attempted(
        ILogger log, LogLevel level, DeliveryKind kind, string identifier, long? studyId, string peer, Outcome outcome);
}
