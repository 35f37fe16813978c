using EcgPacs.Studies;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server;

/// <summary>What the EHR's patient updates and merges have said of one patient ID.</summary>
[Index(nameof(PatientId))]
[Index(nameof(ChangedAt))]
internal sealed class KnownPatient
{
    public long Id { get; init; }

    public required string PatientId { get; init; }

    public string? Issuer { get; init; }

    /// <summary>The patient. If this ID was retired by a merge, it has the surviving ID.</summary>
    public required Patient Patient { get; set; }

    public bool IsRetired { get; set; }

    public DateTime ChangedAt { get; set; }

    /// <summary>The row for an ID; null if there is none, or if an ID without an issuer fits several.</summary>
    public static async Task<KnownPatient?> FindAsync(Records records, PatientKey key)
    {
        var rows = await records.Patients.Where(row => row.PatientId == key.Id).ToListAsync();
        return rows.Find(row => row.Issuer == key.Issuer)
            ?? (rows.FindAll(row => key.Matches(new(row.PatientId, row.Issuer))) is [var only] ? only : null);
    }

    /// <summary>The ID that stands for this one after all merges.</summary>
    public static async Task<PatientKey> SurvivorAsync(Records records, PatientKey key)
    {
        var seen = new HashSet<long>();
        while (await FindAsync(records, key) is { IsRetired: true } retired && seen.Add(retired.Id))
        {
            key = PatientKey.Of(retired.Patient)!;
        }

        return key;
    }

    /// <summary>A patient under their surviving ID.</summary>
    public static async Task<Patient> AfterMergesAsync(Records records, Patient patient) =>
        PatientKey.Of(patient) is { } key ? (await SurvivorAsync(records, key)).ApplyTo(patient) : patient;
}
