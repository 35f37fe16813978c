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
                var sentFor = Identification.Describe(version.Addressee.Patient);
                var isOf = Identification.Describe(study.Addressee.Patient);
                Retractions.Retract(
                    records, version, RetractionCause.WrongPatient, $"It was for {sentFor}, but is of {isOf}.");
            }
            else if (version.OrderId is not null && version.OrderId != study.OrderId)
            {
                Retractions.Retract(
                    records, version, RetractionCause.WrongOrder, "The study no longer answers that order.");
            }
        }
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
        return survivor.Matches(now) || study.Order?.Details.OtherPatientIds.Any(survivor.Matches) == true;
    }
}
