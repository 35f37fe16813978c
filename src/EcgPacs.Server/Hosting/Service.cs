using System.Net;
using EcgPacs.Engine;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Analysis;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Imports;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Orders;
using EcgPacs.Workflow.Patients;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using EcgPacs.Workflow.Upkeep;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EcgPacs.Server.Hosting;

/// <summary>The running service: its listeners, its queues and its web server.</summary>
public sealed class Service : IAsyncDisposable
{
    private readonly WebApplication app;

    private Service(WebApplication app) => this.app = app;

    public IPEndPoint DicomEndPoint => Services.GetRequiredService<BackgroundWork>().Dicom.EndPoint;

    public IPEndPoint Hl7EndPoint => Services.GetRequiredService<BackgroundWork>().Hl7.EndPoint;

    public Uri WebAddress => new(app.Urls.First());

    internal IServiceProvider Services => app.Services;

    /// <summary>Returns once the database is ready and every port is open.</summary>
    /// <exception cref="IOException">A port, the data folder or the database cannot be used.</exception>
    /// <exception cref="InvalidDataException">A certificate or the stored data is at fault.</exception>
    public static Task<Service> StartAsync(ServiceSettings settings, CancellationToken cancellation) =>
        StartAsync(settings, _ => { }, cancellation);

    /// <summary>
    /// Serves until the token, a signal or the service manager asks it to stop, and then stops cleanly.
    /// </summary>
    public Task WaitForShutdownAsync(CancellationToken cancellation) => app.WaitForShutdownAsync(cancellation);

    /// <summary>
    /// Creates a user with every role, and gives a link that signs in as that user. For sample data only.
    /// </summary>
    public async Task<Uri> OpenDemoAccountAsync() =>
        new(WebAddress, await Services.GetRequiredService<AccessLinks>().ForDemoAsync());

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    internal static async Task<Service> StartAsync(
        ServiceSettings settings, Action<IServiceCollection> adjust, CancellationToken cancellation)
    {
        // An empty builder reads no appsettings.json and no ASPNETCORE_ variable: the settings are all there is.
        var builder = WebApplication.CreateEmptyBuilder(new()
        {
            ApplicationName = typeof(Service).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        Monitoring.AddLogging(builder.Logging, settings.Logging);
        AddParts(builder.Services, settings);
        Monitoring.AddTelemetry(builder.Services, settings.Telemetry);
        builder.Services.AddSingleton(parts => new BackgroundWork(settings, parts, LogOf(parts)))
            .AddHostedService(parts => parts.GetRequiredService<BackgroundWork>());
        builder.Services.AddSystemd().AddWindowsService(service => service.ServiceName = "EcgPacs");
        WebSite.Add(builder, settings);
        adjust(builder.Services);

        var service = new Service(builder.Build());
        try
        {
            await service.OpenAsync(settings, cancellation);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Everything but the ports and the background loops.</summary>
    internal static IServiceCollection AddParts(IServiceCollection services, ServiceSettings settings) => services
        .AddLogging().AddMetrics().AddSingleton(settings).AddSingleton(TimeProvider.System)
        .AddSingleton(settings.Storage).AddSingleton(_ => new DataFolder(settings.DataDirectory, settings.Storage))
        .AddSingleton<Database>().AddSingleton<Schema>()
        .AddSingleton(parts => new Lease(parts.GetRequiredService<Database>(), settings.Storage, settings.Dicom.Listen))
        .AddSingleton<ObjectIntake>().AddSingleton<MessageIntake>().AddSingleton<DicomIntake>()
        .AddSingleton<ArchiveWatch>().AddSingleton<Uploads>()
        .AddSingleton<MessageChanges>().AddSingleton<VisitUpdates>().AddSingleton<PerformedSteps>()
        .AddSingleton<CommitmentProvider>().AddSingleton<ArchiveCommitments>()
        .AddSingleton<OrderUpdates>().AddSingleton<Worklist>().AddSingleton<OrderActions>()
        .AddSingleton<PatientUpdates>().AddSingleton<PatientActions>()
        .AddSingleton<StudyReview>().AddSingleton<NextStep>().AddSingleton<StudyActions>()
        .AddSingleton<Continuations>().AddSingleton<SecondTestActions>().AddSingleton<Backfill>()
        .AddSingleton(_ => new Analyzer(settings.ToAnalyzerOptions()))
        .AddSingleton<Analyse>(parts => parts.GetRequiredService<Analyzer>().AnalyzeAsync)
        .AddSingleton<AnalysisQueue>().AddSingleton<AnalysisActions>().AddSingleton<EditActions>()
        .AddSingleton<Publisher>().AddSingleton<ReportActions>().AddSingleton<Drafts>()
        .AddSingleton<Destinations>().AddSingleton<DeliveryQueue>().AddSingleton<DeliveryActions>()
        .AddSingleton<ImportIntake>().AddSingleton<ImportActions>()
        .AddSingleton<Retention>().AddSingleton<NodeHealth>().AddSingleton<ServiceMetrics>();

    private static ILogger LogOf(IServiceProvider parts) =>
        parts.GetRequiredService<ILoggerFactory>().CreateLogger(LogCategories.Service);

    private async Task OpenAsync(ServiceSettings settings, CancellationToken cancellation)
    {
        WebSite.Map(app, settings.Web);
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception error) when (error is System.Net.Sockets.SocketException
            or IOException { InnerException: Microsoft.AspNetCore.Connections.AddressInUseException })
        {
            throw new IOException(
                $"Web:Listen: cannot listen on {settings.Web.Listen}. {error.GetBaseException().Message}.", error);
        }

        var log = LogOf(Services);
        log.Started(DicomEndPoint, settings.Dicom.AeTitle, Hl7EndPoint, WebAddress, settings.DataDirectory);
        if (settings.ReportFolder is { } folder)
        {
            log.ReportsGoTo(folder);
        }

        await Services.GetRequiredService<AccessLinks>()
            .OfferFirstAdministratorAsync(AccessLinks.AddressOf(settings.Web, WebAddress.Port));
    }
}
