using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace EcgPacs.Server.Tests;

/// <summary>A peer over HTTP, on a free loopback port, that answers as it is told.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    private readonly WebApplication app;

    private WebServer(Func<Seen, Reply?> answer, X509Certificate2? certificate)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel(server => server.Listen(
            IPAddress.Loopback, 0, port => _ = certificate is null ? port : port.UseHttps(certificate)));
        app = builder.Build();
        app.Run(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            var request = context.Request;
            var seen = new Seen(request.Path, new QueryCollection(request.Query.ToDictionary()), body.ToArray())
            {
                Authorization = request.Headers.Authorization,
            };
            Requests.Enqueue(seen);
            if (answer(seen) is not { } reply)
            {
                context.Abort();
                return;
            }

            context.Response.StatusCode = reply.Status;
            context.Response.ContentType = reply.Type;
            context.Response.Headers.Location = reply.Location;
            context.Response.Headers.Warning = reply.Warning;
            await context.Response.Body.WriteAsync(reply.Bytes ?? Encoding.UTF8.GetBytes(reply.Text));
        });
    }

    public string Url => app.Urls.Single();

    public ConcurrentQueue<Seen> Requests { get; } = [];

    /// <param name="answer">Null drops the connection.</param>
    public static async Task<WebServer> StartAsync(Func<Seen, Reply?> answer, X509Certificate2? certificate = null)
    {
        var server = new WebServer(answer, certificate);
        await server.app.StartAsync();
        return server;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    internal sealed record Seen(string Path, IQueryCollection Query, byte[] Body)
    {
        public string? Authorization { get; init; }
    }

    internal sealed record Reply(int Status, string Text = "")
    {
        public byte[]? Bytes { get; init; }

        public string Type { get; init; } = "application/json";

        public string? Location { get; init; }

        public string? Warning { get; init; }
    }
}
