using EcgPacs.Dicom;
using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Workflow.Deliveries;

/// <summary>
/// Gives archives the waveforms that came from import folders. Each goes once, with an issued version, since only then
/// is its patient certain. It outlasts that version unless the patient or the recording was wrong.
/// </summary>
internal static class ImportedWaveforms
{
    /// <summary>The file may have named no patient, a wrong one, or no order.</summary>
    private static readonly DicomTag[] Address =
    [
        Tags.PatientName, Tags.PatientID, Tags.IssuerOfPatientID, Tags.PatientBirthDate, Tags.PatientSex,
        Tags.StudyInstanceUID, Tags.AccessionNumber,
    ];

    /// <param name="version">Just issued. Its study is loaded whole.</param>
    public static void Queue(Records records, ReportVersion version, ServiceSettings settings, DataFolder folder)
    {
        var study = version.Study;
        foreach (var archive in settings.Archives.Where(archive => archive.SendImportedWaveforms))
        {
            foreach (var item in study.ObjectsInUse().Where(item => item.IsWaveform && item.IsImported()))
            {
                var path = $"{study.Folder}/{item.FileName}";
                var earlier = study.Deliveries.FindAll(one => one.Peer == archive.Name && one.Path == path);
                earlier.FindAll(delivery => delivery.State == DeliveryState.Parked).ForEach(parked =>
                    parked.End(DeliveryState.Withdrawn, "It is sent again with a later version.", records.Now));
                if (earlier.Exists(delivery => delivery.State != DeliveryState.Withdrawn && VoidedBy(delivery) is null))
                {
                    continue;
                }

                // An archive does not take again what it was told to reject.
                var isRejected = earlier.Exists(one => one.MayHaveArrived() && VoidedBy(one) is not null);
                var series = DicomFile.ReadHeader(folder[path]).Dataset.GetString(Tags.SeriesInstanceUID);
                var uid = isRejected ? DicomUid.Generate() : item.SopInstanceUid;
                var sent = new ArchivedObject(series ?? DicomUid.Generate(), item.SopClassUid, uid);
                records.Deliveries.Add(new(archive.Name, DeliveryKind.Waveform, sent.SopInstanceUid, records.Now)
                {
                    Study = study,
                    Version = version,
                    Path = path,
                    Basis = new() { Waveform = sent },
                });
            }
        }
    }

    /// <summary>The stored object, filed as its version's report is.</summary>
    /// <param name="path">The full form of <see cref="Delivery.Path"/>.</param>
    public static byte[] BytesOf(Delivery delivery, ArchivedObject sent, string path)
    {
        var versionFolder = Path.Combine(Path.GetDirectoryName(path)!, Path.GetFileName(delivery.Version!.Folder));
        var reportPath = Path.Combine(versionFolder, ReportFiles.StructuredReport);
        var report = DicomFile.Parse(VersionFile.Read(reportPath)).Dataset;
        var waveform = DicomFile.Read(path).Dataset;
        Array.ForEach(Address, waveform.Remove);
        waveform.CopyFrom(report, Address);
        waveform.Add(Tags.SeriesInstanceUID, sent.SeriesInstanceUid);
        waveform.Add(Tags.SOPInstanceUID, sent.SopInstanceUid);
        return new DicomFile(waveform).ToBytes();
    }

    /// <summary>The waveforms that a peer may hold, and that go with the retraction of this version.</summary>
    public static List<ArchivedObject> RejectedWith(ReportVersion version, string peer) =>
    [
        .. version.Study.Deliveries
            .Where(delivery => delivery.Kind == DeliveryKind.Waveform && delivery.Peer == peer)
            .Where(delivery => delivery.MayHaveArrived() && VoidedBy(delivery) == version.Retraction)
            .Select(delivery => delivery.Basis!.Waveform!).Distinct(),
    ];

    /// <summary>Whether an object is one that we sent, which an archive forwards or a watch finds.</summary>
    public static async Task<bool> IsEchoAsync(Database database, ServiceSettings settings, DicomDataset dataset)
    {
        var study = dataset.GetString(Tags.StudyInstanceUID);
        var instance = dataset.GetString(Tags.SOPInstanceUID);
        return settings.Archives.Any(archive => archive.SendImportedWaveforms)
            && await database.ReadAsync(records => records.Deliveries.AnyAsync(delivery =>
                delivery.Study!.StudyInstanceUid == study
                && delivery.Kind == DeliveryKind.Waveform && delivery.Identifier == instance));
    }

    /// <summary>The first retraction since it was queued that shows it to be misfiled; null if there is none.</summary>
    private static Retraction? VoidedBy(Delivery waveform) => waveform.Study!.Versions
        .Where(version => version.Number >= waveform.Version!.Number).OrderBy(version => version.Number)
        .Select(version => version.Retraction)
        .FirstOrDefault(one => one?.Cause is RetractionCause.WrongPatient or RetractionCause.WrongRecording);
}
