using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Studies;

internal enum LinkOutcome
{
    /// <summary>One study, whose patient is in no doubt. Only this one is opened.</summary>
    Found,
    None,
    OtherPatient,
    Several,
    InDoubt,
}

/// <summary>Finds the study that a link from the EHR means.</summary>
internal sealed class StudyLinks(Database database)
{
    /// <param name="patient">If given, no study of another patient is returned.</param>
    public Task<(LinkOutcome Outcome, List<StudyRow> Studies)> FindAsync(string accession, PatientKey? patient) =>
        database.ReadSnapshotAsync(async records =>
        {
            var all = await records.Studies.Include(study => study.Deliveries)
                .Where(study => study.AccessionNumber == accession).OrderByDescending(study => study.Id).ToListAsync();
            var wanted = patient is null ? null : await KnownPatients.SurvivorAsync(records, patient);
            var studies = all.FindAll(study => wanted?.Matches(PatientKey.Of(study.Addressee.Patient)) ?? true);
            var outcome = studies switch
            {
                [] => all.Count == 0 ? LinkOutcome.None : LinkOutcome.OtherPatient,
                [{ State: StudyState.Held }] => LinkOutcome.InDoubt,
                [var only] when await IsOrderedForAnotherAsync(records, only, wanted) => LinkOutcome.InDoubt,
                [_] => LinkOutcome.Found,
                _ => LinkOutcome.Several,
            };
            return (outcome, studies.Select(StudySearch.RowOf).ToList());
        });

    /// <summary>Whether the link may come from the chart of another patient, who has an order of this number.</summary>
    private static async Task<bool> IsOrderedForAnotherAsync(Records records, StoredStudy study, PatientKey? wanted)
    {
        var own = PatientKey.Of(study.Addressee.Patient);
        foreach (var order in await records.Orders.Where(one => one.AccessionNumber == study.AccessionNumber)
            .ToListAsync())
        {
            var ordered = PatientKey.Of(await KnownPatients.AfterMergesAsync(records, order.Content.Patient));
            if (own?.Matches(ordered) != true && (wanted?.Matches(ordered) ?? true))
            {
                return true;
            }
        }

        return false;
    }
}
