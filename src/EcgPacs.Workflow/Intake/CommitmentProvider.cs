using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace EcgPacs.Workflow.Intake;

/// <summary>
/// Provides Storage Commitment (DICOM PS3.4 annex J). A caller whose address is set gets its result on a new
/// association, and any other on its own.
/// </summary>
internal sealed class CommitmentProvider(
    ServiceSettings settings, Database database, DataFolder folder, Lease lease, ILoggerFactory logs)
{
    private const string StoredSyntax = TransferSyntaxes.ExplicitLittleEndian;
    private const int MaxRetrySeconds = 300;

    /// <summary>Long enough for a device that is switched off over a weekend.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromDays(4);

    private readonly ILogger log = logs.CreateLogger(LogCategories.DicomIntake);

    private readonly Dictionary<string, PeerConnector> callers = settings.Dicom.Devices
        .Select(device => (device.AeTitle, Peer: (HostSettings)device))
        .Concat(settings.Archives.Select(archive => (archive.AeTitle, Peer: (HostSettings)archive)))
        .Where(caller => caller.AeTitle.Length > 0).DistinctBy(caller => caller.AeTitle)
        .ToDictionary(caller => caller.AeTitle, caller => new PeerConnector(caller.Peer));

    /// <summary>A loop for each caller, so that one that is switched off delays no other.</summary>
    public Task RunAsync(CancellationToken stopping) => Task.WhenAll(callers.Keys.Select(title => Loop.DrainAsync(
        $"Reporting commitments to {title}", log, database, () => ReportNextAsync(title, stopping), stopping)));

    public async Task<NormalizedAnswer> TakeAsync(NormalizedRequest action, string source)
    {
        if (action.TypeId != CommitmentRequest.ActionTypeId)
        {
            return new(DicomStatus.NoSuchAction("The Action Type ID must be 1."));
        }

        if (action.SopInstanceUid != CommitmentRequest.InstanceUid)
        {
            return new(DicomStatus.NoSuchInstance($"The SOP Instance UID must be {CommitmentRequest.InstanceUid}."));
        }

        if (CommitmentRequest.Read(action.Dataset) is not { } request
            || !Identifier.IsUsable(request.TransactionUid)
            || !request.Objects.All(item => Identifier.IsUsable(item.InstanceUid)))
        {
            return new(DicomStatus.InvalidArgumentValue("The Transaction UID or a referenced UID is missing or bad."));
        }

        if (!callers.ContainsKey(action.SenderTitle))
        {
            var result = await CheckAsync(request);
            await database.AuditAsync(source, AuditAction.CommitmentReported, null, Describe(result));
            return new(DicomStatus.Success) { FollowUp = result.ToEvent() };
        }

        await database.StepAsync(records => Task.FromResult(records.OwedCommitments.Add(new()
        {
            Title = action.SenderTitle,
            Request = request.ToDataset().ToBytes(StoredSyntax),
            ReceivedAt = records.Now,
            DueAt = records.Now,
        })));
        return new(DicomStatus.Success);
    }

    /// <summary>Makes one attempt to report; false if nothing is due.</summary>
    public async Task<bool> ReportNextAsync(string title, CancellationToken cancellation)
    {
        var taken = await lease.TakeNextAsync(
            records => Lease.Due<OwedCommitment>(records).Where(owed => owed.Title == title));
        await (taken is null ? Task.CompletedTask : lease.HoldAsync(taken, async () =>
        {
            var result = await CheckAsync(CommitmentRequest.Read(DicomDataset.Parse(taken.Request, StoredSyntax))!);
            var failure = await TryReportAsync(title, result, cancellation);
            await database.StepAsync(records => RecordAsync(records, taken, result, failure));
        }));
        return taken is not null;
    }

    private static string Describe(CommitmentResult result) =>
        Invariant($"{result.TransactionUid}: {result.Committed.Count} committed, {result.Failed.Count} failed");

    private async Task RecordAsync(Records records, OwedCommitment taken, CommitmentResult result, string? failure)
    {
        if (await records.OwedCommitments.FindAsync(taken.Id) is not { } owed || owed.LeaseToken != taken.LeaseToken)
        {
            return;
        }

        if (failure is not null)
        {
            log.PeerUnavailable(owed.Title, $"it has not had the result of a storage commitment. {failure}");
        }

        if (failure is null || owed.ReceivedAt + Patience < records.Now)
        {
            records.Remove(owed);
            var detail = failure is null ? Describe(result) : $"{result.TransactionUid}: given up. {failure}";
            records.Audit(owed.Title, AuditAction.CommitmentReported, null, detail);
            return;
        }

        owed.Release();
        owed.DueAt = records.Now + Loop.Backoff(++owed.Failures, MaxRetrySeconds);
    }

    /// <summary>A row is written only after its file is flushed, but the file may have been lost since.</summary>
    private async Task<CommitmentResult> CheckAsync(CommitmentRequest request)
    {
        var uids = request.Objects.Select(item => item.InstanceUid).ToList();
        var rows = await database.ReadAsync(records => records.Objects
            .Where(item => uids.Contains(item.SopInstanceUid))
            .Select(item => new Copy(item.Id, item.SopInstanceUid, item.SopClassUid, item.Study.Folder, item.FileName))
            .ToListAsync());
        var copies = rows.ToLookup(copy => copy.InstanceUid);
        var outcomes = request.Objects.Select(item => (Item: item, Failure: FailureOf(item, copies[item.InstanceUid])))
            .ToLookup(outcome => outcome.Failure is null);
        return new(
            request.TransactionUid,
            [.. outcomes[true].Select(outcome => outcome.Item)],
            [.. outcomes[false].Select(outcome => (outcome.Item, outcome.Failure!.Value))]);
    }

    private CommitmentFailure? FailureOf(SopReference item, IEnumerable<Copy> copies)
    {
        if (copies.Where(copy => copy.ClassUid == item.ClassUid).MaxBy(copy => copy.Id) is not { } latest)
        {
            return copies.Any() ? CommitmentFailure.ClassInstanceConflict : CommitmentFailure.NoSuchObjectInstance;
        }

        try
        {
            var stored = DicomFile.ReadHeader(folder[latest.Folder, latest.FileName]).Dataset;
            var isIntact = stored.GetString(Tags.SOPInstanceUID) == item.InstanceUid;
            return isIntact ? null : CommitmentFailure.ProcessingFailure;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or DicomFormatException)
        {
            log.Failed($"Reading the stored object {item.InstanceUid}", error);
            return CommitmentFailure.ProcessingFailure;
        }
    }

    /// <returns>Why the caller does not have it; null if it does.</returns>
    private async Task<string?> TryReportAsync(string title, CommitmentResult result, CancellationToken cancellation)
    {
        var connector = callers[title];
        var request = AssociationRequest.ForEvents(settings.Dicom.AeTitle, title, SopClasses.StorageCommitment);
        var limits = new NetworkLimits { NegotiationTimeout = connector.Timeout, IdleTimeout = connector.Timeout };
        try
        {
            await using var stream = await connector.ConnectAsync(cancellation);
            await using var client = await DicomClient.AssociateAsync(stream, request, limits, cancellation);
            var status = await client.ReportAsync(SopClasses.StorageCommitment, result.ToEvent(), cancellation);
            return status.IsAccepted ? null : Invariant($"It answered with status {status.Code:X4}.");
        }
        catch (Exception error) when (Tls.IsConnectionFault(error))
        {
            return error.Message;
        }
    }

    private sealed record Copy(long Id, string InstanceUid, string ClassUid, string Folder, string FileName);
}
