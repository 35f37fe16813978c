using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Review;

/// <summary>Gives a study the waveforms of a second one that continues it, as after a restart of the device.</summary>
internal sealed class Continuations(Database database, DataFolder folder, StudyReview review)
{
    /// <summary>The waveforms of the second that the first does not have yet.</summary>
    public static List<StoredObject> Unjoined(StoredStudy first, StoredStudy second) =>
        [.. second.ObjectsInUse().Where(item => item.IsWaveform && !first.Objects.Exists(one => IsCopyOf(item, one)))];

    /// <summary>The objects of the first that came from the second.</summary>
    public static List<StoredObject> Joined(StoredStudy first, StoredStudy second) =>
        first.Objects.FindAll(copy => second.Objects.Exists(item => IsCopyOf(item, copy)));

    /// <summary>This is a continuation's work in the queue, in place of an analysis.</summary>
    public Task JoinAsync(long secondId) => database.StepAsync(async records =>
    {
        var second = await records.WholeStudies.SingleAsync(study => study.Id == secondId);
        if (second.IsContinuation() && await SecondTests.FirstOfAsync(records, second.SecondTest!) is { } first)
        {
            Copy(first, second, records.Now);
            await review.ReviewAsync(records, study => study.Id == first.Id);
        }
    });

    private static bool IsCopyOf(StoredObject item, StoredObject copy) =>
        copy.SopInstanceUid == item.SopInstanceUid && copy.Patient == item.Patient;

    /// <summary>With files of its own, each study can be removed by itself.</summary>
    private void Copy(StoredStudy first, StoredStudy second, DateTime now)
    {
        foreach (var item in Unjoined(first, second))
        {
            var fileName = $"{Guid.NewGuid():N}.dcm";
            using var copy = folder.NewIncoming();
            DataFolder.Write(copy.Path, File.ReadAllBytes(folder[second.Folder, item.FileName]));
            DataFolder.Move(copy.Path, folder[first.Folder, fileName]);
            first.Objects.Add(new()
            {
                SopInstanceUid = item.SopInstanceUid,
                SopClassUid = item.SopClassUid,
                IsWaveform = true,
                FileName = fileName,
                Source = item.Source,
                ReceivedAt = now,
                Patient = item.Patient,
                AssignedPatient = item.AssignedPatient,
            });
            first.MarkDataChanged();
        }
    }
}
