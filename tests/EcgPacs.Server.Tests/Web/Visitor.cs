using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EcgPacs.Server.Tests.Web;

internal sealed partial record Answer(HttpStatusCode Status, string Body, HttpResponseHeaders Headers)
{
    public JsonNode Json => JsonNode.Parse(Body)!;

    public string Text => WebUtility.HtmlDecode(Body);

    /// <summary>The token or the link that a page shows once.</summary>
    public string Secret => WebUtility.HtmlDecode(ShownOnce().Match(Body).Groups[1].Value);

    public string FormToken => AntiForgeryField().Match(Body).Groups[1].Value;

    [GeneratedRegex("""id="secret">([^<]+)""")]
    private static partial Regex ShownOnce();

    [GeneratedRegex("""name="__RequestVerificationToken" type="hidden" value="([^"]+)""")]
    private static partial Regex AntiForgeryField();
}

/// <summary>A browser without a screen, which keeps cookies, and a program that has the same user's token.</summary>
internal sealed class Visitor(Uri site)
{
    private static readonly HttpClient Http =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false });

    public CookieContainer Cookies { get; } = new();

    public string? AccountId { get; init; }

    public string? Token { get; set; }

    /// <summary>What a proxy would say of where the visitor is.</summary>
    public string? ForwardedFor { get; set; }

    public Task<Answer> OpenAsync(string path) => BrowseAsync(HttpMethod.Get, path);

    /// <summary>Posts the fields, written as a query, with the token that the site's forms carry.</summary>
    public async Task<Answer> SubmitAsync(string path, string fields)
    {
        var token = (await OpenAsync("/sign-in")).FormToken;
        return await BrowseAsync(HttpMethod.Post, path, Form($"{fields}&__RequestVerificationToken={token}"));
    }

    public Task<Answer> BrowseAsync(HttpMethod method, string path, HttpContent? content = null) =>
        SendAsync(method, path, content, "Cookie", Cookies.GetCookieHeader(site));

    public Task<Answer> CallAsync(HttpMethod method, string path, HttpContent? content = null) =>
        SendAsync(method, path, content, "Authorization", Token is null ? "" : $"Bearer {Token}");

    public async Task<JsonNode> GetAsync(string path)
    {
        var answer = await CallAsync(HttpMethod.Get, path);
        Assert.True(answer.Status == HttpStatusCode.OK, $"{path}: {answer.Status} {answer.Body}");
        return answer.Json;
    }

    public Task<Answer> PostAsync(string path, string json) =>
        CallAsync(HttpMethod.Post, path, new StringContent(json, Encoding.UTF8, "application/json"));

    public static HttpContent Form(string fields) => new FormUrlEncodedContent(
        fields.Split('&', StringSplitOptions.RemoveEmptyEntries).Select(field => field.Split('=', 2))
            .Select(pair => KeyValuePair.Create(pair[0], pair[1])));

    private async Task<Answer> SendAsync(
        HttpMethod method, string path, HttpContent? content, string header, string value)
    {
        using var request = new HttpRequestMessage(method, new Uri(site, path)) { Content = content };
        if (value != "")
        {
            request.Headers.Add(header, value);
        }

        if (ForwardedFor is not null)
        {
            request.Headers.Add("X-Forwarded-For", ForwardedFor);
        }

        using var response = await Http.SendAsync(request);
        foreach (var cookie in response.Headers.TryGetValues("Set-Cookie", out var cookies) ? cookies : [])
        {
            Cookies.SetCookies(site, cookie);
        }

        return new(response.StatusCode, await response.Content.ReadAsStringAsync(), response.Headers);
    }
}
