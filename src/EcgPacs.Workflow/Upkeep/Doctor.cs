using System.Net;
using System.Net.Sockets;
using EcgPacs.Engine;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Imports;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using static System.FormattableString;

namespace EcgPacs.Workflow.Upkeep;

/// <summary>One thing that <see cref="Doctor"/> looked at.</summary>
public sealed record Check(CheckResult Result, string Subject, string Finding);

public enum CheckResult
{
    Ok,
    Warning,
    Failed,
}

/// <summary>Checks an installation, running or not. It changes no stored data, and gives no peer a message.</summary>
public static class Doctor
{
    private static readonly TimeSpan CertificateWarningTime = TimeSpan.FromDays(30);

    public static async Task<IReadOnlyList<Check>> ExamineAsync(
        ServiceSettings settings, CancellationToken cancellation)
    {
        using var folder = new DataFolder(settings.DataDirectory, settings.Storage);
        (string Name, PortSettings Settings)[] ports =
            [("Dicom", settings.Dicom), ("Hl7", settings.Hl7), ("Web", settings.Web)];
        var certificates = ports.Select(port => (port.Name, port.Settings.Tls))
            .Concat(settings.Peers.Concat(settings.Dicom.Devices)
                .Select(peer => (peer.Name, Tls: (TlsSettings?)peer.Tls)));
        string[] reportFolders = settings.ReportDirectory is { } reports ? [reports] : [];
        var checks = await Task.WhenAll(
        [
            TryAsync("disk", () => CheckDisk(settings, folder)),
            TryAsync("database", () => CheckDatabaseAsync(settings, folder, cancellation)),
            TryAsync("keys", () => CheckKeys(folder)),
            .. ports.Select(port => TryAsync($"{port.Name} port", () => CheckPort(port.Settings.EndPoint))),
            TryAsync("Prometheus port", () => settings.Telemetry.PrometheusEndPoint is { } end ? CheckPort(end) : []),
            .. certificates.Select(owner =>
                TryAsync($"{owner.Name} certificate", () => CheckCertificate(owner.Name, owner.Tls))),
            TryAsync("sign-on", () => SignOnCheck.RunAsync(settings.Web.SignOn, cancellation)),
            TryAsync("plugins", () => CheckPluginsAsync(settings, cancellation)),
            .. settings.Archives.Select(archive => CheckPeerAsync(
                $"archive {archive.Name}", () => DicomDestination.For(archive, settings.Dicom.AeTitle))),
            .. settings.Ehrs.Select(ehr => CheckPeerAsync($"EHR {ehr.Name}", () => new EhrDestination(ehr))),
            .. settings.FhirServers.Select(server =>
                CheckPeerAsync($"FHIR server {server.Name}", () => new FhirDestination(server))),
            .. settings.ImportFolders.Select(source =>
                TryAsync($"import folder {source.Name}", () => CheckImportFolder(source))),
            .. reportFolders.Select(path => CheckPeerAsync("report folder", () => new FolderDestination(path))),
        ]);
        return
        [
            new(CheckResult.Ok, "settings", "every key is known, and every value is valid"),
            .. checks.SelectMany(some => some),
        ];

        Task<IEnumerable<Check>> CheckPeerAsync(string subject, Func<Destination> peer) =>
            TryAsync(subject, async () => [Ok(await peer().CheckAsync(cancellation))]);
    }

    private static Check Ok(string finding) => new(CheckResult.Ok, "", finding);

    private static Task<IEnumerable<Check>> TryAsync(string subject, Func<IEnumerable<Check>> look) =>
        TryAsync(subject, () => Task.FromResult(look()));

    private static async Task<IEnumerable<Check>> TryAsync(string subject, Func<Task<IEnumerable<Check>>> look)
    {
        try
        {
            return [.. (await look()).Select(check => check.Subject == "" ? check with { Subject = subject } : check)];
        }
        catch (Exception error) when (Database.IsOutage(error) || DeliveryQueue.IsPeerFault(error)
            || error is InvalidDataException or AnalysisCrashedException)
        {
            return [new(CheckResult.Failed, subject, error.Message)];
        }
    }

    private static IEnumerable<Check> CheckDisk(ServiceSettings settings, DataFolder folder)
    {
        // The folder is not made here: it would belong to whoever runs this, and not to the service's user.
        var existing = folder.Root;
        while (!Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing)
                ?? throw new IOException($"There is no drive for {folder.Root}.");
        }

        DataFolder.Probe(existing);
        var space = DiskSpace.Of(existing, settings.Storage);
        var free = space.FreeMegabytes;
        yield return space.IsFull
            ? new(
                CheckResult.Failed,
                "",
                Invariant($"{folder.Root} has {free} MB free, less than Storage:MinFreeMegabytes"))
            : Ok(Invariant(
                $"{folder.Root} can be {(existing == folder.Root ? "written" : "created")}, with {free} MB free"));
    }

    private static async Task<IEnumerable<Check>> CheckDatabaseAsync(
        ServiceSettings settings, DataFolder folder, CancellationToken cancellation)
    {
        using var database = new Database(settings.Storage, folder, TimeProvider.System);
        var name = database.IsShared ? "PostgreSQL" : "SQLite";
        var schema = new Schema(database, folder);
        var isUpToDate = await schema.IsUpToDateAsync(cancellation);
        if (!isUpToDate && database.IsShared)
        {
            await schema.ProbeCreationAsync(cancellation);
        }

        if (!await schema.HasTablesAsync(cancellation))
        {
            return [Ok($"{name}: the next start creates the tables")];
        }

        await database.ProbeAsync();
        var files = await TryAsync("files", () => CheckFilesAsync(database, folder));
        if (!isUpToDate)
        {
            return [Ok($"{name}: the next start upgrades the tables"), .. files];
        }

        var queues = await database.ReadAsync(records => QueueStatus.ReadAsync(records, []));
        var peers = settings.Peers.Select(peer => peer.Name).Append(ServiceSettings.FolderPeerName).ToList();
        return
        [
            Ok($"{name}: the tables are up to date, and can be written"),
            .. files,
            .. queues.Studies.Where(state => state is { Key: not StudyState.Queued, Value: > 0 })
                .Select(state =>
                    new Check(CheckResult.Warning, "studies", Invariant($"{state.Value} in the state {state.Key}"))),
            .. queues.Peers.Select(queue => new Check(
                CheckResult.Warning,
                peers.Contains(queue.Name) ? $"queue {queue.Name}" : $"queue {queue.Name}, of no peer in the settings",
                Invariant($"{queue.Pending} waiting, {queue.Parked} parked"))),
        ];
    }

    internal static async Task<IEnumerable<Check>> CheckFilesAsync(Database database, DataFolder folder)
    {
        var missing = await database.ReadAsync(records => RecordedFiles.FindMissingAsync(records, folder));
        if (missing.Count > 0)
        {
            // Retention may have removed a study meanwhile. In a step, no removal is half done.
            var folders = (await database.StepAsync(RecordedFiles.FoldersAsync)).ToHashSet();
            missing.RemoveAll(file => !folders.Contains(file.Folder));
        }

        return missing.Count == 0
            ? [Ok("every object and report that the database names is there")]
            : [new(CheckResult.Failed, "", $"{RecordedFiles.Describe(missing)}. Restore them from a backup")];
    }

    private static IEnumerable<Check> CheckKeys(DataFolder folder) =>
        [Ok(Invariant($"the console's keys can be read: {new KeyFolder(folder.Root).CountKeys()}"))];

    private static IEnumerable<Check> CheckImportFolder(ImportFolderSettings source)
    {
        var problems = new List<string>();
        var waiting = new ImportFolder(source).List(problems).Count;
        DataFolder.Probe(source.Path);
        return
        [
            Ok(Invariant($"{source.Path} can be read and written. Waiting in it: {waiting}")),
            .. problems.Select(problem => new Check(CheckResult.Failed, "", problem)),
        ];
    }

    private static IEnumerable<Check> CheckPort(IPEndPoint endPoint)
    {
        using var port = new TcpListener(endPoint);
        try
        {
            port.Start();
            return [Ok($"{endPoint} is free")];
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            return [new(CheckResult.Warning, "", $"{endPoint} is in use, as it is while the service runs")];
        }
    }

    private static IEnumerable<Check> CheckCertificate(string owner, TlsSettings? settings)
    {
        if (Tls.Load(settings, owner)?.ExpiresAt is { } end)
        {
            var left = end - DateTime.UtcNow;
            var result = left < TimeSpan.Zero ? CheckResult.Failed
                : left < CertificateWarningTime ? CheckResult.Warning
                : CheckResult.Ok;
            yield return new(result, "", Invariant($"valid until {end:yyyy-MM-dd}"));
        }
    }

    private static async Task<IEnumerable<Check>> CheckPluginsAsync(
        ServiceSettings settings, CancellationToken cancellation)
    {
        await using var analyzer = new Analyzer(settings.ToAnalyzerOptions());
        return (await analyzer.ListPluginsAsync(cancellation)).Select(plugin => new Check(
            plugin.State is PluginState.Broken or PluginState.Missing ? CheckResult.Failed : CheckResult.Ok,
            $"plugin {plugin.Description.Id}",
            plugin.Reason ?? $"version {plugin.Description.Version} is ready"));
    }
}
