using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Matching;

namespace EcgPacs.Workflow.Intake;

/// <summary>
/// The copies of an arriving object that a study has for the same patient. A copy that names another patient is not
/// among them: both are kept, and hold the study.
/// </summary>
internal sealed record EarlierCopies(StoredObject Arriving, List<StoredObject> Copies)
{
    /// <summary>The copy whose content the arriving one must have; null if it is the first.</summary>
    public StoredObject? Latest => Copies.MaxBy(copy => copy.Id);

    /// <summary>
    /// Whether it says something that no copy did. So an old copy that an archive forwards late undoes no correction.
    /// </summary>
    public bool IsNews => Copies.TrueForAll(Corrects);

    public static async Task<EarlierCopies> FindAsync(Records records, StoredStudy study, StoredObject item)
    {
        var copies = new List<StoredObject>();
        foreach (var copy in study.Objects.Where(other => other.SopInstanceUid == item.SopInstanceUid))
        {
            if (copy.Patient == item.Patient || !Identification.Differ(
                await KnownPatients.AfterMergesAsync(records, copy.Patient),
                await KnownPatients.AfterMergesAsync(records, item.Patient)))
            {
                copies.Add(copy);
            }
        }

        return new(item, copies);
    }

    /// <summary>Puts the arriving copy in the place of the others, with what a person decided about them.</summary>
    public void Supersede()
    {
        if (Latest is { } latest)
        {
            Arriving.IsSetAside = Copies.TrueForAll(copy => copy.IsSetAside);
            Arriving.AssignedPatient = latest.AssignedPatient;
            Copies.ForEach(copy => copy.IsSetAside = true);
        }
    }

    /// <summary>An archive may leave out a value, or change the case and the padding of a name.</summary>
    private bool Corrects(StoredObject copy) =>
        IsOther(Arriving.AccessionNumber, copy.AccessionNumber)
        || IsOther(Comparable(Arriving.Patient.Name), Comparable(copy.Patient.Name))
        || IsOther(Arriving.Patient.BirthDate, copy.Patient.BirthDate)
        || IsOther(Arriving.Patient.Sex, copy.Patient.Sex);

    private static bool IsOther(object? now, object? before) => now is not null && !now.Equals(before);

    private static string? Comparable(string? name) => name?.TrimEnd('^', ' ').ToUpperInvariant();
}
