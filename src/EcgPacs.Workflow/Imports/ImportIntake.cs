using EcgPacs.Dicom;
using EcgPacs.Formats;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Matching;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Imports;

/// <summary>
/// Stores what lies in an import folder. One step records the originals and all the objects that are made of them, so a
/// kill leaves all or nothing, and of two nodes only one stores it.
/// </summary>
internal sealed class ImportIntake(
    ServiceSettings settings, Database database, DataFolder folder, ObjectIntake objects, StudyReview review,
    ServiceMetrics metrics, TimeProvider clock, ILoggerFactory logs) : IDisposable
{
    private readonly ILogger log = logs.CreateLogger(LogCategories.Import);

    /// <summary>One at a time, since a recording is held in memory.</summary>
    private readonly SemaphoreSlim turn = new(1);

    /// <param name="hasEnded">Whether its writer is taken to be done, even if it is cut short.</param>
    /// <returns>What it is stored as; null if it has changed, or is to be waited for.</returns>
    /// <exception cref="Exception">An outage of a disk or the database, or a lock on a file.</exception>
    public async Task<ImportState?> TakeAsync(ImportFolderSettings source, Arrival arrival, bool hasEnded)
    {
        if (folder.IsFull)
        {
            throw new IOException("The disk has less room than Storage:MinFreeMegabytes.");
        }

        await turn.WaitAsync();
        try
        {
            using var originals = new Originals(folder);
            originals.Copy(arrival);
            var entry = new ImportEntry(Import.SourcePrefix + source.Name, arrival, originals);
            var state = arrival.IsUnchanged() ? await StoreAsync(source, entry, hasEnded) : null;
            if (state is { } outcome)
            {
                log.Imported(source.Name, outcome);
                metrics.CountReceived("folder", outcome switch
                {
                    ImportState.Taken => "stored",
                    ImportState.Unreadable => "refused",
                    _ => "duplicate",
                });
            }

            return state;
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private static string CauseOf(Exception error, Originals originals) =>
        ((error as UnreadableStudyException)?.Cause ?? error.Message)
            .Replace(originals.FolderPath + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
            .Replace("--channels", "the import folder's setting Channels", StringComparison.Ordinal)
            .Replace("--unit", "the import folder's setting Unit", StringComparison.Ordinal)
            .Replace("--sampling-rate", "the import folder's setting SamplingRateHz", StringComparison.Ordinal);

    private async Task<ImportState?> StoreAsync(ImportFolderSettings source, ImportEntry entry, bool hasEnded)
    {
        if (await database.ReadAsync(entry.IsTakenAsync))
        {
            return ImportState.Duplicate;
        }

        try
        {
            var path = entry.Originals.FirstPath;
            if (RecordFiles.IsDicom(path))
            {
                return await StoreObjectAsync(entry);
            }

            var writtenAt = TimeZoneInfo.ConvertTimeFromUtc(entry.Arrival.Files[0].WrittenAt, clock.LocalTimeZone);
            var recording = ImportedRecording.Read(source, path, DateTime.SpecifyKind(writtenAt, default));
            var mayGrow = recording.Study.StatesNoLength || recording.Study.Recording.MissingEndSeconds > 0;
            return mayGrow && !hasEnded ? null : await StoreRecordingAsync(entry, recording);
        }
        catch (Exception error) when (!Database.IsOutage(error) && error is not ObjectDisposedException)
        {
            // A defect of ours too: the file is then kept and shown, and does not block those behind it.
            if (error is not (UnreadableStudyException or DicomFormatException))
            {
                log.Failed("Importing a file", error);
            }

            var cause = CauseOf(error, entry.Originals);
            return entry.Arrival.IsUnchanged() ? await StoreUnreadableAsync(entry, cause) : null;
        }
    }

    /// <summary>A DICOM object is stored as if it had been sent, which is harmless to do twice.</summary>
    private async Task<ImportState> StoreObjectAsync(ImportEntry entry)
    {
        await using var content = File.OpenRead(entry.Originals.FirstPath);
        var studyId = await objects.TakeAsync(content.CopyToAsync, entry.Source);
        var dataset = DicomFile.ReadHeader(entry.Originals.FirstPath).Dataset;
        var clues = new OrderClues(dataset.GetString(Tags.AccessionNumber), dataset.GetDate(Tags.StudyDate));
        return await database.StepAsync(async records =>
        {
            if (await entry.IsTakenAsync(records))
            {
                return ImportState.Duplicate;
            }

            await entry.AddAsync(records, entry.NewRow(records, ImportState.Taken, studyId, clues), isKept: false);
            await review.ReviewAsync(records, study => study.Id == studyId);
            return ImportState.Taken;
        });
    }

    private async Task<ImportState> StoreRecordingAsync(ImportEntry entry, ImportedRecording recording)
    {
        entry.Originals.Seal();
        while (true)
        {
            // Writing the objects is too slow for a step. If their place changes meanwhile, they are written again.
            var place = await database.ReadSnapshotAsync(records => PlaceAsync(records, recording));
            using var converted = folder.NewIncoming();
            var paths = Convert(recording, place, converted.Path);
            var state = await database.StepAsync(async records => place == await PlaceAsync(records, recording)
                ? await AddAsync(records, entry, recording, paths)
                : null);
            if (state is not null)
            {
                return state.Value;
            }
        }
    }

    private Task<StudyPlace> PlaceAsync(Records records, ImportedRecording recording) =>
        StudyPlace.FindAsync(records, recording.Stated, settings.Orders);

    private List<string> Convert(ImportedRecording recording, StudyPlace place, string target)
    {
        Directory.CreateDirectory(target);
        var document = place.DocumentPath is { } path ? DicomFile.ReadHeader(folder[path]).Dataset : null;
        var paths = new List<string>();
        foreach (var file in place.ToFiles(recording.Study, document))
        {
            paths.Add(Path.Combine(target, $"{Guid.NewGuid():N}"));
            DataFolder.Write(paths[^1], file.ToBytes());
        }

        return paths;
    }

    private async Task<ImportState?> AddAsync(
        Records records, ImportEntry entry, ImportedRecording recording, List<string> paths)
    {
        if (await entry.IsTakenAsync(records))
        {
            return ImportState.Duplicate;
        }

        var earlier = await records.Imports.OrderBy(import => import.Id)
            .FirstOrDefaultAsync(import => import.Fingerprint == recording.Fingerprint);
        var studyId = earlier is null ? await AddObjectsAsync(records, entry, recording, paths) : earlier.StudyId;
        var clues = new OrderClues(recording.Stated.AccessionNumber, OrderClues.DayOf(recording.Stated.StartedAt));
        var row = entry.NewRow(records, earlier is null ? ImportState.Taken : ImportState.Duplicate, studyId, clues);
        row.Fingerprint = recording.Fingerprint;
        await entry.AddAsync(records, row, isKept: true);
        await review.ReviewAsync(records, study => study.Id == studyId);
        return row.State;
    }

    private async Task<long> AddObjectsAsync(
        Records records, ImportEntry entry, ImportedRecording recording, List<string> paths)
    {
        StoredStudy study = null!;
        foreach (var path in paths)
        {
            study = await objects.AddAsync(records, new(path), entry.Source);
        }

        // No more objects will come, so there is no need to wait for quiet.
        study.QuietAt = records.Now;
        study.StartedAt = recording.Study.Header.StartedAt;
        return study.Id;
    }

    private Task<ImportState> StoreUnreadableAsync(ImportEntry entry, string cause)
    {
        entry.Originals.Seal();
        return database.StepAsync(async records =>
        {
            if (!await entry.IsKnownAsUnreadableAsync(records))
            {
                var row = entry.NewRow(records, ImportState.Unreadable, studyId: null, new(null, null));
                row.Problem = cause;
                await entry.AddAsync(records, row, isKept: true);
            }

            return ImportState.Unreadable;
        });
    }
}
