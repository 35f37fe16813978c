using System.Net;
using System.Text.RegularExpressions;
using EcgPacs.Storage.Rows;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Routing;

namespace EcgPacs.Server.Tests.Web;

public sealed partial class RouteTests(ConsoleSite site) : ConsoleTest(site)
{
    /// <summary>Every route, under who may use it. A route that is missing here fails the walk.</summary>
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["anyone"] = ["GET /healthz", "HEAD /healthz", "GET /assets/*", "/sign-in", "/welcome", "/problem/*"],
        ["viewer technician physician administrator"] =
        [
            "/", "/account", "/open", "/studies/*", "/studies/*/ecg", "/studies/*/analyses", "/studies/*/history",
            "GET /api/*.json", "GET /api/studies", "GET /api/studies/*", "GET /api/studies/*/status",
            "GET /api/studies/*/analyses", "GET /api/studies/*/ecg", "GET /api/studies/*/earlier-tests",
            "GET /api/studies/*/files/*",
            "/studies/*/documents/*", "GET /api/studies/*/documents", "GET /api/studies/*/documents/*",
            "/studies/*/complexes", "/studies/*/recording", "GET /api/studies/*/complexes", "GET /api/studies/*/events",
            "GET /api/studies/*/ecg-minute",
        ],
        ["physician"] =
        [
            "/studies/*/edits", "POST /api/studies/*/edits", "POST /api/studies/*/edits/*/undo",
            "POST /api/studies/*/strips",
            "/studies/*/sign", "POST /api/studies/*/signature",
            "POST /api/studies/*/corrections",
        ],
        ["technician physician"] = ["/studies/*/corrections", "POST /api/studies/*/course"],
        ["physician administrator"] =
        [
            "/attention", "/upload", "/studies/*/identity", "GET /api/orders", "POST /api/studies",
            "POST /api/studies/*/analyses", "POST /api/studies/*/patient", "POST /api/studies/*/set-aside",
            "POST /api/studies/*/order",
            "GET /api/imports", "POST /api/imports/*/dismiss", "GET /api/imports/files/*",
            "POST /api/studies/*/second-test", "POST /api/studies/*/withdrawal",
        ],
        ["administrator"] =
        [
            "/status", "/deliveries", "/deliveries/*", "/messages", "/messages/*", "/audit", "/users",
            "GET /api/status", "GET /api/audit", "GET /api/messages", "GET /api/messages/*",
            "GET /api/deliveries", "GET /api/deliveries/*",
            "POST /api/deliveries/*/retry", "POST /api/deliveries/*/resend", "POST /api/deliveries/*/discard",
            "POST /api/deliveries/*/removed", "POST /api/deliveries/retry", "POST /api/deliveries/discard",
        ],
    };

    [Fact]
    public async Task Every_route_refuses_the_anonymous_and_the_wrong_role()
    {
        var routes = Site.Get<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>().SelectMany(NamesOf).ToList();
        Assert.Equal(Allowed.Values.SelectMany(names => names).Order(), routes.Distinct().Order());

        (string, Visitor)[] users =
        [
            ("viewer", Site.Viewer), ("technician", Site.Technician), ("physician", Site.Physician),
            ("administrator", Site.Administrator),
        ];
        var guarded = Allowed.Skip(1).SelectMany(group => group.Value, (group, route) => (group.Key, route));
        foreach (var (roles, route) in guarded)
        {
            var path = route.Split(' ')[^1].Replace("*.json", "openapi.json").Replace("*", "999999");
            var isApi = route.Contains(' ');
            HttpMethod[] methods = isApi ? [new(route.Split(' ')[0])] : [HttpMethod.Get, HttpMethod.Post];
            foreach (var method in methods)
            {
                var anonymous = await Site.Anonymous().BrowseAsync(method, path);
                Assert.Equal(
                    (route, isApi ? HttpStatusCode.Unauthorized : HttpStatusCode.Found), (route, anonymous.Status));
                Assert.Equal(isApi ? null : "/sign-in", anonymous.Headers.Location?.OriginalString.Split('?')[0]);
                foreach (var (role, user) in users)
                {
                    var status = (await (isApi ? user.CallAsync(method, path) : user.BrowseAsync(method, path))).Status;
                    Assert.Equal(
                        (route, role, !roles.Contains(role)), (route, role, status == HttpStatusCode.Forbidden));
                    Assert.True(status is not (HttpStatusCode.Unauthorized or >= HttpStatusCode.InternalServerError),
                        $"{route}: {status}");
                }
            }
        }
    }

    [Theory]
    [InlineData("GET", "/api")]
    [InlineData("GET", "/api/nothing/here")]
    [InlineData("GET", "/API/Studies/")]
    [InlineData("DELETE", "/api/studies")]
    [InlineData("HEAD", "/api/studies")]
    public async Task All_under_api_answers_401_without_credentials(string method, string path)
    {
        var answer = await Site.Anonymous().BrowseAsync(new(method), path);

        Assert.Equal(
            (HttpStatusCode.Unauthorized, "Bearer"), (answer.Status, answer.Headers.WwwAuthenticate.ToString()));
    }

    [Fact]
    public async Task A_cookie_alone_reads_and_never_acts()
    {
        var study = await Site.StudyAsync("FORGED");
        var (user, fields) = (Site.Physician, $"revision={study.Revision}&conclusion=negative");

        Assert.Equal(HttpStatusCode.OK, (await user.OpenAsync($"/api/studies/{study.Id}")).Status);
        Assert.Equal(HttpStatusCode.Unauthorized,
            (await user.BrowseAsync(HttpMethod.Post, $"/api/studies/{study.Id}/signature")).Status);
        Assert.Equal(HttpStatusCode.BadRequest,
            (await user.BrowseAsync(HttpMethod.Post, $"/studies/{study.Id}/sign", Visitor.Form(fields))).Status);
        Assert.Equal(StudyState.Reported, (await Site.SettledAsync(study.Id)).State);
    }

    [Fact]
    public async Task Text_from_dicom_hl7_and_plugins_stays_text_under_a_strict_policy()
    {
        await Site.OrderAsync("<img src=y>", ConsoleSite.Markup);
        await Site.OrderAsync("<img src=z>", ConsoleSite.Markup);
        var study = $"/studies/{(await Site.StudyAsync("<img src=y>", ConsoleSite.Markup, "<img src=y>")).Id}";
        await Site.StudyAsync("<img src=w>", ConsoleSite.Markup, "<img src=z>");
        var message = (await Site.Administrator.GetAsync("/api/messages"))["items"]![0]!["id"];
        string[] tabs = ["", "ecg", "analyses", "corrections", "identity", "history"];
        string[] physicians = ["/", "/attention", "/upload", .. tabs.Select(tab => $"{study}/{tab}")];
        string[] administrators = [$"/messages/{message}", "/audit?action=study-held"];

        foreach (var path in physicians.Concat(administrators))
        {
            var page = await (physicians.Contains(path) ? Site.Physician : Site.Administrator).OpenAsync(path);
            Assert.True(
                page.Status == HttpStatusCode.OK && page.Body.Contains("&lt;img src"), $"{path}: {page.Status}");
            Assert.DoesNotMatch(@"<img src(?!=""/assets)|<script>| style=|(src|href)=""(https?:)?//", page.Body);
            Assert.StartsWith(
                "default-src 'none'; script-src 'self';", page.Headers.GetValues("Content-Security-Policy").Single());
            Assert.True(page.Headers.CacheControl!.NoStore);
        }
    }

    [Fact]
    public async Task OpenApi_describes_every_route_of_the_api()
    {
        var paths = (await Site.Viewer.GetAsync("/api/openapi.json"))["paths"]!.AsObject();

        Assert.Equal(
            Allowed.Values.SelectMany(names => names)
                .Where(name => name.Contains(" /api/") && !name.EndsWith(".json", StringComparison.Ordinal)).Order(),
            paths.SelectMany(path => path.Value!.AsObject(), (path, use) =>
                $"{use.Key.ToUpperInvariant()} {Parameter().Replace(path.Key, "*")}").Order());
    }

    private static IEnumerable<string> NamesOf(RouteEndpoint endpoint)
    {
        var path = "/" + Parameter().Replace(endpoint.RoutePattern.RawText!, "*").TrimStart('/');
        return endpoint.Metadata.GetMetadata<PageActionDescriptor>() is not null
            ? [path]
            : endpoint.Metadata.GetMetadata<HttpMethodMetadata>()!.HttpMethods.Select(method => $"{method} {path}");
    }

    [GeneratedRegex("{[^}]+}")]
    private static partial Regex Parameter();
}
