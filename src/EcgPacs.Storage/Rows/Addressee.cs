using System.Text.Json.Serialization;
using EcgPacs.Studies;

namespace EcgPacs.Storage.Rows;

/// <summary>Who a report is about, and the order that it answers.</summary>
internal sealed record Addressee(Patient Patient)
{
    /// <summary>
    /// The patient in the DICOM reports. It is the ECG's own, so that the archive files them together, unless a merge
    /// retired that ID or a person assigned another patient.
    /// </summary>
    public Patient ArchivePatient { get; init; } = Patient;

    /// <summary>Null for an unsolicited report.</summary>
    public Order? Order { get; init; }

    public long? OrderId { get; init; }

    /// <summary>True if a person said who the patient is, against what the objects say.</summary>
    public bool IsAssigned { get; init; }

    /// <summary>What the reader of the report should know about its identity.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>All by which a receiver files the report.</summary>
    [JsonIgnore]
    public object Filing => (Patient, Numbers);

    /// <summary>The order's part of <see cref="Filing"/>.</summary>
    [JsonIgnore]
    public object Numbers => (OrderId, Order?.PlacerNumber, Order?.FillerNumber, Order?.AccessionNumber);

    /// <summary>Whether its birth date or sex, on which the limits of normal rest, has turned out wrong.</summary>
    public bool IsCorrectedBy(Addressee later) =>
        Differ(Patient.BirthDate, later.Patient.BirthDate) || Differ(Patient.Sex, later.Patient.Sex);

    private static bool Differ<T>(T? before, T? now)
        where T : struct => before is not null && now is not null && !before.Equals(now);
}
