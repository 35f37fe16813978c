using EcgPacs.Server.Web;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry.Exporter;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace EcgPacs.Server.Hosting;

/// <summary>Where the logs and the metrics go.</summary>
internal static class Monitoring
{
    public static void AddLogging(ILoggingBuilder logging, LoggingSettings settings)
    {
        // The service tells of a failed start or query itself, in one line.
        logging.AddFilter("Microsoft", LogLevel.Warning).AddFilter("System", LogLevel.Warning)
            .AddFilter("Microsoft.EntityFrameworkCore", LogLevel.None)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.None)
            .AddFilter("Microsoft.AspNetCore.Authentication.OpenIdConnect", LogLevel.None)
            .AddFilter(typeof(TokenAuthentication).FullName, LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);
        foreach (var (category, level) in settings.LogLevel)
        {
            _ = category.Equals("Default", StringComparison.OrdinalIgnoreCase)
                ? logging.SetMinimumLevel(level)
                : logging.AddFilter(category, level);
        }

        // An output that nobody reads must not stall the ports. When it is read again, a line counts those lost.
        logging.Services.Configure<ConsoleLoggerOptions>(
            console => console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite);
        if (settings.Format == LogFormat.Json)
        {
            logging.AddJsonConsole(console =>
            {
                console.TimestampFormat = "O";
                console.UseUtcTimestamp = true;
            });

            // Afterwards, since under systemd the host chooses the journal's text form.
            logging.Services.PostConfigure<ConsoleLoggerOptions>(
                console => console.FormatterName = ConsoleFormatterNames.Json);
        }
        else
        {
            logging.AddSimpleConsole(console =>
            {
                console.TimestampFormat = "yyyy-MM-dd HH:mm:ss ";
                console.SingleLine = true;
            });
        }
    }

    public static void AddTelemetry(IServiceCollection services, TelemetrySettings settings)
    {
        if (settings.OtlpEndpoint is { } endpoint)
        {
            AddMetrics(services, metrics => metrics.AddOtlpExporter((exporter, reader) =>
            {
                exporter.Endpoint = new Uri(endpoint);
                exporter.Protocol = OtlpExportProtocol.HttpProtobuf;
                reader.PeriodicExportingMetricReaderOptions.ExportIntervalMilliseconds =
                    settings.IntervalSeconds * 1000;
            }));
        }

        if (settings.PrometheusListen is not null)
        {
            AddMetrics(services, metrics => metrics.AddPrometheusExporter());
            services.AddSingleton(settings).AddHostedService<PrometheusPort>();
        }
    }

    private static void AddMetrics(IServiceCollection services, Action<MeterProviderBuilder> addExporter) =>
        services.AddOpenTelemetry().ConfigureResource(resource => resource.AddService("ecgpacs"))
            .WithMetrics(metrics => addExporter(metrics.AddMeter(ServiceMetrics.MeterName, "System.Runtime")));
}
