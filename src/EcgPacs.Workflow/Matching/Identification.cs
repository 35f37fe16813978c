using System.Globalization;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using static System.FormattableString;

namespace EcgPacs.Workflow.Matching;

/// <summary>Whose a study is, by its objects, the orders, the EHR's updates and what people decided.</summary>
/// <param name="Conflict">Why nothing may be sent; null if the patient is certain.</param>
/// <param name="Order">The order that it matches, even if that is cancelled or is the cause of the conflict.</param>
internal sealed record Identification(Addressee Addressee, StoredOrder? Order, string? Conflict)
{
    public static async Task<Identification> OfAsync(Records records, StoredStudy study, OrderSettings settings)
    {
        var objects = study.IdentifyingObjects();
        var named = await PatientsOfAsync(records, objects);
        var recorded = named.Aggregate(new Patient(), Filled);
        var orders = await CandidatesAsync(records, study, objects, recorded);
        if (ConflictWithin(named) is { } twoPatients)
        {
            return new(new(recorded), orders.FirstOrDefault(), twoPatients);
        }

        if (orders.Count == 0 && !study.IsOrderChosen && await OrderClues.OfAsync(records, study) is { } clues)
        {
            orders = await clues.FindForAsync(records, study, recorded, settings);
            if (clues.Number is null && orders.Count > 1)
            {
                var doubt = Invariant($"The file has no order number, and {orders.Count} orders are for that day.");
                return new(new(recorded), null, $"{doubt} Attach the right one.");
            }
        }

        foreach (var candidate in orders)
        {
            if (!await IsForAsync(records, candidate, recorded))
            {
                var ordered = Describe(candidate.Content.Patient);
                return new(
                    new(recorded), candidate, $"The study is of {Describe(recorded)}, but its order is for {ordered}.");
            }
        }

        var order = orders.FirstOrDefault();
        var answered = order?.State == OrderState.Cancelled ? null : order;
        var known = answered?.Content.Patient
            ?? (await KnownPatients.FindAsync(records, PatientKey.Of(recorded)!))?.Patient ?? recorded;
        if (BirthDatesDiffer(known, recorded) && objects.Any(item => item.AssignedPatient is null))
        {
            return new(
                new(recorded), order, $"The study is of {Describe(recorded)}, but the EHR knows {Describe(known)}.");
        }

        var patient = Filled(known, known.Id == recorded.Id ? recorded : recorded with { Issuer = null });
        var addressee = new Addressee(patient)
        {
            ArchivePatient = objects.Any(item => item.Patient.Id == recorded.Id) ? recorded : patient,
            Order = answered?.Content,
            OrderId = answered?.Id,
            IsAssigned = objects.Any(item => item.AssignedPatient is { } assigned && Differ(assigned, item.Patient)),
        };
        return new(addressee with { Warnings = [.. WarningsOn(addressee, objects, orders)] }, order, null);
    }

    public static bool Differ(Patient one, Patient other) =>
        PatientKey.Of(one)?.Matches(PatientKey.Of(other)) != true || BirthDatesDiffer(one, other);

    public static string Describe(Patient patient) => string.Join(", ", new[]
    {
        PatientKey.Of(patient) is { } key ? $"patient {key}" : "a patient with no ID",
        patient.Name?.Replace('^', ' ').Trim(),
        patient.BirthDate is { } date ? Invariant($"born {date:yyyy-MM-dd}") : null,
    }.OfType<string>());

    private static async Task<List<Patient>> PatientsOfAsync(Records records, List<StoredObject> objects)
    {
        var patients = new List<Patient>();
        foreach (var patient in objects.Select(item => item.AssignedPatient ?? item.Patient).Distinct())
        {
            patients.Add(await KnownPatients.AfterMergesAsync(records, patient));
        }

        return patients;
    }

    /// <summary>Whether an order is for this patient, under any of the IDs that it gives.</summary>
    public static async Task<bool> IsForAsync(Records records, StoredOrder order, Patient recorded)
    {
        var ordered = order.Content.Patient;
        foreach (var key in order.Details.OtherPatientIds.Prepend(PatientKey.Of(ordered)!))
        {
            if (!Differ((await KnownPatients.SurvivorAsync(records, key)).ApplyTo(ordered), recorded))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The matching orders, best first. A cancelled one counts only if there is no other.</summary>
    private static async Task<List<StoredOrder>> CandidatesAsync(
        Records records, StoredStudy study, List<StoredObject> objects, Patient recorded)
    {
        var accessions = objects.Select(item => item.AccessionNumber).OfType<string>().Distinct().ToList();

        // An order that the EHR has renumbered since it was answered is still the study's.
        var answered = study.Versions
            .Where(version => version.Stands() && accessions.Contains(version.Addressee.Order?.AccessionNumber ?? ""))
            .Select(version => version.OrderId).ToList();
        var orders = await (study.IsOrderChosen
            ? records.Orders.Where(order => order.Id == study.OrderId)
            : records.Orders.Where(order => order.StudyInstanceUid == study.StudyInstanceUid
                || answered.Contains(order.Id)
                || (order.AccessionNumber != null && accessions.Contains(order.AccessionNumber)))).ToListAsync();
        orders = orders.FindAll(order => !study.WasCorrected(order.AccessionNumber)) is [_, ..] right ? right : orders;
        if (orders.Find(order => answered.Contains(order.Id)) is { } own && await IsForAsync(records, own, recorded))
        {
            // An answered order's number that is used again for another patient says nothing of this study.
            var ofNumber = orders.FindAll(order => order.AccessionNumber == own.AccessionNumber);
            foreach (var later in ofNumber.Where(order => order.StudyInstanceUid != study.StudyInstanceUid))
            {
                if (!await IsForAsync(records, later, recorded))
                {
                    orders.Remove(later);
                }
            }
        }

        var hasLive = orders.Any(order => order.State != OrderState.Cancelled);
        return [.. orders.Where(order => !hasLive || order.State != OrderState.Cancelled)
            .OrderByDescending(order => order.StudyInstanceUid == study.StudyInstanceUid)
            .ThenByDescending(order => accessions.Contains(order.AccessionNumber ?? ""))
            .ThenByDescending(order => order.Id == study.OrderId)
            .ThenByDescending(order => order.IsForEcg())
            .ThenBy(order => order.Id)];
    }

    private static string? ConflictWithin(List<Patient> named) =>
        named is [{ Id: null }] ? "The study names no patient ID."
        : named.SelectMany((one, index) => named.Skip(index + 1).Where(other => Differ(one, other)).Select(
            other => $"The study holds objects of {Describe(one)} and of {Describe(other)}.")).FirstOrDefault();

    private static IEnumerable<string> WarningsOn(
        Addressee addressee, List<StoredObject> objects, List<StoredOrder> orders)
    {
        var patient = addressee.Patient;
        var recorded = objects.Select(item => item.Patient).Distinct().ToList();
        if (addressee.IsAssigned)
        {
            yield return "The recording names another patient ID or birth date. A user assigned it to this patient. "
                + "Check the age, height and weight.";
            yield break;
        }

        foreach (var id in recorded.Select(one => one.Id).Distinct().Where(id => id != patient.Id))
        {
            yield return $"The recording has the patient ID {id}, which the EHR gives as the same patient.";
        }

        var names = recorded.Select(one => one.Name).OfType<string>().Distinct();
        foreach (var name in names.Where(name => !IsSameName(name, patient.Name)))
        {
            yield return $"The patient's name is spelt '{name}' in the recording, and '{patient.Name}' elsewhere.";
        }

        if (recorded.Any(one => one.Sex is not null && one.Sex != patient.Sex))
        {
            yield return "The recording and the EHR differ on the patient's sex.";
        }

        if (orders is [{ State: OrderState.Cancelled }, ..])
        {
            yield return "The order for this test was cancelled.";
        }
        else if (orders.Count > 1)
        {
            yield return Invariant($"{orders.Count} orders of this patient match the study. This report answers one.");
        }
    }

    private static bool IsSameName(string one, string? other) => CultureInfo.InvariantCulture.CompareInfo.Compare(
        one.TrimEnd('^', ' '), other?.TrimEnd('^', ' '), CompareOptions.IgnoreCase) == 0;

    private static bool BirthDatesDiffer(Patient one, Patient other) =>
        one.BirthDate is { } date && other.BirthDate is { } otherDate && date != otherDate;

    private static Patient Filled(Patient patient, Patient from) => new()
    {
        Id = patient.Id ?? from.Id,
        Issuer = patient.Issuer ?? from.Issuer,
        Name = patient.Name ?? from.Name,
        BirthDate = patient.BirthDate ?? from.BirthDate,
        Sex = patient.Sex ?? from.Sex,
    };
}
