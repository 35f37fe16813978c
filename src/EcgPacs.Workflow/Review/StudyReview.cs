using System.Linq.Expressions;
using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Review;

/// <summary>
/// Every step that changes a study, an order or a patient ends here, so it does not matter which of them arrives
/// first, and nothing stays queued for a patient or an order that no longer holds.
/// </summary>
internal sealed class StudyReview(ServiceSettings settings, NextStep nextStep, ILoggerFactory logs)
{
    private readonly ILogger log = logs.CreateLogger(LogCategories.StudyReview);

    public async Task ReviewAsync(Records records, Expression<Func<StoredStudy, bool>> which)
    {
        await records.SaveChangesAsync();
        foreach (var study in await records.WholeStudies.Where(which).ToListAsync())
        {
            await ReviewAsync(records, study);
        }
    }

    /// <param name="study">From <see cref="Records.WholeStudies"/>.</param>
    public async Task ReviewAsync(Records records, StoredStudy study)
    {
        await ReviewAloneAsync(records, study);

        // What it has issued or retracted decides whether another test on the same order is a second one.
        var orders = study.Versions.Where(version => version.IsIssued).Select(version => version.OrderId)
            .OfType<long>().Distinct().ToList();
        if (orders.Count > 0)
        {
            await records.SaveChangesAsync();
            var others = records.WholeStudies
                .Where(other => other.Id != study.Id && other.OrderId != null && orders.Contains(other.OrderId.Value));
            foreach (var other in await others.ToListAsync())
            {
                await ReviewAloneAsync(records, other);
            }
        }
    }

    /// <summary>The worklist shows what the peers hold as signed, and beside it what has changed since.</summary>
    private static void Summarise(StoredStudy study)
    {
        var current = study.IsContinuation() ? null : study.CurrentVersion();
        var signed = study.State == StudyState.Held ? null : study.SignedVersion();
        var shown = signed ?? (current?.Retraction is null ? current : null);
        var unsigned = signed is not null && signed != current ? current : null;
        study.Conclusion = shown?.Conclusion;
        study.Assessment = shown?.Assessment;
        study.UnsignedConclusion = unsigned?.Conclusion;
        study.UnsignedAssessment = unsigned?.Assessment;
        study.IsUrgent = !study.IsContinuation()
            && study.LatestVersion() is { Assessment: AssessmentValue.Critical, Signature: null } latest
            && latest.Retraction?.Cause is not (RetractionCause.Withdrawn or RetractionCause.Replaced);
    }

    private static async Task FileAsync(Records records, StoredStudy study)
    {
        var second = await SecondTests.OfAsync(records, study);
        var number = await ResultNumbers.OfAsync(records, study);
        if (second != study.SecondTest || number != (study.ResultNumber ?? number))
        {
            study.MarkChanged(records.Now);
        }

        study.SecondTest = second;
        study.ResultNumber = number;
    }

    private static void Address(StoredStudy study, Identification identification, DateTime now)
    {
        var (addressee, order, conflict) = identification;
        if (!addressee.Filing.Equals(study.Addressee.Filing) || (conflict is not null && conflict != study.Reason))
        {
            study.MarkChanged(now);
        }

        study.Addressee = addressee;
        study.PatientId = addressee.Patient.Id;
        study.PatientName = addressee.Patient.Name;
        study.Order = order;
        study.OrderId = order?.Id;
        study.AccessionNumber = addressee.Order?.AccessionNumber ?? RecordedAccessionNumber(study);
        study.SearchText = SearchText.Of(study.PatientId, study.AccessionNumber, study.PatientName);
    }

    /// <summary>A recording that a person moved to another patient and order has the first patient's number.</summary>
    private static string? RecordedAccessionNumber(StoredStudy study) =>
        study is { Addressee.IsAssigned: true, IsOrderChosen: true }
            ? null
            : study.ObjectsInUse().FirstOrDefault(item => item.AccessionNumber is not null)?.AccessionNumber;

    private async Task ReviewAloneAsync(Records records, StoredStudy study)
    {
        if (study.IsContinuation())
        {
            var first = await SecondTests.FirstOfAsync(records, study.SecondTest!);
            Enter(records, study, NextStep.OfContinuation(study, first));
            return;
        }

        var identification = await Identification.OfAsync(records, study, settings.Orders);
        Address(study, identification, records.Now);
        if (identification.Conflict is { } conflict && study.ObjectsInUse().Any())
        {
            study.SecondTest = null;
            await WrongResults.RetractReassignedAsync(records, study);
            Enter(records, study, new(StudyState.Held, conflict));
            return;
        }

        await WrongResults.RetractAsync(records, study);
        await SecondTests.RetractReplacedAsync(records, study);
        Outbox.WithdrawMisaddressed(records, study);
        await FileAsync(records, study);
        Enter(records, study, nextStep.Of(study));
    }

    private void Enter(Records records, StoredStudy study, Standing next)
    {
        if (next.State != study.State && next.State is StudyState.Held or StudyState.NotApplicable)
        {
            var action = next.State == StudyState.Held ? AuditAction.StudyHeld : AuditAction.StudyNotReported;
            records.Audit(AuditEvent.Service, action, study.Id, next.Reason);
            log.StudyStopped(study.Id, next.State);
        }

        if (next.State != study.State || next.Reason != study.Reason)
        {
            study.State = next.State;
            study.Reason = next.Reason;
            study.ChangedAt = records.Now;
        }

        study.DueAt = next.State == StudyState.Queued ? study.QuietAt : null;
        Summarise(study);
    }
}
