using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Matching;

namespace EcgPacs.Workflow.Review;

/// <summary>Finds the results that were issued for a patient or an order that no longer holds.</summary>
internal static class WrongResults
{
    /// <param name="study">Loaded whole, and its patient certain.</param>
    public static async Task RetractAsync(Records records, StoredStudy study)
    {
        foreach (var version in study.Versions.FindAll(version => version.Stands()))
        {
            if (!await IsOfItsPatientAsync(records, version, study))
            {
                RetractAsAnothers(records, version, study);
            }
            else if (version.OrderId is not null && version.OrderId != study.OrderId)
            {
                Retractions.Retract(
                    records, version, RetractionCause.WrongOrder, "The study no longer answers that order.");
            }
        }
    }

    /// <summary>Once a person has said whose a held study is, no other patient keeps its result.</summary>
    /// <param name="study">Loaded whole. Its order may still be the other patient's.</param>
    public static async Task RetractReassignedAsync(Records records, StoredStudy study)
    {
        if (study.IdentifyingObjects().Exists(item => item.AssignedPatient is null))
        {
            return;
        }

        foreach (var version in study.Versions.FindAll(version => version.Stands()))
        {
            if (!await IsOfItsPatientAsync(records, version, study))
            {
                RetractAsAnothers(records, version, study);
            }
        }
    }

    private static void RetractAsAnothers(Records records, ReportVersion version, StoredStudy study)
    {
        var sentFor = Identification.Describe(version.Addressee.Patient);
        var isOf = Identification.Describe(study.Addressee.Patient);
        Retractions.Retract(records, version, RetractionCause.WrongPatient, $"It was for {sentFor}, but is of {isOf}.");
    }

    /// <summary>A merge moves a result with its patient, and an order may give a patient's other IDs.</summary>
    private static async Task<bool> IsOfItsPatientAsync(Records records, ReportVersion version, StoredStudy study)
    {
        var now = PatientKey.Of(study.Addressee.Patient);
        var sent = PatientKey.Of(version.Addressee.Patient)!;
        if (sent.Matches(now))
        {
            return true;
        }

        var survivor = await KnownPatients.SurvivorAsync(records, sent);
        List<PatientKey> ordered = study.Order is { } order
            ? [PatientKey.Of(order.Content.Patient)!, .. order.Details.OtherPatientIds]
            : [];
        return survivor.Matches(now) || (ordered.Exists(survivor.Matches) && ordered.Exists(key => key.Matches(now)));
    }
}
