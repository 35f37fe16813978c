using EcgPacs.Reports;
using EcgPacs.Sdk;
using EcgPacs.Server.Web.Operation;
using EcgPacs.Storage.Rows;
using EcgPacs.Studies;

namespace EcgPacs.Server.Web.Studies;

/// <summary>All that the database holds on a study.</summary>
/// <param name="Order">The order that it matches, which may be cancelled or be another patient's.</param>
/// <param name="Versions">Newest first.</param>
internal sealed record StudyDetail(
    StudyRow Study, string StudyInstanceUid, OrderRow? Order, Corrections Corrections,
    IReadOnlyList<VersionRow> Versions, IReadOnlyList<ObjectRow> Objects, IReadOnlyList<DeliveryRow> Deliveries,
    SecondTest? SecondTest)
{
    public static StudyDetail Of(StoredStudy study) => new(
        StudySearch.RowOf(study),
        study.StudyInstanceUid,
        study.Order is null ? null : OrderRow.Of(study.Order),
        study.Corrections,
        [
            .. study.Versions.OrderByDescending(version => version.Number).Select(version => new VersionRow(
                version.Number, version.CreatedAt, version.Addressee.Patient, version.Conclusion, version.Assessment,
                version.Signature, version.IsIssued, version.IsWithdrawn, version.ResultNumber?.Value,
                version.Retraction)),
        ],
        [
            .. study.Objects.OrderBy(item => item.Id).Select(item => new ObjectRow(
                item.Id, item.SopInstanceUid, item.IsWaveform, item.Source, item.ReceivedAt, item.Patient,
                item.AssignedPatient, item.IsSetAside)),
        ],
        [.. study.Deliveries.OrderByDescending(delivery => delivery.Id).Select(one => DeliveryRow.Of(one))],
        study.SecondTest);
}

/// <param name="IsIssued">Whether it was queued for the archives and the EHRs.</param>
/// <param name="ResultNumber">The filler number under which they file it.</param>
internal sealed record VersionRow(
    int Number, DateTime CreatedAt, Patient Patient, string? Conclusion, AssessmentValue? Assessment,
    Signature? Signature, bool IsIssued, bool IsWithdrawn, string? ResultNumber, Retraction? Retraction);

/// <param name="Patient">The patient that the object names.</param>
/// <param name="AssignedPatient">The patient whom a person found it to be of.</param>
internal sealed record ObjectRow(
    long Id, string SopInstanceUid, bool IsWaveform, string Source, DateTime ReceivedAt, Patient Patient,
    Patient? AssignedPatient, bool IsSetAside);

/// <summary>An earlier test of the same patient, with the values of its latest version's first page.</summary>
internal sealed record EarlierTest(StudyRow Study, string? Protocol, IReadOnlyList<KeyValue> KeyValues);

internal sealed record KeyValue(string Plugin, bool IsInvestigational, Measurement Measurement)
{
    public static List<KeyValue> Of(StudyResult result, Signature? signature) =>
    [
        .. result.KeyMeasurements()
            .Select(one => signature.Reviewed(one, result))
            .Select(one => new KeyValue(one.Plugin.Id, one.Plugin.IsInvestigational, one.Measurement)),
    ];
}
