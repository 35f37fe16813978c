using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using static System.FormattableString;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>Takes a result back from every peer that may have it, whether the settings still name it or not.</summary>
internal static class Retractions
{
    /// <summary>The retractions that a peer has not taken, and that nobody has carried out by hand.</summary>
    public static IQueryable<Delivery> Outstanding(IQueryable<Delivery> deliveries) => deliveries
        .Where(delivery => delivery.State == DeliveryState.Pending || delivery.State == DeliveryState.Parked)
        .Where(delivery => DeliveryKinds.Retractions.Contains(delivery.Kind));

    /// <summary>Retracts the whole result of which this is a version: all that stands under its number.</summary>
    /// <param name="version">Its study is loaded whole.</param>
    public static void Retract(
        Records records, ReportVersion version, RetractionCause cause, string reason, string actor = AuditEvent.Service)
    {
        if (!version.Stands())
        {
            return;
        }

        var study = version.Study;
        var retraction = new Retraction(cause, reason, records.Now);
        foreach (var one in study.Versions.FindAll(one => one.Stands() && one.ResultNumber == version.ResultNumber))
        {
            one.Retraction = retraction;
            Outbox.Withdraw(records, one, reason);
        }

        foreach (var peer in study.Deliveries.Select(delivery => delivery.Peer).Distinct().ToList())
        {
            var holdings = new Holdings(peer, version);
            foreach (var kind in DeliveryKinds.Retractions)
            {
                records.Deliveries.AddRange(
                    holdings.ToRetractBy(kind).Select(held => Of(held, kind, holdings, peer, records.Now)).ToList());
            }

            const DeliveryKind Note = DeliveryKind.RejectionNote;
            if (holdings.TakenBackBy(Note).Count == 0 && ImportedWaveforms.RejectedWith(version, peer).Count > 0)
            {
                records.Deliveries.Add(Of(version, Note, holdings, peer, records.Now));
            }
        }

        study.MarkChanged(records.Now);
        records.Audit(
            actor, AuditAction.ResultRetracted, study.Id, Invariant($"Result {version.ResultNumber?.Value}: {reason}"));
    }

    /// <summary>What a retraction says; null if the peer turned out to hold nothing that it would take back.</summary>
    public static DeliveryBasis? BasisOf(Delivery retraction)
    {
        var version = retraction.Version!;
        var holdings = new Holdings(retraction.Peer, version);
        var held = holdings.TakenBackBy(retraction.Kind);
        var isOfOneVersion = retraction.Kind is DeliveryKind.CancelledDocument or DeliveryKind.WithdrawnFiles;
        var isNote = retraction.Kind == DeliveryKind.RejectionNote;
        var waveforms = isNote ? ImportedWaveforms.RejectedWith(version, retraction.Peer) : [];
        if (!held.Exists(report => !isOfOneVersion || report.Version == version) && waveforms.Count == 0)
        {
            return null;
        }

        return new()
        {
            Cause = version.Retraction!.Cause,
            HasFinalResult = held.Exists(report => report.Version!.Signature is not null),
            Rejected = isNote ? [.. held.Select(ObjectOf).Distinct(), .. waveforms] : [],
            EarlierPaths = holdings.EarlierPaths(retraction),
        };
    }

    private static Reports.ArchivedObject ObjectOf(Delivery report) =>
        report.Kind == DeliveryKind.Pdf ? report.Version!.Ids.Pdf() : report.Version!.Ids.Sr();

    private static Delivery Of(ReportVersion version, DeliveryKind kind, Holdings holdings, string peer, DateTime now)
    {
        var sent = holdings.TakenBackBy(kind).FindLast(report => report.Version == version)!;
        var identifier = kind switch
        {
            DeliveryKind.RejectionNote => DicomUid.Generate(),
            DeliveryKind.WithdrawnFiles => sent.Identifier + FolderDestination.WithdrawnSuffix,
            _ => Acknowledgement.NewControlId(),
        };
        return new(peer, kind, identifier, now)
        {
            Study = version.Study,
            Version = version,
            Path = kind == DeliveryKind.RejectionNote ? $"{version.Folder}/{ReportFiles.StructuredReport}" : sent.Path,
        };
    }
}
