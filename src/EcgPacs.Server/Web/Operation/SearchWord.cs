using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Operation;

/// <summary>A word of a search through messages or deliveries.</summary>
/// <param name="Forms">The word and, if it is a patient ID, all IDs that merges have joined to it.</param>
internal sealed record SearchWord(List<string> Forms)
{
    public static async Task<List<SearchWord>> AllOfAsync(Records records, string? search)
    {
        var words = SearchText.WordsOf(search).ToList();
        if (words.Count == 0)
        {
            return [];
        }

        var retired = await records.Patients.AsNoTracking().Where(row => row.IsRetired).ToListAsync();
        var joined = retired.Select(row => (Old: SearchText.Of(row.PatientId), New: SearchText.Of(row.Patient.Id)))
            .SelectMany(merge => new[] { (Id: merge.Old, Other: merge.New), (Id: merge.New, Other: merge.Old) })
            .ToLookup(pair => pair.Id, pair => pair.Other);
        return words.ConvertAll(word =>
        {
            List<string> forms = [word];
            for (var next = 0; next < forms.Count; next++)
            {
                forms.AddRange([.. joined[forms[next]].Except(forms)]);
            }

            return new SearchWord(forms);
        });
    }

    public IQueryable<ReceivedMessage> Narrow(IQueryable<ReceivedMessage> messages) =>
        messages.Where(message => Forms.Any(form => message.SearchText!.Contains(form)));

    public IQueryable<Delivery> Narrow(IQueryable<Delivery> deliveries) => deliveries.Where(delivery =>
        Forms.Any(form => delivery.Study!.SearchText.Contains(form))
        || delivery.Study!.Versions.Any(version => Forms.Any(form => version.SearchText!.Contains(form))));
}
