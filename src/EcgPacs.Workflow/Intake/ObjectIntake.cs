using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Intake;

/// <summary>
/// Takes DICOM objects, however they came. When it returns, the object is on disk and in the database.
/// </summary>
internal sealed class ObjectIntake(
    ServiceSettings settings, Database database, DataFolder folder, StudyReview review, ServiceMetrics metrics,
    ILoggerFactory logs)
{
    private readonly ILogger log = logs.CreateLogger(LogCategories.ObjectIntake);

    /// <summary>
    /// Waveforms, and the documents that a stress system puts beside them. An object of any other class is stored and
    /// set aside, since refusing it would fail the whole export.
    /// </summary>
    public static IReadOnlyList<string> Classes { get; } =
    [
        .. SopClasses.Waveforms, SopClasses.EncapsulatedPdf, SopClasses.SecondaryCapture,
        SopClasses.BasicTextSr, SopClasses.EnhancedSr, SopClasses.ComprehensiveSr,
    ];

    /// <summary>Stores the DICOM file that <paramref name="write"/> writes, and gives its study's id.</summary>
    /// <param name="source">Who sent it, for the audit trail.</param>
    /// <returns>Null for a report of our own, which is not stored.</returns>
    /// <exception cref="DicomFormatException">The object is at fault, and sending it again will not help.</exception>
    /// <exception cref="Exception">Any other: the disk or the database failed, and it should be sent again.</exception>
    public async Task<long?> TakeAsync(Func<Stream, Task> write, string source)
    {
        try
        {
            using var incoming = await ReceiveAsync(write);
            var dataset = DicomFile.ReadHeader(incoming.Path).Dataset;
            var item = Describe(dataset, source);
            var isOwn = item.IsWaveform
                ? await ImportedWaveforms.IsEchoAsync(database, settings, dataset)
                : dataset.GetString(Tags.Manufacturer) == "EcgPacs";
            var (studyId, outcome) = isOwn ? (null, "own") : await StoreAsync(item, dataset, incoming);
            log.ObjectTaken(item.SopInstanceUid, studyId, source, outcome);
            metrics.CountReceived("dicom", outcome);
            return studyId;
        }
        catch (DicomFormatException refusal)
        {
            log.Refused("an object", source, refusal.Message);
            metrics.CountReceived("dicom", "refused");
            await database.AuditAsync(source, AuditAction.ObjectRefused, null, refusal.Message);
            throw;
        }
        catch (Exception error) when (error is not (OperationCanceledException or DicomNetworkException))
        {
            log.Failed("Storing an object", error);
            metrics.CountReceived("dicom", "failed");
            throw;
        }
    }

    /// <summary>Adds a new object that we wrote and flushed, as part of the caller's step.</summary>
    public async Task<StoredStudy> AddAsync(Records records, Incoming incoming, string source)
    {
        var dataset = DicomFile.ReadHeader(incoming.Path).Dataset;
        return (await TryAddAsync(records, Describe(dataset, source), dataset, incoming, isCompared: false)).Study;
    }

    private StoredObject Describe(DicomDataset dataset, string source)
    {
        string? Optional(DicomTag tag, string name) => dataset.GetString(tag) is var text && Identifier.IsUsable(text)
            ? text
            : throw new DicomFormatException($"The {name} {Identifier.Rule}.");
        string Required(DicomTag tag, string name) =>
            Optional(tag, name) ?? throw new DicomFormatException($"The object has no {name}.");

        var sopClass = Required(Tags.SOPClassUID, "SOP Class UID");
        var isWaveform = SopClasses.Waveforms.Contains(sopClass);
        var isOfUse = Classes.Contains(sopClass);
        if (isWaveform && !dataset.GetItems(Tags.WaveformSequence).Any(group => group.Contains(Tags.WaveformData)))
        {
            throw new DicomFormatException("The ECG object has no waveform data.");
        }

        if (Optional(Tags.StudyInstanceUID, "Study Instance UID") is null && isOfUse)
        {
            throw new DicomFormatException("The object has no Study Instance UID.");
        }

        Optional(Tags.PatientID, "Patient ID");
        Optional(Tags.IssuerOfPatientID, "issuer");
        return new()
        {
            SopClassUid = sopClass,
            SopInstanceUid = Required(Tags.SOPInstanceUID, "SOP Instance UID"),
            AccessionNumber = Optional(Tags.AccessionNumber, "Accession Number"),
            IsWaveform = isWaveform,
            IsSetAside = !isOfUse,
            Patient = DicomPatient.Read(dataset),
            FileName = $"{Guid.NewGuid():N}.dcm",
            Source = source,
            ReceivedAt = database.Now,
        };
    }

    private async Task<Incoming> ReceiveAsync(Func<Stream, Task> write)
    {
        if (folder.IsFull)
        {
            throw new IOException("The disk has less room than Storage:MinFreeMegabytes.");
        }

        var incoming = folder.NewIncoming();
        try
        {
            await using var file = new FileStream(
                incoming.Path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
            await write(file);
            Disk.Flush(file);
            return incoming;
        }
        catch
        {
            incoming.Dispose();
            throw;
        }
    }

    private async Task<(long? StudyId, string Outcome)> StoreAsync(
        StoredObject item, DicomDataset dataset, Incoming incoming)
    {
        var (study, earlier) = await TryAsync(isCompared: false);
        if (earlier is null)
        {
            return (study.Id, "stored");
        }

        // Outside the step, since all other work waits during one.
        var stored = DicomFile.ReadHeader(folder[study.Folder, earlier.Latest!.FileName]).Dataset;
        if (!ObjectContent.IsSame(dataset, stored))
        {
            throw new DicomFormatException("Another object has this SOP Instance UID and other content.");
        }

        if (earlier.IsNews)
        {
            (study, earlier) = await TryAsync(isCompared: true);
        }

        return (study.Id, earlier is null ? "stored" : "duplicate");

        Task<(StoredStudy, EarlierCopies?)> TryAsync(bool isCompared) =>
            database.StepAsync(records => TryAddAsync(records, item, dataset, incoming, isCompared));
    }

    /// <param name="isCompared">Whether its content is known to be that of its earlier copies.</param>
    /// <returns>The study, and the copies that kept the object out, if any did.</returns>
    private async Task<(StoredStudy Study, EarlierCopies? Earlier)> TryAddAsync(
        Records records, StoredObject item, DicomDataset dataset, Incoming incoming, bool isCompared)
    {
        // An object of no patient, such as a colour palette, has no study either.
        var uid = dataset.GetString(Tags.StudyInstanceUID) ?? item.SopInstanceUid;
        var continued = await FindContinuedAsync(records, uid, item);
        var study = continued
            ?? await records.WholeStudies.SingleOrDefaultAsync(study => study.StudyInstanceUid == uid)
            ?? await NewStudyAsync(records, uid, dataset);
        var earlier = await EarlierCopies.FindAsync(records, study, item);
        if (earlier.Latest is not null && !(isCompared && earlier.IsNews))
        {
            return (study, earlier);
        }

        earlier.Supersede();
        Add(records, study, item);
        await records.SaveChangesAsync();
        if (continued is null)
        {
            await review.ReviewAsync(records, study);
        }

        await StudyCompletion.EndQuietTimeAsync(records, study, item.SopInstanceUid);

        // Last, so that a step that fails leaves no file behind.
        await records.SaveChangesAsync();
        DataFolder.Move(incoming.Path, folder[study.Folder, item.FileName]);
        return (study, null);
    }

    /// <summary>
    /// The queued study of which this is just one more waveform, with the identifiers of the last. Nothing that a
    /// review decides can change then, so a test of many strips is stored without reading them all each time.
    /// </summary>
    private static async Task<StoredStudy?> FindContinuedAsync(Records records, string uid, StoredObject item)
    {
        var last = await records.Objects.Include(other => other.Study)
            .Where(other => other.Study.StudyInstanceUid == uid && other.Study.State == StudyState.Queued)
            .Where(other => !other.Study.Objects.Any(copy => copy.SopInstanceUid == item.SopInstanceUid))
            .OrderByDescending(other => other.Id).FirstOrDefaultAsync();
        return item.IsWaveform && last is { IsSetAside: false, AssignedPatient: null }
            && (last.Patient, last.AccessionNumber) == (item.Patient, item.AccessionNumber) ? last.Study : null;
    }

    private static async Task<StoredStudy> NewStudyAsync(Records records, string uid, DicomDataset dataset)
    {
        var study = new StoredStudy
        {
            StudyInstanceUid = uid,
            Folder = DataFolder.NewStudyFolder(records.Now),
            ReceivedAt = records.Now,
            StartedAt = dataset.GetDate(Tags.StudyDate)?.ToDateTime(dataset.GetTime(Tags.StudyTime) ?? default),
        };
        records.Studies.Add(study);
        await records.SaveChangesAsync();
        return study;
    }

    private void Add(Records records, StoredStudy study, StoredObject item)
    {
        study.Objects.Add(item);
        study.ChangedAt = records.Now;
        records.Audit(item.Source, AuditAction.ObjectReceived, study.Id, item.SopInstanceUid);
        if (item is { IsWaveform: true, IsSetAside: false })
        {
            study.MarkDataChanged();
            study.DueAt = study.QuietAt = records.Now.AddSeconds(settings.Dicom.StudyQuietSeconds);
        }
    }
}
