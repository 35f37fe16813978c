using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Orders;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Intake;

/// <summary>Provides the Modality Performed Procedure Step (DICOM PS3.4 F.7).</summary>
internal sealed class PerformedSteps(Database database)
{
    private const int MaxScheduledSteps = 64;

    public Task<DicomStatus> TakeAsync(NormalizedRequest request, string source) => request.Operation switch
    {
        NormalizedOperation.Create => database.StepAsync(records => CreateAsync(records, request, source)),
        NormalizedOperation.Set => database.StepAsync(records => SetAsync(records, request, source)),
        _ => Task.FromResult(DicomStatus.UnrecognisedOperation),
    };

    private static async Task<DicomStatus> CreateAsync(Records records, NormalizedRequest request, string source)
    {
        var dataset = request.Dataset;
        var work = new PerformedWork(
            DicomPatient.Read(dataset),
            dataset.GetString(Tags.Modality),
            [.. dataset.GetItems(Tags.ScheduledStepAttributesSequence).Select(ReferenceOf)]);
        if (ProblemOf(work, dataset) is { } problem)
        {
            return DicomStatus.InvalidAttributeValue(problem);
        }

        if (await records.PerformedSteps.AnyAsync(step => step.SopInstanceUid == request.SopInstanceUid))
        {
            return DicomStatus.DuplicateInstance("A step with this SOP Instance UID exists.");
        }

        var step = new PerformedStep
        {
            SopInstanceUid = request.SopInstanceUid,
            StudyInstanceUid = work.Scheduled.Select(item => item.StudyInstanceUid).FirstOrDefault(),
            Work = work,
        };
        records.PerformedSteps.Add(step);
        await ApplyAsync(records, step, dataset, source);
        return DicomStatus.Success;
    }

    private static async Task<DicomStatus> SetAsync(Records records, NormalizedRequest request, string source)
    {
        var step = await records.PerformedSteps
            .SingleOrDefaultAsync(step => step.SopInstanceUid == request.SopInstanceUid);
        if (step is null)
        {
            return DicomStatus.NoSuchInstance("No step has this SOP Instance UID.");
        }

        if (step.State != PerformedState.InProgress)
        {
            return DicomStatus.ProcessingFailure("The step has ended, and may no longer be updated.");
        }

        if (request.Dataset.GetString(Tags.PerformedProcedureStepStatus) is { } status)
        {
            if (StateOf(status) is not { } state)
            {
                return DicomStatus.InvalidAttributeValue("The status must be IN PROGRESS, COMPLETED or DISCONTINUED.");
            }

            step.State = state;
        }

        await ApplyAsync(records, step, request.Dataset, source);
        return DicomStatus.Success;
    }

    private static async Task ApplyAsync(Records records, PerformedStep step, DicomDataset dataset, string source)
    {
        step.ChangedAt = records.Now;
        if (dataset.Contains(Tags.PerformedSeriesSequence))
        {
            step.Work = step.Work with { Instances = InstancesOf(dataset) };
        }

        var outcomes = await OrderProgress.FollowAsync(records, step);
        await records.SaveChangesAsync();
        var study = await records.Studies.SingleOrDefaultAsync(one => one.StudyInstanceUid == step.StudyInstanceUid);
        if (study is not null && step.State == PerformedState.Completed)
        {
            await StudyCompletion.EndQuietTimeAsync(records, study, arrivedUid: null);
        }

        var detail = $"{step.SopInstanceUid}: {step.State}. {string.Join(' ', outcomes)}";
        records.Audit(source, AuditAction.StepPerformed, study?.Id, detail.TrimEnd());
    }

    private static string? ProblemOf(PerformedWork work, DicomDataset dataset)
    {
        if (StateOf(dataset.GetString(Tags.PerformedProcedureStepStatus)) != PerformedState.InProgress)
        {
            return "The status of a new step must be IN PROGRESS.";
        }

        if (work.Scheduled.Count > MaxScheduledSteps)
        {
            return FormattableString.Invariant($"A step may carry out {MaxScheduledSteps} scheduled steps.");
        }

        var identifiers = work.Scheduled.SelectMany(item => new[] { item.StudyInstanceUid, item.AccessionNumber });
        return identifiers.Append(work.Patient.Id).All(Identifier.IsUsable) ? null : $"An ID {Identifier.Rule}.";
    }

    private static PerformedState? StateOf(string? status) => status switch
    {
        "IN PROGRESS" => PerformedState.InProgress,
        "COMPLETED" => PerformedState.Completed,
        "DISCONTINUED" => PerformedState.Discontinued,
        _ => null,
    };

    private static ScheduledReference ReferenceOf(DicomDataset item) => new(
        item.GetString(Tags.StudyInstanceUID),
        item.GetString(Tags.AccessionNumber),
        item.GetString(Tags.RequestedProcedureID),
        item.GetString(Tags.ScheduledProcedureStepID));

    /// <summary>A waveform is no image, but devices list it under either.</summary>
    private static List<string> InstancesOf(DicomDataset dataset) =>
    [
        .. dataset.GetItems(Tags.PerformedSeriesSequence)
            .SelectMany(series => series.GetItems(Tags.ReferencedNonImageCompositeSOPInstanceSequence)
                .Concat(series.GetItems(Tags.ReferencedImageSequence)))
            .Select(item => item.GetString(Tags.ReferencedSOPInstanceUID)).OfType<string>(),
    ];
}
