using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>
/// What each peer is still to be told. What it has been told is in <see cref="Holdings"/>.
/// </summary>
internal static class Outbox
{
    /// <summary>The version that a new one replaces at the peers; null if they get none.</summary>
    public static ReportVersion? LastTold(StoredStudy study) => Told(study).MaxBy(version => version.Number);

    /// <summary>Whether the peers have or get a signed version, which the next signature then amends.</summary>
    public static bool HasToldSignature(StoredStudy study) => Told(study).Any(version => version.Signature is not null);

    /// <summary>Queues a new version, in place of what each peer has rejected or need no longer get.</summary>
    /// <param name="patience">How long it waits for a later one, at a peer that has an earlier one.</param>
    public static void Queue(Records records, StoredStudy study, VersionDraft draft, TimeSpan patience)
    {
        var peers = draft.Deliveries.Select(planned => planned.Peer).ToHashSet();
        foreach (var stale in study.Deliveries.Where(delivery => peers.Contains(delivery.Peer) && IsNeedless(delivery)))
        {
            Supersede(stale, records.Now);
        }

        foreach (var (peer, kind, identifier, fileName) in draft.Deliveries)
        {
            var waits = patience > TimeSpan.Zero && kind != DeliveryKind.Files
                && new Holdings(peer, draft.Version).HasAcknowledgedAny;
            records.Deliveries.Add(new(peer, kind, identifier, records.Now)
            {
                Study = study,
                Version = draft.Version,
                Path = $"{draft.Version.Folder}/{fileName}",
                DueAt = waits ? records.Now + patience : records.Now,
                Remark = waits ? "It waits for further corrections or the signature." : null,
            });
        }
    }

    public static void QueueAgain(Records records, Delivery sent) =>
        records.Deliveries.Add(new(sent.Peer, sent.Kind, sent.Identifier, records.Now)
        {
            Study = sent.Study,
            Version = sent.Version,
            Path = sent.Path,
            Content = sent.Content,
            Basis = sent.Basis,
        });

    public static void QueueAcknowledgement(Records records, string peer, Hl7Message acknowledgement) =>
        records.Deliveries.Add(new(peer, DeliveryKind.Acknowledgement, acknowledgement.ControlId!, records.Now)
        {
            Content = acknowledgement.ToBytes(),
        });

    /// <summary>Ends a delivery, parks it or lets it wait, by what the peer said to an attempt.</summary>
    public static void Record(Records records, Delivery delivery, Receipt receipt, DeliverySettings settings)
    {
        delivery.Answer = receipt.Answer ?? delivery.Answer;
        if (receipt.Outcome == Outcome.Accepted)
        {
            // Even if it was withdrawn on its way: the peer has it.
            delivery.End(DeliveryState.Delivered, receipt.Remark, records.Now);
            records.Audit(AuditEvent.Service, AuditAction.Delivered, delivery.StudyId, delivery.ToString());
            return;
        }

        if (receipt.IsPeersAnswer)
        {
            delivery.Rebuffs++;
        }

        if (delivery.State != DeliveryState.Pending)
        {
            return;
        }

        if (receipt.Outcome == Outcome.Refused)
        {
            delivery.Refusals++;
        }

        delivery.Remark = receipt.Remark;
        var isRefusedTooOften = receipt.Outcome == Outcome.Refused && delivery.Refusals >= settings.MaxRefusals;
        if (receipt.Outcome == Outcome.Rejected || isRefusedTooOften)
        {
            delivery.End(DeliveryState.Parked, receipt.Remark, records.Now);
            records.Audit(
                AuditEvent.Service, AuditAction.DeliveryParked, delivery.StudyId, $"{delivery}: {receipt.Remark}");
        }
        else
        {
            delivery.DueAt = records.Now + Loop.Backoff(delivery.Attempts, settings.MaxRetrySeconds);
        }

        if (IsNeedless(delivery) && HasSuccessor(delivery))
        {
            Supersede(delivery, records.Now);
        }
    }

    /// <summary>Takes back what has not gone out of a version. What is in doubt goes on, unless it is wrong.</summary>
    public static void Withdraw(Records records, ReportVersion version, string reason)
    {
        var open = version.Deliveries.Where(delivery => delivery.IsOpen() && !delivery.IsRetraction());
        foreach (var delivery in open.Where(delivery => version.Retraction is not null || !IsInDoubt(delivery)))
        {
            delivery.End(DeliveryState.Withdrawn, reason, records.Now);
            version.IsWithdrawn = true;
            records.Audit(AuditEvent.Service, AuditAction.DeliveryWithdrawn, delivery.StudyId, $"{delivery}: {reason}");
        }
    }

    public static void WithdrawMisaddressed(Records records, StoredStudy study)
    {
        foreach (var version in study.Versions.Where(version => IsMisaddressed(study, version)))
        {
            Withdraw(records, version, "The patient or the order changed before it was sent.");
        }
    }

    /// <summary>Keeps a person from telling a peer what no longer holds.</summary>
    public static void RefuseOutdated(Delivery delivery)
    {
        if (delivery is not { Study: { } study, Version: { } version } || delivery.IsRetraction())
        {
            return;
        }

        RefusedException.ThrowIf(study.State == StudyState.Held, $"The study is held. {study.Reason}");
        RefusedException.ThrowIf(version.Retraction is not null, "This version has been retracted.");
        RefusedException.ThrowIf(
            study.Versions.Any(later => later.Number > version.Number && later.IsIssued),
            "A later version replaces this one.");
        RefusedException.ThrowIf(
            IsMisaddressed(study, version) || version.IsWithdrawn,
            "The patient or the order has changed since this version. Analyse the study again.");
    }

    /// <summary>
    /// Nothing but a new signature could take a signed version's place, so it outlasts a new name, a merge and a late
    /// order, as it does at a peer that has it already.
    /// </summary>
    private static bool IsMisaddressed(StoredStudy study, ReportVersion version) => version.Signature is null
        ? !version.Addressee.Filing.Equals(study.Addressee.Filing)
        : version.Addressee.IsCorrectedBy(study.Addressee)
            || (version.Addressee.Order is not null && !version.Addressee.Numbers.Equals(study.Addressee.Numbers));

    /// <summary>The versions of the study's result that a peer has or will get.</summary>
    private static IEnumerable<ReportVersion> Told(StoredStudy study) => study.Versions
        .Where(version => version.Stands() && version.ResultNumber == study.NextResultNumber())
        .Where(version => version.Deliveries.Any(
            delivery => delivery.State != DeliveryState.Withdrawn || delivery.MayHaveArrived()));

    /// <summary>It is repeated until the peer answers, since the next message depends on whether it arrived.</summary>
    private static bool IsInDoubt(Delivery delivery) =>
        delivery.State == DeliveryState.Pending && delivery.MayHaveArrived();

    /// <summary>Whether a later version may take its place.</summary>
    private static bool IsNeedless(Delivery delivery) =>
        delivery.Version is { } version && delivery.Kind.RetractedBy() is not null && delivery.State switch
        {
            DeliveryState.Parked => true,
            DeliveryState.Pending => version.Signature is null && !IsInDoubt(delivery),
            _ => false,
        };

    private static bool HasSuccessor(Delivery delivery) => delivery.Study!.Deliveries.Exists(later =>
        later.Peer == delivery.Peer && later.Kind == delivery.Kind && later.Version?.Number > delivery.Version!.Number);

    private static void Supersede(Delivery delivery, DateTime now)
    {
        var said = delivery.Attempts > 0 ? $" The peer had said: {delivery.Remark}" : "";
        delivery.End(DeliveryState.Withdrawn, $"A later version replaces it.{said}", now);
    }
}
