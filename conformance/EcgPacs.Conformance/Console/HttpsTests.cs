using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;

namespace EcgPacs.Conformance;

public sealed partial class HttpsTests
{
    [Fact]
    public async Task Two_nodes_share_a_session_whose_cookies_keep_to_https()
    {
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=console", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var storage = new { PostgreSql = await PostgreSqlServer.NewDatabaseAsync() };
        using var one = new ServiceProcess();
        using var other = new ServiceProcess();
        var pem = one.Write("console.pem", $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
        var (link, otherLink) = (await StartAsync(one), await StartAsync(other));
        using var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => certificate.Equals(shown);
        using var http = new HttpClient(handler);
        var cancellation = TestContext.Current.CancellationToken;

        // The form comes from one node and goes to the other.
        using var form = new FormUrlEncodedContent(new Dictionary<string, string>
        {
            ["__RequestVerificationToken"] = FormToken().Match(await http.GetStringAsync(link, cancellation)).Value,
            ["userName"] = "sam",
            ["fullName"] = "Sam Sample",
            ["password"] = "a long sample password",
            ["repeated"] = "a long sample password",
        });
        using var created = await http.PostAsync(otherLink, form, cancellation);
        using var worklist = await http.GetAsync(new Uri(link, "/"), cancellation);
        using var spent = await http.GetAsync(link, cancellation);

        Assert.Equal(
            ("https", HttpStatusCode.Found, HttpStatusCode.OK, HttpStatusCode.NotFound),
            (link.Scheme, created.StatusCode, worklist.StatusCode, spent.StatusCode));
        Assert.True(worklist.Headers.Contains("Strict-Transport-Security"));
        Assert.All(handler.CookieContainer.GetAllCookies(), cookie => Assert.True(cookie.Secure && cookie.HttpOnly));

        Task<Uri> StartAsync(ServiceProcess node)
        {
            (node.Settings["DataDirectory"], node.Settings["Storage"]) = (one.Folder["data"], storage);
            node.Settings["Web"] = new { Listen = "127.0.0.1:0", Tls = new { CertificateFile = pem } };

            // Without a shared home, the keys can only come from the data folder.
            node.Daemon.Environment["HOME"] = node.Folder.Path;
            node.SaveSettings();
            node.Daemon.Restart();
            return ConsoleTests.LinkAsync(node.Daemon);
        }
    }

    [GeneratedRegex("""(?<=name="__RequestVerificationToken" type="hidden" value=")[^"]+""")]
    private static partial Regex FormToken();
}
