using System.Security.Claims;
using EcgPacs.Server.Web.Operation;
using EcgPacs.Server.Web.Users;
using EcgPacs.Workflow.Imports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EcgPacs.Server.Web.Api;

internal static class ImportRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/imports", (long? before, ImportProblems imports) => imports.ListAsync(before))
            .WithSummary("Imported files that could not be read, or found no order");
        api.MapPost("/imports/{id:long}/dismiss", (long id, ClaimsPrincipal user, ImportActions imports) =>
                imports.DismissAsync(id, user.Actor()))
            .WithSummary("Take an imported file off that list");
        api.MapGet("/imports/files/{id:long}", (long id, ClaimsPrincipal user, ImportProblems imports) =>
                imports.DownloadAsync(id, user.Actor()))
            .WithSummary("An imported file as the device wrote it");
    }
}
