using System.Globalization;
using EcgPacs.Server.Web;
using EcgPacs.Server.Web.Api;
using EcgPacs.Server.Web.Operation;
using EcgPacs.Server.Web.Studies;
using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using EcgPacs.Workflow.Upkeep;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Server.Hosting;

/// <summary>The web server. The pages and the JSON API are two faces on the same reads and actions.</summary>
internal static class WebSite
{
    private const int MaxRequestBytes = 1024 * 1024;

    private const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static void Add(WebApplicationBuilder builder, ServiceSettings settings)
    {
        var tls = Tls.Load(settings.Web.Tls, "Web");
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
            kestrel.Listen(settings.Web.EndPoint, port =>
            {
                if (tls is not null)
                {
                    port.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(tls.ServerOptions()) });
                }
            });
        });

        builder.Services.AddAccess(settings).AddSignOn(settings.Web.SignOn).AddJsonApi()
            .AddSingleton<StudySearch>().AddSingleton<StudyViews>().AddSingleton<StudyCache>()
            .AddSingleton<OrderSearch>().AddSingleton<Traffic>().AddSingleton<AuditSearch>()
            .AddSingleton<StudyLinks>()
            .AddSingleton<ServiceState>().AddSingleton<ImportProblems>().AddSingleton<DeviceDocuments>()
            .Configure<Microsoft.AspNetCore.Http.Features.FormOptions>(forms =>
            {
                forms.MultipartBodyLengthLimit = Uploads.MaxBytes;
                forms.ValueCountLimit = 4096;
            })
            .AddRazorPages(pages => pages.RootDirectory = "/Web/Pages")
            .AddMvcOptions(mvc => mvc.SuppressImplicitRequiredAttributeForNonNullableReferenceTypes = true);
    }

    public static void Map(WebApplication app, WebSettings settings)
    {
        if (settings.TrustedProxies.Count > 0)
        {
            app.UseForwardedHeaders(ProxyOptions(settings));
        }

        app.Use((context, next) => PrepareAsync(context, next, settings));
        app.UseStatusCodePagesWithReExecute("/problem/{0}");
        app.Use(Problems.AnswerAsync);
        app.UseRouting();
        app.UseAuthentication();
        app.UseAuthorization();

        app.MapMethods("/healthz", ["GET", "HEAD"], HealthAsync).AllowAnonymous().ExcludeFromDescription()
            .ShortCircuit();
        app.MapGet("/assets/{name}", Assets.Serve).AllowAnonymous().ExcludeFromDescription().ShortCircuit();
        app.MapJsonApi();
        app.MapRazorPages();
    }

    private static async Task PrepareAsync(HttpContext context, RequestDelegate next, WebSettings settings)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

        // Anyone may claim this, since all that it does is to keep their own cookies to HTTPS.
        if (settings.AllowPlainHttp && context.Request.Headers["X-Forwarded-Proto"] == "https")
        {
            context.Request.Scheme = "https";
        }

        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentSecurityPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "no-referrer";
        headers.CacheControl = "no-cache, no-store";
        headers.Pragma = "no-cache";
        if (context.Request.IsHttps)
        {
            headers.StrictTransportSecurity = "max-age=31536000";
        }

        await next(context);
    }

    /// <summary>The client is the last address in X-Forwarded-For that is no trusted proxy's.</summary>
    private static ForwardedHeadersOptions ProxyOptions(WebSettings settings)
    {
        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto,
            ForwardLimit = null,
        };

        // The framework would trust loopback unasked.
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        settings.ProxyNetworks.ToList().ForEach(options.KnownIPNetworks.Add);
        return options;
    }

    private static async Task<IResult> HealthAsync(NodeHealth health) => await health.FindFaultAsync() is { } fault
        ? Results.Text($"{fault}\n", statusCode: StatusCodes.Status503ServiceUnavailable)
        : Results.Text("Healthy\n");
}
