using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>
/// Asks archives to commit to the reports that they took (DICOM PS3.4 annex J). A report with no commitment is parked
/// like one that was rejected, so a person sees it and can send it again.
/// </summary>
internal sealed class ArchiveCommitments(ServiceSettings settings, Database database, Lease lease, ILoggerFactory logs)
{
    /// <summary>How long the association stays open, for an archive that reports on it.</summary>
    private static readonly TimeSpan Listening = TimeSpan.FromSeconds(2);

    private readonly ILogger log = logs.CreateLogger(LogCategories.DeliveryQueue);

    /// <summary>Notes a delivery that has just been accepted, if its archive is to be asked.</summary>
    public static void Await(Records records, Delivery delivery, ServiceSettings settings)
    {
        var archive = settings.Archives.FirstOrDefault(one => one.Name == delivery.Peer);
        if (archive is { RequestCommitment: true }
            && delivery.Kind is DeliveryKind.StructuredReport or DeliveryKind.Pdf)
        {
            var expiry = records.Now.AddSeconds(archive.CommitmentTimeoutSeconds);
            records.AwaitedCommitments.Add(new() { Delivery = delivery, DueAt = records.Now, ExpiresAt = expiry });
        }
    }

    public Task RunAsync(ArchiveDestination archive, CancellationToken stopping) => Loop.DrainAsync(
        $"Asking {archive.Name} to commit", log, database, () => AskNextAsync(archive, stopping), stopping);

    /// <summary>Makes one request, or gives one up; false if nothing is due.</summary>
    public async Task<bool> AskNextAsync(ArchiveDestination archive, CancellationToken cancellation)
    {
        var taken = await lease.TakeNextAsync(
            records => Lease.Due<AwaitedCommitment>(records).Include(awaited => awaited.Delivery)
                .Where(awaited => awaited.Delivery.Peer == archive.Name),
            BeginAsync);
        if (taken is { DueAt: not null })
        {
            await lease.HoldAsync(taken, async () =>
            {
                var receipt = await TryAskAsync(archive, taken, cancellation);
                await database.StepAsync(records => RecordAsync(records, taken, receipt));
            });
        }

        return taken is not null;
    }

    /// <summary>Takes a result, on either association. One that nothing waits for changes nothing.</summary>
    public async Task<NormalizedAnswer> TakeAsync(NormalizedRequest report, string source)
    {
        if (CommitmentResult.Read(report.Dataset) is not { } result || !Identifier.IsUsable(result.TransactionUid))
        {
            return new(DicomStatus.InvalidArgumentValue("The Transaction UID is missing or bad."));
        }

        await database.StepAsync(async records =>
        {
            if (await records.AwaitedCommitments.Include(awaited => awaited.Delivery)
                .FirstOrDefaultAsync(awaited => awaited.TransactionUid == result.TransactionUid) is { } awaited)
            {
                await EndAsync(records, awaited, FailureIn(result, awaited.Delivery.Identifier), source);
            }
        });
        return new(DicomStatus.Success);
    }

    private static string? FailureIn(CommitmentResult result, string uid)
    {
        if (result.Failed.Where(failure => failure.Item.InstanceUid == uid).ToList() is [var (_, reason), ..])
        {
            var words = reason == CommitmentFailure.NoSuchObjectInstance ? "it does not have the object" : "it failed";
            return Invariant($"{words} (reason {(int)reason:X4}).");
        }

        return result.Committed.Any(item => item.InstanceUid == uid) ? null : "its result does not name the object.";
    }

    private async Task BeginAsync(Records records, AwaitedCommitment awaited)
    {
        // One that was never asked for, as while the service was stopped, still gets its one request.
        if (awaited.ExpiresAt <= records.Now && awaited.TransactionUid is not null)
        {
            await EndAsync(records, awaited, awaited.Failure ?? "no result came in time.", AuditEvent.Service);
            return;
        }

        awaited.TransactionUid = DicomUid.Generate();
        awaited.Failure = "the request was interrupted.";
    }

    private async Task RecordAsync(Records records, AwaitedCommitment taken, Receipt receipt)
    {
        var awaited = await records.AwaitedCommitments.Include(awaited => awaited.Delivery)
            .SingleOrDefaultAsync(awaited => awaited.Id == taken.Id && awaited.LeaseToken == taken.LeaseToken);
        if (awaited is null)
        {
            return;
        }

        awaited.Release();
        awaited.Failure = receipt.Remark;
        if (receipt.Outcome == Outcome.Rejected)
        {
            await EndAsync(records, awaited, receipt.Remark, AuditEvent.Service);
        }
        else if (receipt.Outcome == Outcome.Accepted)
        {
            awaited.DueAt = awaited.ExpiresAt > records.Now ? awaited.ExpiresAt : records.Now.AddMinutes(1);
        }
        else
        {
            awaited.DueAt = records.Now.AddSeconds(settings.Delivery.MaxRetrySeconds);
        }
    }

    /// <param name="failure">Null if the archive has committed.</param>
    private async Task EndAsync(Records records, AwaitedCommitment awaited, string? failure, string actor)
    {
        var delivery = awaited.Delivery;
        awaited.DueAt = null;
        records.Remove(awaited);
        if (failure is null)
        {
            delivery.Remark = "The archive has committed to keeping it.";
            records.Audit(actor, AuditAction.CommitmentReported, delivery.StudyId, $"{delivery}: committed");
        }
        else if (await IsStillWantedAsync(records, delivery))
        {
            delivery.End(DeliveryState.Parked, $"The archive took it, but gave no commitment: {failure}", records.Now);
            records.Audit(actor, AuditAction.DeliveryParked, delivery.StudyId, $"{delivery}: {delivery.Remark}");
            log.NotCommitted(delivery.Peer, delivery.Identifier, delivery.StudyId);
        }
        else
        {
            delivery.Remark = $"The archive gave no commitment: {failure}";
        }
    }

    /// <summary>A report that has been retracted or replaced is not to be sent again.</summary>
    private static async Task<bool> IsStillWantedAsync(Records records, Delivery delivery)
    {
        var study = await records.WholeStudies.SingleAsync(study => study.Id == delivery.StudyId);
        var version = delivery.Version!;
        return version.Retraction is null && !study.Deliveries.Exists(later =>
            later.Peer == delivery.Peer && later.Kind == delivery.Kind && later.Version!.Number > version.Number);
    }

    private async Task<Receipt> TryAskAsync(
        ArchiveDestination archive, AwaitedCommitment awaited, CancellationToken cancellation)
    {
        var delivery = awaited.Delivery;
        var sopClass = delivery.Kind == DeliveryKind.Pdf ? SopClasses.EncapsulatedPdf : SopClasses.ComprehensiveSr;
        var request = new CommitmentRequest(awaited.TransactionUid!, [new(sopClass, delivery.Identifier)]);
        var offer = AssociationRequest.For(
            settings.Dicom.AeTitle, archive.Settings.AeTitle, SopClasses.Verification, SopClasses.StorageCommitment);
        Receipt? receipt = null;
        try
        {
            await archive.AssociateAsync(offer, AskAsync, cancellation);
        }
        catch (Exception error) when (Tls.IsConnectionFault(error))
        {
            // An archive may hang up on us once it has taken the request.
            receipt ??= new(Outcome.Unavailable, $"it could not be asked. {error.Message}");
        }

        return receipt!;

        async Task AskAsync(DicomClient client)
        {
            if (!client.Accepts(SopClasses.StorageCommitment))
            {
                receipt = new(Outcome.Rejected, "it does not offer Storage Commitment.");
                return;
            }

            client.EventHandler = (report, _) => TakeAsync(report, archive.Name);
            var status = await client.RequestCommitmentAsync(request, cancellation);
            if (!status.IsAccepted)
            {
                var outcome = status.IsOutOfResources ? Outcome.Unavailable : Outcome.Rejected;
                receipt = new(outcome, $"it refused the request with {status}");
                return;
            }

            receipt = new(Outcome.Accepted);
            await client.ListenAndReleaseAsync(Listening, cancellation);
        }
    }
}
