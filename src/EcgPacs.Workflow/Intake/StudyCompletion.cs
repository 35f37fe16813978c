using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Intake;

/// <summary>Knows from a device's own word that a study is whole, so that it need not go quiet first.</summary>
internal static class StudyCompletion
{
    /// <summary>Makes the study due if its steps have ended, and every object of theirs is here.</summary>
    /// <param name="arrivedUid">What just came, if anything. More may follow an object that no step lists.</param>
    public static async Task EndQuietTimeAsync(Records records, StoredStudy study, string? arrivedUid)
    {
        if (study.State != StudyState.Queued || study.QuietAt <= records.Now)
        {
            return;
        }

        var steps = await records.PerformedSteps.Where(step => step.StudyInstanceUid == study.StudyInstanceUid)
            .ToListAsync();
        var completed = steps.FindAll(step => step.State == PerformedState.Completed);
        if (completed.Count == 0 || steps.Exists(step => step.State == PerformedState.InProgress && MayRecord(step)))
        {
            return;
        }

        var objects = await records.Objects.Where(item => item.StudyId == study.Id).ToListAsync();
        var here = objects.Select(item => item.SopInstanceUid).ToHashSet();
        var waveforms = objects.FindAll(item => item.IsWaveform && !item.IsSetAside);
        var recorded = waveforms.Select(item => item.SopInstanceUid).ToHashSet();

        // The images of another modality's step go to the archive, and may never come here.
        var own = completed.FindAll(step => MayRecord(step) || step.Work.Instances.Any(recorded.Contains));
        var listed = own.SelectMany(step => step.Work.Instances).ToHashSet();
        var isWhole = listed.Overlaps(recorded) && listed.IsSubsetOf(here);
        if (isWhole && (arrivedUid is null || listed.Contains(arrivedUid)) && await AgreeAsync(records, own, waveforms))
        {
            study.QuietAt = records.Now;
            study.DueAt = records.Now;
        }
    }

    private static bool MayRecord(PerformedStep step) => step.Work.Modality is null or "ECG" or "HD";

    /// <summary>Whether the steps are of the patient whom the waveforms name.</summary>
    private static async Task<bool> AgreeAsync(Records records, List<PerformedStep> steps, List<StoredObject> waveforms)
    {
        var recorded = await KnownPatients.AfterMergesAsync(records, waveforms[^1].Patient);
        foreach (var step in steps)
        {
            if (Identification.Differ(await KnownPatients.AfterMergesAsync(records, step.Work.Patient), recorded))
            {
                return false;
            }
        }

        return true;
    }
}
