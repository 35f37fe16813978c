using System.Text.RegularExpressions;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Workflow.Imports;

/// <summary>
/// Takes what has come to rest in one import folder. It lists the folder again and again, since a share does not tell
/// of changes. What it remembers only saves work: after a kill, or on a second node, a file is found to be a duplicate.
/// </summary>
internal sealed partial class FolderWatch(
    ImportFolderSettings settings, ImportIntake intake, Database database, TimeProvider clock, ILoggerFactory logs)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RetryTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMinutes(1);

    private readonly ILogger log = logs.CreateLogger(LogCategories.Import);
    private readonly ImportFolder folder = new(settings);
    private Dictionary<string, Sighting> sightings = [];
    private (string? Failure, DateTime At) lastStatus;

    // A share that hangs must not keep the service from stopping.
    public Task RunAsync(CancellationToken stopping) => Loop.RunAsync($"Import {settings.Name}", log, async () =>
    {
        await Task.Run(() => SweepAsync(stopping), stopping).WaitAsync(stopping);
        await Task.Delay(Interval, stopping);
    }, stopping);

    public async Task SweepAsync(CancellationToken cancellation)
    {
        var problems = new List<string>();
        var arrivals = ListOrNone(problems);
        sightings = arrivals.DistinctBy(arrival => arrival.Path).ToDictionary(arrival => arrival.Path, SightingOf);

        // One moment for all, since each is known to have been unchanged only until the listing.
        var listedAt = database.Now;
        foreach (var sighting in sightings.Values.Where(sighting => sighting.NextTryAt <= listedAt))
        {
            cancellation.ThrowIfCancellationRequested();
            await TryAsync(sighting, hasEnded: listedAt >= EndOf(sighting));
        }

        problems.AddRange(sightings.Values.Select(sighting => sighting.Problem).OfType<string>());
        await RecordStatusAsync(problems);
    }

    /// <summary>The names that WFDB's segments are given. The header of their record may be written last.</summary>
    [GeneratedRegex(@"_(\d+|layout)\.hea$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SegmentName();

    private List<Arrival> ListOrNone(List<string> problems)
    {
        try
        {
            return folder.List(problems);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            problems.Add(error.Message);
            return [];
        }
    }

    private Sighting SightingOf(Arrival arrival)
    {
        if (sightings.TryGetValue(arrival.Path, out var known) && known.Arrival.Files.SequenceEqual(arrival.Files))
        {
            return known;
        }

        // A writer creates its file before it has anything to write.
        var mayBeUnfinished = arrival.Files[0].Bytes == 0 || SegmentName().IsMatch(arrival.Path);
        var waitSeconds = Math.Max(settings.SettleSeconds, mayBeUnfinished ? settings.IncompleteSeconds : 0);
        return new(arrival, database.Now) { NextTryAt = database.Now.AddSeconds(waitSeconds) };
    }

    private DateTime EndOf(Sighting sighting) => sighting.Since.AddSeconds(settings.IncompleteSeconds);

    private async Task TryAsync(Sighting sighting, bool hasEnded)
    {
        try
        {
            sighting.Problem = null;
            await AdvanceAsync(sighting, hasEnded);
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            // A lock is no news while its writer may still be at work, nor is a file that has gone.
            var isNews = (hasEnded || sighting.Stored is not null) && sighting.Arrival.IsUnchanged();
            var what = sighting.Stored is null ? "cannot be taken" : "is stored, but cannot be moved aside";
            sighting.Problem = isNews ? $"{sighting.Arrival.Path} {what}: {error.GetBaseException().Message}" : null;
            sighting.NextTryAt = database.Now + RetryTime;
        }
    }

    private async Task AdvanceAsync(Sighting sighting, bool hasEnded)
    {
        var arrival = sighting.Arrival;
        if (arrival.Files.Sum(file => file.Bytes) > Uploads.MaxBytes)
        {
            sighting.Problem = $"{arrival.Path} is larger than 512 MB, and is not taken.";
            sighting.NextTryAt = DateTime.MaxValue;
            return;
        }

        sighting.Stored ??= await intake.TakeAsync(settings, arrival, hasEnded);
        if (sighting.Stored is null || (sighting.Stored == ImportState.Unreadable && !hasEnded))
        {
            // It stays where it is, since its writer may only have paused.
            sighting.NextTryAt = EndOf(sighting);
            return;
        }

        var place = sighting.Stored == ImportState.Unreadable ? ImportFolder.Unreadable : ImportFolder.Imported;
        folder.MoveAside(arrival, place, clock.GetLocalNow().DateTime);

        // Should a file of this name, size and time come again, it is read again.
        sightings.Remove(arrival.Path);
    }

    private async Task RecordStatusAsync(List<string> problems)
    {
        var failure = problems switch
        {
            [] => null,
            [var only] => only,
            _ => FormattableString.Invariant($"{problems[0]} Further problems: {problems.Count - 1}."),
        };
        if (failure == lastStatus.Failure && database.Now < lastStatus.At + StatusInterval)
        {
            return;
        }

        if (failure is not null && lastStatus.Failure is null)
        {
            // The cause may have a patient's name in a file's.
            log.ImportFolderFailing(settings.Name);
        }

        await database.StepAsync(records => PeerContacts.RecordAsync(records, settings.Name, failure, isWatch: true));
        lastStatus = (failure, database.Now);
    }

    /// <param name="Since">When it was first seen as it is, on our clock: a share's may be wrong.</param>
    private sealed record Sighting(Arrival Arrival, DateTime Since)
    {
        public DateTime NextTryAt { get; set; }

        /// <summary>Null until it is in the database.</summary>
        public ImportState? Stored { get; set; }

        public string? Problem { get; set; }
    }
}
