using System.Text.Json;
using System.Text.Json.Serialization;
using EcgPacs.Server.Web.Users;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace EcgPacs.Server.Web.Api;

/// <summary>The routes under /api, and their OpenAPI description.</summary>
internal static class JsonApi
{
    public static IServiceCollection AddJsonApi(this IServiceCollection services) => services
        .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
        .ConfigureHttpJsonOptions(http =>
        {
            // A misspelt or missing name is refused, and never taken for "unknown".
            var json = http.SerializerOptions;
            json.Converters.Add(
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
            json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            json.NumberHandling = JsonNumberHandling.Strict;
            json.RespectNullableAnnotations = true;
            json.RespectRequiredConstructorParameters = true;
        })
        .AddOpenApi("openapi", description => description.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "EcgPacs", Version = Reports.Wording.ProductVersion };
            document.Servers = [new() { Url = "/" }];
            (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
            {
                ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
            };
            document.Security = [new() { [new("token", document)] = [] }];
            return Task.CompletedTask;
        }));

    public static void MapJsonApi(this WebApplication app)
    {
        app.MapOpenApi("/api/{documentName:regex(^openapi$)}.json");
        var api = app.MapGroup("/api");
        StudyRoutes.Map(api.MapGroup("").WithTags("Studies"));
        ImportRoutes.Map(api.For(Access.Staff).WithTags("Imports"));
        OperationRoutes.Map(api.For(Access.Administrator).WithTags("Operation"));
    }

    /// <summary>A group of routes for any of these roles.</summary>
    public static RouteGroupBuilder For(this RouteGroupBuilder routes, string roles) => routes.MapGroup("")
        .RequireAuthorization(new AuthorizeAttribute { Roles = roles })
        .WithDescription($"Needs the role {roles.Replace(",", " or ", StringComparison.Ordinal).ToLowerInvariant()}.");
}
