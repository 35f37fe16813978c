using System.Net.Sockets;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Telemetry;
using EcgPacs.Workflow.Upkeep;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;

namespace EcgPacs.Server.Hosting;

/// <summary>
/// Serves /metrics with no sign-in. It is a web server of its own, so that no page or route of the console is there.
/// </summary>
internal sealed class PrometheusPort(
    TelemetrySettings settings, MeterProvider meters, ServiceMetrics metrics, NodeHealth health)
    : IHostedService, IAsyncDisposable
{
    private WebApplication? app;

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(settings.PrometheusEndPoint!);
        });
        app = builder.Build();
        app.UseOpenTelemetryPrometheusScrapingEndpoint(
            meters,
            predicate: context => context.Request.Path == "/metrics",
            path: null,
            configureBranchedPipeline: scrape => scrape.Use(CheckHealthAsync),
            optionsName: null);
        try
        {
            await app.StartAsync(cancellationToken);
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            var cause = error.GetBaseException().Message;
            throw new IOException(
                $"Telemetry:PrometheusListen: cannot listen on {settings.PrometheusListen}. {cause}.", error);
        }
    }

    public Task StopAsync(CancellationToken cancellationToken) =>
        app?.StopAsync(cancellationToken) ?? Task.CompletedTask;

    public ValueTask DisposeAsync() => app?.DisposeAsync() ?? ValueTask.CompletedTask;

    /// <summary>Without the database the gauges keep their last values, and would say that all is well.</summary>
    private async Task CheckHealthAsync(HttpContext context, RequestDelegate next)
    {
        metrics.RecordHealth(await health.FindFaultAsync() is null);
        await next(context);
    }
}
