using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Matching;

/// <summary>Finds the studies that hold a device's PDF or SR of a test, and no waveform.</summary>
internal static class DocumentStudies
{
    public static bool HasOnlyDocuments(StoredStudy study) =>
        study.ObjectsInUse().Any() && !study.ObjectsInUse().Any(item => item.IsWaveform);

    /// <summary>
    /// The patient's under the test's order or number. Failing that, their only one of that day, unless it is known to
    /// be another order's.
    /// </summary>
    public static async Task<List<StoredStudy>> OfTestAsync(
        Records records, Patient patient, long? orderId, OrderClues test)
    {
        var ofPatient = await records.Studies.Include(study => study.Objects)
            .Where(study => study.PatientId == patient.Id && study.State == StudyState.NotApplicable)
            .OrderBy(study => study.Id).ToListAsync();
        var studies = ofPatient.FindAll(study =>
            HasOnlyDocuments(study) && !Identification.Differ(study.Addressee.Patient, patient));
        var ofOrder = studies.FindAll(study => (orderId is not null && study.OrderId == orderId)
            || (test.Number is not null && study.AccessionNumber == test.Number));
        if (ofOrder.Count > 0)
        {
            return ofOrder;
        }

        var isTestNamed = orderId is not null || test.Number is not null;
        var ofDay = studies.Where(study => test.Day is not null && OrderClues.DayOf(study.StartedAt) == test.Day)
            .Where(study => !isTestNamed || (study.OrderId is null && study.AccessionNumber is null)).ToList();
        return ofDay.Count == 1 ? ofDay : [];
    }
}
