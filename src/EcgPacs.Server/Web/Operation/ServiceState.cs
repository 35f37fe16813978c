using EcgPacs.Engine;
using EcgPacs.Reports;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Web.Operation;

/// <summary>The queues and peers of all nodes, and the disk and plugins of the one that answers.</summary>
/// <param name="Studies">The number of studies in each state that is not an end.</param>
/// <param name="OldestStudyDueAt">Since when a complete study has waited for its analysis.</param>
/// <param name="PluginProblem">Why the plugins are not listed; null if they are.</param>
internal sealed record StatusReport(
    string Version, string Node, string Database, long FreeMegabytes, bool IsDiskFull,
    IReadOnlyDictionary<StudyState, int> Studies, DateTime? OldestStudyDueAt, IReadOnlyList<PeerRow> Peers,
    IReadOnlyList<FailedFetch> FailedFetches, IReadOnlyList<PluginRow> Plugins, string? PluginProblem);

/// <param name="IsWatch">True for searching an archive or an import folder, and false for sending to a peer.</param>
/// <param name="Address">Null if the settings no longer name it.</param>
/// <param name="Failure">Null if the last contact worked.</param>
internal sealed record PeerRow(
    string Name, bool IsWatch, string? Address, int Pending, int Parked, DateTime? OldestQueuedAt,
    DateTime? LastAnswerAt, DateTime? FailingSince, string? Failure);

/// <summary>A study in a watched archive that could not be fetched so far.</summary>
internal sealed record FailedFetch(string Archive, string StudyInstanceUid, int Failures, string? Failure);

internal sealed record PluginRow(
    string Id, string Name, string Version, string Vendor, bool IsInvestigational, PluginState State, string? Reason);

internal sealed class ServiceState(ServiceSettings settings, Database database, DataFolder folder, Analyzer analyzer)
{
    private static readonly TimeSpan PluginPatience = TimeSpan.FromSeconds(3);

    private Task<IReadOnlyList<PluginStatus>>? listing;

    public async Task<StatusReport> ReadAsync()
    {
        var (plugins, problem) = await PluginsAsync();
        await using var records = database.Open();
        var queues = await QueueStatus.ReadAsync(records, Addresses().Keys);
        var fetches = await records.WatchedStudies.Where(study => study.Failures > 0 && study.Failure != null)
            .OrderByDescending(study => study.Id).Take(Listing.PageSize)
            .Select(study => new FailedFetch(study.Archive, study.StudyInstanceUid, study.Failures, study.Failure))
            .ToListAsync();
        return new(
            Wording.ProductVersion, Environment.MachineName, database.IsShared ? "PostgreSQL" : "SQLite",
            folder.FreeMegabytes, folder.IsFull, queues.Studies, queues.OldestStudyDueAt,
            await PeersAsync(records, queues), fetches, plugins, problem);
    }

    public Task<List<PeerRow>> PeersAsync() =>
        database.ReadAsync(
            async records => await PeersAsync(records, await QueueStatus.ReadAsync(records, Addresses().Keys)));

    private async Task<List<PeerRow>> PeersAsync(Records records, QueueStatus queues)
    {
        var contacts = await records.Peers.ToListAsync();
        var addresses = Addresses();
        var watched = settings.Archives.Where(archive => archive.Watch is not null);
        return
        [
            .. queues.Peers.OrderBy(queue => queue.Name, StringComparer.Ordinal)
                .Select(queue => Row(queue, isWatch: false)),
            .. watched.Select(archive => Row(new(archive.Name, 0, 0, null), isWatch: true)),
            .. settings.ImportFolders.Select(source =>
                Row(new(source.Name, 0, 0, null), isWatch: true) with { Address = source.Path }),
        ];

        PeerRow Row(PeerQueue queue, bool isWatch)
        {
            var contact = contacts.Find(peer => peer.Name == queue.Name && peer.IsWatch == isWatch);
            return new(
                queue.Name, isWatch, addresses.GetValueOrDefault(queue.Name), queue.Pending, queue.Parked,
                queue.OldestQueuedAt, contact?.LastAnswerAt, contact?.FailingSince, contact?.Failure);
        }
    }

    private Dictionary<string, string> Addresses()
    {
        var addresses = settings.Peers.ToDictionary(peer => peer.Name, peer => peer.Address);
        if (settings.ReportFolder is { } path)
        {
            addresses[ServiceSettings.FolderPeerName] = path;
        }

        return addresses;
    }

    /// <summary>
    /// Listing needs a worker. While all are busy, requests share the one listing that waits for its turn.
    /// </summary>
    private async Task<(List<PluginRow> Plugins, string? Problem)> PluginsAsync()
    {
        var current = listing =
            listing is { IsCompleted: false } waiting ? waiting : analyzer.ListPluginsAsync(default);
        try
        {
            return ([.. (await current.WaitAsync(PluginPatience)).Select(Row)], null);
        }
        catch (TimeoutException)
        {
            return ([], "All workers are busy. The list follows when one is free.");
        }
        catch (AnalysisCrashedException error)
        {
            return ([], error.Message);
        }

        static PluginRow Row(PluginStatus plugin) => new(
            plugin.Description.Id, plugin.Description.Name, plugin.Description.Version, plugin.Description.Vendor,
            plugin.Description.IsInvestigational, plugin.State, plugin.Reason);
    }
}
