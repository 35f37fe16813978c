using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Server;

/// <summary>Sends what is queued for each destination, in order within a study.</summary>
internal sealed class DeliveryQueue(
    ServiceSettings settings, Database database, DataFolder folder, Lease lease, ServiceMetrics metrics,
    ILogger<DeliveryQueue> log)
{
    /// <summary>How long a send may go on once the service is stopping, which spares the peer a repeat.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    public async Task RunAsync(Destination destination, CancellationToken stopping)
    {
        using var abandon = new CancellationTokenSource();
        await using var grace = stopping.Register(() => abandon.CancelAfter(Grace));
        var failures = 0;
        await Loop.DrainAsync($"Sending to {destination.Name}", log, database, async () =>
        {
            var outcome = await SendNextAsync(destination, abandon.Token);
            failures = outcome == Outcome.Unavailable ? failures + 1 : outcome is null ? failures : 0;
            if (outcome == Outcome.Unavailable)
            {
                await Task.Delay(Loop.Backoff(failures, settings.Delivery.MaxRetrySeconds), stopping);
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
                await database.StepAsync(records => PeerStatus.RecordAsync(records, destination.Name, error.Message));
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
    /// What is due, unless its study is held or something earlier of that study waits or is on its way.
    /// </summary>
    private static IQueryable<Delivery> Sendable(Records records, Destination destination) =>
        Lease.Due<Delivery>(records)
            .Where(delivery => delivery.Peer == destination.Name)
            .Where(delivery => delivery.Study == null || delivery.Study.State != StudyState.Held)
            .Where(delivery => delivery.Study == null || !delivery.Study.Deliveries.Any(earlier =>
                earlier.Peer == delivery.Peer && earlier.Id < delivery.Id
                && (earlier.DueAt != null || earlier.LeasedUntil > records.Now)));

    private async Task<Outcome?> AttemptAsync(Destination destination, Send send)
    {
        var taken = await lease.TakeNextAsync(
            records => Sendable(records, destination), (_, next) => Task.FromResult(next.Attempts++));
        Receipt? receipt = null;
        await (taken is null ? Task.CompletedTask : lease.HoldAsync(taken, async () =>
        {
            receipt = await TrySendAsync(send, taken);
            await database.StepAsync(records => RecordAsync(records, taken, receipt));
            log.DeliveryAttempted(taken.Kind, taken.Identifier, taken.StudyId, taken.Peer, receipt.Outcome);
            metrics.CountDelivery(taken.Peer, receipt.Outcome);
        }));
        return receipt?.Outcome;
    }

    private async Task<Receipt> TrySendAsync(Send send, Delivery delivery)
    {
        var path = folder[delivery.Path ?? ""];
        try
        {
            return Path.Exists(path) ? await send(delivery, path) : new(Outcome.Refused, $"{path} is missing.");
        }
        catch (Exception error) when (IsPeerFault(error))
        {
            return new(Outcome.Unavailable, error.Message);
        }
    }

    private async Task RecordAsync(Records records, Delivery taken, Receipt receipt)
    {
        await PeerStatus.RecordAsync(
            records, taken.Peer, receipt.Outcome == Outcome.Unavailable ? receipt.Remark : null);
        if (await records.Deliveries.FindAsync(taken.Id) is not { } delivery || delivery.LeaseToken != taken.LeaseToken)
        {
            return;
        }

        delivery.Release();
        delivery.Answer = receipt.Answer ?? delivery.Answer;
        if (receipt.Outcome == Outcome.Accepted)
        {
            // Even if it was withdrawn on its way: the peer has it.
            delivery.End(DeliveryState.Delivered, receipt.Remark, records.Now);
            records.Audit(AuditEvent.Service, AuditAction.Delivered, delivery.StudyId, delivery.ToString());
            metrics.RecordDeliveryDelay(delivery.Peer, records.Now - delivery.QueuedAt);
        }
        else if (delivery.State != DeliveryState.Pending)
        {
            return;
        }
        else if (receipt.Outcome == Outcome.Rejected
            || (receipt.Outcome == Outcome.Refused && ++delivery.Refusals >= settings.Delivery.MaxRefusals))
        {
            delivery.End(DeliveryState.Parked, receipt.Remark, records.Now);
            records.Audit(
                AuditEvent.Service, AuditAction.DeliveryParked, delivery.StudyId, $"{delivery}: {receipt.Remark}");
        }
        else
        {
            delivery.Remark = receipt.Remark;
            delivery.DueAt = records.Now + Loop.Backoff(delivery.Attempts, settings.Delivery.MaxRetrySeconds);
        }
    }
}
