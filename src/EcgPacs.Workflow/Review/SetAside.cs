using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;

namespace EcgPacs.Workflow.Review;

/// <summary>Takes objects out of a study, and with them every result that was measured on them.</summary>
internal static class SetAside
{
    /// <param name="isOut">For each object, whether it is now to be out. Others return to the study.</param>
    public static void Apply(Records records, StoredStudy study, Func<StoredObject, bool> isOut, string actor)
    {
        var before = study.Objects.FindAll(item => item.IsWaveform && !item.IsSetAside);
        study.Objects.ForEach(item => item.IsSetAside = isOut(item));
        study.MarkDataChanged();

        // A waveform that was sent again with a corrected name is still there.
        var gone = before.FindAll(item => !study.ObjectsInUse().Any(kept => IsSameRecording(item, kept)));
        foreach (var version in study.Versions)
        {
            const string Reason = "A waveform that it was measured on has been set aside.";
            if (gone.Exists(item => item.ReceivedAt <= version.CreatedAt))
            {
                Retractions.Retract(records, version, RetractionCause.WrongRecording, Reason, actor);
            }

            Outbox.Withdraw(records, version, "Objects were set aside before it was sent.");
        }
    }

    private static bool IsSameRecording(StoredObject one, StoredObject other) =>
        one.SopInstanceUid == other.SopInstanceUid;
}
