using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Upkeep;

/// <summary>Removes what is old and finished. A study that waits for a peer or for a person is never removed.</summary>
internal sealed class Retention(ServiceSettings settings, Database database, DataFolder folder, ILoggerFactory logs)
{
    private const int RowsPerStep = 1000;
    private static readonly TimeSpan Interval = TimeSpan.FromHours(1);
    private static readonly StudyState[] Finished =
        [StudyState.Reported, StudyState.Signed, StudyState.NotApplicable, StudyState.Withdrawn];

    private readonly ILogger log = logs.CreateLogger(LogCategories.Retention);

    public Task RunAsync(CancellationToken stopping) => Loop.RunAsync("Retention", log, async () =>
    {
        await SweepAsync(stopping);
        await Task.Delay(Interval, stopping);
    }, stopping);

    public async Task SweepAsync(CancellationToken cancellation)
    {
        var removed = 0;
        while (await database.ReadAsync(records => Expired(records).AnyAsync())
            && await database.StepAsync(RemoveOneAsync))
        {
            removed++;
            cancellation.ThrowIfCancellationRequested();
        }

        if (removed > 0)
        {
            log.Removed(removed);
        }

        var orders = Before(settings.Retention.OrderDays);
        var messages = Before(settings.Retention.MessageDays);
        var audit = Before(settings.Retention.AuditDays);

        // A merge is kept for ever, since an ECG with the retired ID may still come.
        await RemoveAllAsync(records => records.Patients
            .Where(row => row.ChangedAt < orders && !row.IsRetired)
            .Where(row => !records.Studies.Any(study => study.PatientId == row.PatientId))
            .OrderBy(row => row.ChangedAt));
        await RemoveAllAsync(records => records.Orders
            .Where(order => order.ChangedAt < orders && !(order.ScheduledAt >= orders))
            .Where(order => !records.Studies.Any(study => study.OrderId == order.Id))
            .OrderBy(order => order.Id));
        await RemoveAllAsync(records => records.PerformedSteps
            .Where(step => step.ChangedAt < messages).OrderBy(step => step.Id));
        await RemoveAllAsync(records => records.Messages
            .Where(message => message.ReceivedAt < messages).OrderBy(message => message.ReceivedAt));
        await RemoveAllAsync(records => records.Deliveries
            .Where(delivery => delivery.StudyId == null && delivery.State != DeliveryState.Parked)
            .Where(delivery => delivery.EndedAt < messages)
            .OrderBy(delivery => delivery.Id));
        await RemoveAllAsync(records => records.AuditTrail.Where(line => line.At < audit).OrderBy(line => line.At));

        await new ImportRetention(database, folder).SweepAsync(unreadableBefore: messages);

        // Another node may be writing a younger one.
        folder.RemoveIncoming(olderThan: DateTime.UtcNow.AddDays(-1));
    }

    private DateTime Before(int? days) => days is null ? DateTime.UnixEpoch : database.Now.AddDays(-days.Value);

    private IQueryable<StoredStudy> Expired(Records records)
    {
        var limit = Before(settings.Retention.StudyDays);
        return records.Studies.Where(study => study.ChangedAt < limit
            && Finished.Contains(study.State)
            && !study.Deliveries.Any(delivery =>
                delivery.State == DeliveryState.Pending || delivery.State == DeliveryState.Parked
                    || delivery.EndedAt >= limit));
    }

    private async Task<bool> RemoveOneAsync(Records records)
    {
        var oldest = Expired(records).Include(study => study.Order).OrderBy(study => study.ChangedAt);
        if (await oldest.FirstOrDefaultAsync() is not { } study)
        {
            return false;
        }

        if (study.Order is { } answered && await records.Versions.AnyAsync(version =>
                version.StudyId == study.Id && version.IsIssued && version.Retraction == null))
        {
            answered.WasAnswered = true;
        }

        await records.Deliveries.Where(delivery => delivery.StudyId == study.Id).ExecuteDeleteAsync();
        records.Studies.Remove(study);
        if (study is { State: not StudyState.NotApplicable, Order: { State: not OrderState.Cancelled } order })
        {
            // Without its study it would return to the worklist. That of a resting ECG never left it.
            order.State = OrderState.Closed;
        }

        records.Audit(AuditEvent.Service, AuditAction.StudyRemoved, study.Id, study.StudyInstanceUid);

        // Files first: if the step then fails, the next sweep finds the study again and no file is left behind.
        new Incoming(folder[study.Folder]).Dispose();
        return true;
    }

    private async Task RemoveAllAsync<T>(Func<Records, IQueryable<T>> rows)
    {
        while (await database.ReadAsync(records => rows(records).AnyAsync()))
        {
            await database.StepAsync(records => rows(records).Take(RowsPerStep).ExecuteDeleteAsync());
        }
    }
}
