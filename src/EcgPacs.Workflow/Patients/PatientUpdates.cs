using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Patients;

/// <summary>Applies updates and merges of patients to the orders and studies that they concern.</summary>
internal sealed class PatientUpdates(ServiceSettings settings, StudyReview review)
{
    public async Task UpdateAsync(Records records, Hl7Message message, string actor, List<string> warnings)
    {
        var update = new PatientSegment(message.Find("PID"), settings.Orders.PatientIdIssuer, warnings);
        if (await KnownPatients.FindAsync(records, update.Key) is { IsRetired: true })
        {
            warnings.Add("A merge has retired the ID in PID-3, so what is said of it was passed over.");
        }

        await UpdateAsync(records, update, actor);
    }

    /// <summary>A merge, or a change of an ID: either way the ID in PID-3 stands for that in MRG-1.</summary>
    public async Task MergeAsync(Records records, Hl7Message message, string actor, List<string> warnings)
    {
        var segments = message.Segments.Where(segment => segment.Name is "PID" or "MRG").Chunk(2).ToList();
        if (segments.Count == 0 || segments.Any(pair => pair is not [{ Name: "PID" }, { Name: "MRG" }]))
        {
            throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, "A merge needs an MRG after each PID.", "MRG"));
        }

        foreach (var (index, pair) in segments.Index())
        {
            var (survivor, retiredIds) = Read(pair, index + 1, warnings);
            foreach (var retired in retiredIds.Where(old => !survivor.Identifiers.Any(id => id.Key == old.Key)))
            {
                if (Counterpart(survivor, retired, isOnly: retiredIds.Count == 1) is { } surviving)
                {
                    await RetireAsync(records, retired.Key, surviving, actor);
                }
                else
                {
                    warnings.Add("An identifier in MRG-1 has no counterpart in PID-3, and was passed over.");
                }
            }

            await UpdateAsync(records, survivor, actor);
        }

        // A held study names several patients, and is found under only one of them.
        await review.ReviewAsync(records, study => study.State == StudyState.Held);
    }

    /// <summary>Identifiers pair up by issuer, then by type. A lone one goes to the patient's main ID.</summary>
    private static PatientKey? Counterpart(PatientSegment survivor, PatientIdentifier retired, bool isOnly)
    {
        var issuer = retired.Key.Issuer;
        var type = retired.Type;
        var candidates = survivor.Identifiers.Where(id => id.IsOfRecord == retired.IsOfRecord).ToList();
        var ofSameType = candidates.FindAll(id => type is not null && id.Type == type);
        var mayTakeMainId = retired.IsOfRecord && (isOnly || (issuer, type) is (null, null));
        var counterpart = ofSameType.Find(id => id.Key.Issuer == issuer)
            ?? candidates.Find(id => id.Key.Issuer == issuer && (type is null || id.Type is null))
            ?? ofSameType.FirstOrDefault()
            ?? (mayTakeMainId ? survivor.Identifiers[0] : null);
        return counterpart?.Key;
    }

    private static async Task<KnownPatient> RowToChangeAsync(Records records, PatientKey key)
    {
        var unknown = key.ApplyTo(new());
        var row = await records.Patients.FirstOrDefaultAsync(row => row.PatientId == key.Id && row.Issuer == key.Issuer)
            ?? records.Patients.Add(new() { PatientId = key.Id, Issuer = key.Issuer, Patient = unknown }).Entity;
        row.ChangedAt = records.Now;
        return row;
    }

    private (PatientSegment, List<PatientIdentifier>) Read(Hl7Segment[] pair, int sequence, List<string> warnings)
    {
        try
        {
            var survivor = new PatientSegment(pair[0], settings.Orders.PatientIdIssuer, warnings);
            return (survivor, RetiredIds(pair[0], pair[1], warnings));
        }
        catch (Hl7Exception refusal)
        {
            throw new Hl7Exception(refusal.Error with { Sequence = sequence });
        }
    }

    /// <summary>MRG-4 is to PID-2 what MRG-1 is to PID-3, so it counts only where PID-2 does.</summary>
    private static List<PatientIdentifier> RetiredIds(Hl7Segment pid, Hl7Segment merge, List<string> warnings)
    {
        if (merge[4].IsEmpty || (!merge[1].IsEmpty && !pid[3].IsEmpty))
        {
            return PatientIdentifier.Read(merge, 1);
        }

        if (pid[3].IsEmpty)
        {
            return PatientIdentifier.Read(merge, 4);
        }

        warnings.Add("MRG-4 retires an ID of the kind in PID-2, and was passed over: patients are known by PID-3.");
        return [];
    }

    private async Task RetireAsync(Records records, PatientKey retired, PatientKey surviving, string actor)
    {
        // The EHR has the last word: an ID that it lets survive is in use, even if an earlier merge retired it.
        if (await KnownPatients.FindAsync(records, surviving) is { IsRetired: true } revived)
        {
            revived.IsRetired = false;
            revived.Patient = new Patient { Id = revived.PatientId, Issuer = revived.Issuer };
        }

        var row = await RowToChangeAsync(records, retired);
        row.IsRetired = true;
        row.Patient = surviving.ApplyTo(new());
        var orders = await ChangeOrdersAsync(records, retired.Id, retired.Matches, surviving.ApplyTo);
        records.Audit(actor, AuditAction.PatientsMerged, null, $"{retired} into {surviving}");
        await review.ReviewAsync(records, study => study.PatientId == retired.Id || orders.Contains(study.OrderId));
    }

    private async Task UpdateAsync(Records records, PatientSegment update, string actor)
    {
        // A further identifier with no issuer may be of any kind, and equal another patient's ID by chance.
        var keys = update.Identifiers.Select(id => id.Key).Where(key => key == update.Key || key.Issuer is not null);
        foreach (var key in keys.Distinct())
        {
            var row = await RowToChangeAsync(records, key);
            if (!row.IsRetired)
            {
                row.Patient = update.ApplyTo(row.Patient);
                var orders = await ChangeOrdersAsync(
                    records, key.Id, key == update.Key ? key.Matches : key.Equals, update.ApplyTo);
                await review.ReviewAsync(records, study => study.PatientId == key.Id || orders.Contains(study.OrderId));
            }
        }

        records.Audit(actor, AuditAction.PatientUpdated, null, update.Key.ToString());
    }

    private static async Task<List<long?>> ChangeOrdersAsync(
        Records records, string patientId, Func<PatientKey?, bool> concerns, Func<Patient, Patient> change)
    {
        var orders = await records.Orders.Where(order => order.PatientId == patientId).ToListAsync();
        foreach (var order in orders.Where(order => concerns(PatientKey.Of(order.Content.Patient))))
        {
            order.Set(order.Content with { Patient = change(order.Content.Patient) }, records.Now);
        }

        return orders.ConvertAll(order => (long?)order.Id);
    }
}
