using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Server;

/// <summary>The web server and its routes.</summary>
internal static class WebSite
{
    public static void Add(WebApplicationBuilder builder, WebSettings settings)
    {
        var tls = Tls.Load(settings.Tls, "Web");
        builder.Services.AddRouting();
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Listen(settings.EndPoint, port =>
            {
                if (tls is not null)
                {
                    port.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(tls.ServerOptions()) });
                }
            });
        });
    }

    public static void Map(WebApplication app)
    {
        app.MapMethods("/healthz", ["GET", "HEAD"], HealthAsync);
        app.Map("/api/{**path}", () => Results.Unauthorized());
    }

    /// <summary>Whether this node can take new work. A peer that is down does not count: its work waits in the queue.</summary>
    private static async Task<IResult> HealthAsync(Database database, DataFolder folder)
    {
        try
        {
            await database.ReadAsync(records => records.Installation.AnyAsync());
            return folder.IsFull ? Unhealthy("The disk is full.") : Results.Text("Healthy\n");
        }
        catch (Exception error) when (Database.IsOutage(error))
        {
            return Unhealthy("The database or the data folder cannot be reached.");
        }
    }

    private static IResult Unhealthy(string cause) => Results.Text($"{cause}\n", statusCode: StatusCodes.Status503ServiceUnavailable);
}
