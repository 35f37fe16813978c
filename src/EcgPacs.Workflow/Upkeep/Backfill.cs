using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Upkeep;

/// <summary>Fills the columns that release 1 lacked and a migration cannot work out. It may be cut off.</summary>
internal sealed class Backfill(ServiceSettings settings, Database database, StudyReview review)
{
    private const int RowsPerStep = 500;

    /// <summary>Call it before any other work.</summary>
    public async Task RunAsync()
    {
        await FillAsync(records => records.Versions.Where(row => row.SearchText == null).OrderBy(row => row.Id), Fill);
        await FillAsync(records => records.Messages.Where(row => row.SearchText == null).OrderBy(row => row.Id), Fill);

        // These are shown or worked on with no review before. No review has given them a number yet.
        await database.StepAsync(records => review.ReviewAsync(records, study => study.ResultNumber == null
            && (study.State == StudyState.Queued || study.State == StudyState.ChangedSinceSigned)));
    }

    private static void Fill(ReportVersion version)
    {
        var patient = version.Addressee.Patient;
        version.OrderId = version.Addressee.OrderId;
        version.ResultNumber = ResultNumbers.OfReleaseOne(version);
        version.SearchText = SearchText.Of(patient.Id, version.Addressee.Order?.AccessionNumber, patient.Name);
    }

    private void Fill(ReceivedMessage message) => message.SearchText = MessageSearchText.Of(message.Content, settings);

    private async Task FillAsync<T>(Func<Records, IQueryable<T>> unfilled, Action<T> fill)
    {
        while (await database.ReadAsync(records => unfilled(records).AnyAsync()))
        {
            await database.StepAsync(
                async records => (await unfilled(records).Take(RowsPerStep).ToListAsync()).ForEach(fill));
        }
    }
}
