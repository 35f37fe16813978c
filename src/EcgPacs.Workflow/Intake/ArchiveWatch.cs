using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace EcgPacs.Workflow.Intake;

/// <summary>
/// Fetches new ECG studies from an archive. DICOM cannot ask what has arrived since a time, so each search covers a
/// span of study dates, and a study is fetched when it is new or its number of objects has changed.
/// </summary>
internal sealed class ArchiveWatch(
    ServiceSettings settings, Database database, Lease lease, DicomIntake intake, ObjectIntake objects,
    TimeProvider clock, ILoggerFactory logs)
{
    private const int MaxRetrySeconds = 900;

    private readonly ILogger log = logs.CreateLogger(LogCategories.ArchiveWatch);

    private DateOnly Today => DateOnly.FromDateTime(clock.GetLocalNow().DateTime);

    public Task RunAsync(DicomDestination archive, CancellationToken stopping) => Loop.DrainAsync(
        $"Watching {archive.Name}", log, database,
        async () => await SearchIfDueAsync(archive, stopping) || await FetchNextAsync(archive, stopping),
        stopping);

    private static DicomDataset Query(
        string level, string? studyUid, string? seriesUid = null, string? instanceUid = null)
    {
        var query = new DicomDataset { { Tags.QueryRetrieveLevel, level }, { Tags.StudyInstanceUID, studyUid } };
        if (level != "STUDY")
        {
            query.Add(Tags.SeriesInstanceUID, seriesUid);
        }

        if (level == "IMAGE")
        {
            query.Add(Tags.SOPInstanceUID, instanceUid);
        }

        return query;
    }

    private static Task<FindResult> FindAsync(
        IArchiveReader reader, DicomDataset query, DicomTag tag, string? value, CancellationToken cancellation)
    {
        query.Add(tag, value);
        return reader.FindAsync(query, cancellation);
    }

    private static bool IsWhole(FindResult result) => result is { Status.IsAccepted: true, IsSuspect: false };

    /// <summary>Searches if it is time, and then fetches one study; false if there was nothing to fetch.</summary>
    public async Task<bool> SearchIfDueAsync(DicomDestination archive, CancellationToken cancellation)
    {
        var watch = archive.Settings.Watch!;
        var today = Today;
        if (await database.ReadAsync(records =>
            records.WatchPositions.AnyAsync(row => row.Archive == archive.Name && row.NextSearchAt > records.Now))
            || await database.StepAsync(records => TakeTurnAsync(records, archive)) is not { } searchedOn)
        {
            return false;
        }

        // Tomorrow too, for a device whose clock is ahead.
        var from = (searchedOn < today ? searchedOn : today).AddDays(-watch.LookBackDays);
        ArchiveSearch? search = null;
        var failure = await TryAsync(
            archive,
            reader => (search = new(reader, watch.Modality, cancellation)).RunAsync(from, today.AddDays(1)),
            cancellation);
        var problem = failure is null ? search!.Problem() : null;
        if (problem is not null)
        {
            log.SearchCut(archive.Name, problem);
        }

        await database.StepAsync(async records =>
        {
            await PeerContacts.RecordAsync(records, archive.Name, failure ?? problem, isWatch: true);
            var position = (await records.WatchPositions.FindAsync(archive.Name))!;

            // Counted from the end of the search, so that a slow one leaves time for fetching.
            position.NextSearchAt = records.Now.AddSeconds(watch.IntervalSeconds);
            if (failure is null)
            {
                // A day that is cut stays in the span, until the archive has told all of it.
                var kept = search!.CutDays is [var (cut, _), ..] ? cut.AddDays(watch.LookBackDays) : today;
                position.SearchedOn = kept < today ? kept : today;
                await RecordAsync(records, archive.Name, search.Found, from);
            }
        });
        return await FetchNextAsync(archive, cancellation);
    }

    private async Task<DateOnly?> TakeTurnAsync(Records records, DicomDestination archive)
    {
        var position = await records.WatchPositions.FindAsync(archive.Name)
            ?? records.WatchPositions.Add(new() { Archive = archive.Name, SearchedOn = Today }).Entity;
        if (position.NextSearchAt > records.Now)
        {
            return null;
        }

        position.NextSearchAt = records.Now.AddSeconds(archive.Settings.Watch!.IntervalSeconds);
        return position.SearchedOn;
    }

    private async Task RecordAsync(
        Records records, string archive, IReadOnlyDictionary<string, DicomDataset> found, DateOnly from)
    {
        var unseen = await records.WatchedStudies.Where(study => study.Archive == archive)
            .ToDictionaryAsync(study => study.StudyInstanceUid);
        foreach (var (uid, answer) in found)
        {
            if (!unseen.Remove(uid, out var study))
            {
                var date = answer.GetDate(Tags.StudyDate) ?? Today;
                records.Add(study = new() { Archive = archive, StudyInstanceUid = uid, StudyDate = date });
            }

            var count = answer.GetInt(Tags.NumberOfStudyRelatedInstances);
            if (count is null || count != study.ObjectCount)
            {
                study.ObjectCount = count;
                study.DueAt = study.DueAt ?? records.Now;
            }
        }

        records.WatchedStudies.RemoveRange(unseen.Values.Where(study => study.DueAt is null && study.StudyDate < from));
    }

    private async Task<bool> FetchNextAsync(DicomDestination archive, CancellationToken cancellation)
    {
        var taken = await lease.TakeNextAsync(records =>
            Lease.Due<WatchedStudy>(records).Where(study => study.Archive == archive.Name));
        await (taken is null ? Task.CompletedTask : lease.HoldAsync(taken, async () =>
        {
            var failure = await TryAsync(
                archive, reader => FetchAsync(reader, archive, taken.StudyInstanceUid, cancellation), cancellation);
            await database.StepAsync(async records =>
            {
                if (await records.WatchedStudies.FindAsync(taken.Id) is { } study
                    && study.LeaseToken == taken.LeaseToken)
                {
                    study.Release();
                    study.Failure = failure;
                    study.Failures = failure is null ? 0 : study.Failures + 1;
                    study.DueAt = failure is not null ? records.Now + Loop.Backoff(study.Failures, MaxRetrySeconds)
                        : study.ObjectCount != taken.ObjectCount ? records.Now
                        : null;
                }
            });
        }));
        return taken is not null;
    }

    private async Task FetchAsync(
        IArchiveReader reader, DicomDestination archive, string studyUid, CancellationToken cancellation)
    {
        var watch = archive.Settings.Watch!;
        var study = await database.ReadAsync(records =>
            records.WholeStudies.SingleOrDefaultAsync(study => study.StudyInstanceUid == studyUid));
        HashSet<string?> known = study is null ? [] :
        [
            .. study.Objects.Select(item => item.SopInstanceUid),
            .. study.Versions.SelectMany(version => new[] { version.Ids.SrInstanceUid, version.Ids.PdfInstanceUid }),
        ];
        string? failure = null;
        var allSeries = await FindAsync(reader, Query("SERIES", studyUid), Tags.Modality, watch.Modality, cancellation);
        if (!IsWhole(allSeries))
        {
            await RetrieveWholeAsync(Query("STUDY", studyUid));
        }

        foreach (var series in IsWhole(allSeries) ? allSeries.Answers : [])
        {
            var seriesUid = series.GetString(Tags.SeriesInstanceUID);
            var items = await FindAsync(
                reader, Query("IMAGE", studyUid, seriesUid), Tags.SOPClassUID, null, cancellation);
            if (!IsWhole(items))
            {
                await RetrieveWholeAsync(Query("SERIES", studyUid, seriesUid));
                continue;
            }

            foreach (var item in items.Answers)
            {
                var uid = item.GetString(Tags.SOPInstanceUID);
                var sopClass = item.GetString(Tags.SOPClassUID);
                if (uid is not null && known.Add(uid) && (sopClass is null || ObjectIntake.Classes.Contains(sopClass)))
                {
                    var result = await reader.RetrieveAsync(Query("IMAGE", studyUid, seriesUid, uid), cancellation);
                    failure ??= await FailureOfAsync(reader, result, uid, sopClass);
                }
            }
        }

        if (failure is not null)
        {
            throw new DicomNetworkException($"An object of the study {studyUid} was not retrieved: {failure}");
        }

        // Where the archive will not list all parts, only the whole is sure to have them.
        async Task RetrieveWholeAsync(DicomDataset wanted)
        {
            var result = await reader.RetrieveAsync(wanted, cancellation);
            failure ??= await FailureOfAsync(reader, result, uid: null, sopClass: null);
        }
    }

    /// <summary>An archive also reports success when it sent the object to another host that has our title.</summary>
    private async Task<string?> FailureOfAsync(
        IArchiveReader reader, RetrieveResult result, string? uid, string? sopClass)
    {
        if (result is not { Status.IsAccepted: true, Failed: 0 })
        {
            // The words of a DIMSE status are the archive's, and could name a patient in the log.
            return reader is DicomWebReader ? result.Status.Comment : Invariant($"status {result.Status.Code:X4}.");
        }

        // An object of another class may have been a report of EcgPacs, which is not kept.
        return !SopClasses.Waveforms.Contains(sopClass)
            || await database.ReadAsync(records => records.Objects.AnyAsync(item => item.SopInstanceUid == uid))
            ? null
            : $"the archive reports success, but nothing came. {reader.Advice}";
    }

    /// <summary>Uses a connection, and gives the cause if the archive failed.</summary>
    private async Task<string?> TryAsync(
        DicomDestination archive, Func<IArchiveReader, Task> use, CancellationToken cancellation)
    {
        try
        {
            await ReadAsync(archive, use, cancellation);
            return null;
        }
        catch (Exception error) when (Tls.IsConnectionFault(error))
        {
            log.PeerUnavailable(archive.Name, error.Message);
            return error.Message;
        }
    }

    private async Task ReadAsync(
        DicomDestination archive, Func<IArchiveReader, Task> use, CancellationToken cancellation)
    {
        if (archive is DicomWebDestination { Peer: var peer })
        {
            using var session = await peer.ConnectAsync(cancellation);
            var source = $"{archive.Name}@{peer.Url.Host}";
            await use(new DicomWebReader(session, objects, source, intake.Limits.MaxObjectBytes));
            return;
        }

        var ownTitle = settings.Dicom.AeTitle;
        await ((ArchiveDestination)archive).AssociateAsync(
            DimseReader.RequestFor(archive.Settings, ownTitle),
            client => use(new DimseReader(client, archive.Settings, ownTitle, intake)),
            cancellation,
            intake.Limits);
    }
}
