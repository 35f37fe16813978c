using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Background;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Imports;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using EcgPacs.Workflow.Upkeep;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Server.Hosting;

/// <summary>
/// All that runs in the background. It starts before the web server, so /healthz answers only after it.
/// </summary>
internal sealed class BackgroundWork(ServiceSettings settings, IServiceProvider services, ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan MeasuringInterval = TimeSpan.FromSeconds(5);

    public Listener Dicom { get; } = new(nameof(settings.Dicom), settings.Dicom, log);

    public Listener Hl7 { get; } = new(nameof(settings.Hl7), settings.Hl7, log);

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        // Reads the peers' certificates, so that a bad one stops the start.
        _ = Get<Destinations>();
        _ = Get<CommitmentProvider>();
        Dicom.Open();
        Hl7.Open();
        Get<DataFolder>().Open();
        try
        {
            await Get<Schema>().PrepareAsync(cancellationToken);
            await Get<Backfill>().RunAsync();
            await Get<Database>().StepAsync(RecoverAsync);
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            throw Database.Unusable(error);
        }

        await base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        Dicom.Dispose();
        Hl7.Dispose();
        base.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
    [
        Dicom.RunAsync(Get<DicomIntake>().ServeAsync, stoppingToken),
        Hl7.RunAsync(Get<MessageIntake>().ServeAsync, stoppingToken),
        .. Enumerable.Range(0, settings.Analysis.Workers).Select(_ => Get<AnalysisQueue>().RunAsync(stoppingToken)),
        .. Get<Destinations>().All.Select(destination => Get<DeliveryQueue>().RunAsync(destination, stoppingToken)),
        .. Get<Destinations>().All.OfType<DicomDestination>().Where(archive => archive.Settings.Watch is not null)
            .Select(archive => Get<ArchiveWatch>().RunAsync(archive, stoppingToken)),
        .. Get<Destinations>().All.OfType<ArchiveDestination>().Where(archive => archive.Settings.RequestCommitment)
            .Select(archive => Get<ArchiveCommitments>().RunAsync(archive, stoppingToken)),
        Get<CommitmentProvider>().RunAsync(stoppingToken),
        .. settings.ImportFolders.Select(source =>
            ActivatorUtilities.CreateInstance<FolderWatch>(services, source).RunAsync(stoppingToken)),
        Get<Retention>().RunAsync(stoppingToken),
        settings.Telemetry.HasReader ? MeasureAsync(stoppingToken) : Task.CompletedTask,
    ]);

    private Task MeasureAsync(CancellationToken stopping) => Loop.RunAsync("Measuring the queues", log, async () =>
    {
        await Get<ServiceMetrics>().RefreshAsync();
        await Task.Delay(MeasuringInterval, stopping);
    }, stopping);

    private async Task RecoverAsync(Records records)
    {
        await Get<Lease>().RecoverAsync<StoredStudy>(records);
        await Get<Lease>().RecoverAsync<Delivery>(records);
        await Get<Lease>().RecoverAsync<WatchedStudy>(records);
        await Get<Lease>().RecoverAsync<OwedCommitment>(records);
        await Get<Lease>().RecoverAsync<AwaitedCommitment>(records);
        await DeliveryQueue.MakeAllDueAsync(records);
        await AnalysisQueue.ExtendQuietAsync(records, TimeSpan.FromSeconds(settings.Dicom.StudyQuietSeconds));
        records.Audit(AuditEvent.Service, AuditAction.ServiceStarted, null, Environment.MachineName);
    }

    private T Get<T>()
        where T : notnull => services.GetRequiredService<T>();
}
