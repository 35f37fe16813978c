using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Review;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Reporting;

/// <summary>What a person does with a report.</summary>
internal sealed class ReportActions(
    Database database, DataFolder folder, StudyActions studies, Publisher publisher, TimeProvider clock)
{
    /// <summary>Signs in the name of the account, whatever the request says.</summary>
    public async Task SignAsync(SeenStudy seen, string accountId, Opinion opinion)
    {
        var signer = await database.ReadAsync(records => records.Users.SingleAsync(user => user.Id == accountId));
        await SignAsync(seen, SignatureRules.Checked(opinion, signer, clock.GetLocalNow()), opinion.Acknowledged);
    }

    /// <summary>
    /// Signs the latest version, as a new version with the same analysis, and queues it. The revision binds the
    /// signature to the analysis, the patient and the order that the signer saw.
    /// </summary>
    /// <param name="acknowledged">As in <see cref="Opinion.Acknowledged"/>.</param>
    public async Task SignAsync(SeenStudy seen, Signature signature, IReadOnlyList<string>? acknowledged = null)
    {
        var study = await database.ReadSnapshotAsync(records => StudyActions.FindAsync(records, seen));
        var latest = study.CurrentVersion() ?? throw new RefusedException("The study has no current report to sign.");
        RefusedException.ThrowIf(
            study.State == StudyState.WaitingForOrder, "Attach an order, or release the study without one, first.");
        RefusedException.ThrowIf(
            study.SecondTest is { Role: null },
            "Another report answers this order. Say first how this test relates to it.");

        var isAmendment = Outbox.HasToldSignature(study);
        var analysis = ReportFiles.ReadAnalysis(folder, latest);
        var earlier = study.Versions.OrderBy(version => version.Number).Select(version => version.Signature);
        signature = signature.After(earlier, analysis);
        if (acknowledged is not null)
        {
            SignatureRules.CheckReading(signature, acknowledged, analysis, isAmendment);
        }

        var reason = isAmendment ? signature.AmendmentReason : null;
        signature = signature with { IsAmendment = isAmendment, AmendmentReason = reason };
        var alerts = SignatureRules.CriticalAlerts(analysis).Select(SignatureRules.KeyOf).Intersect(acknowledged ?? []);
        using var draft = publisher.Render(study, analysis, signature);
        await studies.ChangeAsync(seen, (records, current) =>
        {
            publisher.Commit(records, current, draft);
            if (alerts.Any())
            {
                records.Audit(seen.Actor, AuditAction.AlertsAcknowledged, current.Id, string.Join(", ", alerts));
            }

            var versions = Invariant($"Version {latest.Number}, as version {draft.Version.Number}");
            records.Audit(seen.Actor, AuditAction.VersionSigned, current.Id, Wording.Join(": ", versions, reason));
            return records.Drafts.Where(one => one.StudyId == current.Id).ExecuteDeleteAsync();
        });
    }

    /// <summary>Takes the study's report back from every peer. Only a new signature sends one again.</summary>
    public Task WithdrawAsync(SeenStudy seen, string? reason) => studies.ChangeAsync(seen, (records, study) =>
    {
        Input.CheckTexts([reason ?? ""]);
        BadInputException.ThrowIf(string.IsNullOrWhiteSpace(reason), "Say why the report is withdrawn.");
        RefusedException.ThrowIf(study.StandingVersion() is null, "No report of this study has been issued.");
        var remark = $"{seen.Actor} withdrew the report: {Wording.Sentence(reason)}";
        study.Versions.ForEach(
            version => Retractions.Retract(records, version, RetractionCause.Withdrawn, remark, seen.Actor));
        return Task.CompletedTask;
    });
}
