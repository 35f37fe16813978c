using System.Globalization;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Intake;
using EcgPacs.Workflow.Settings;
using static EcgPacs.Server.Tests.WebServer;

namespace EcgPacs.Server.Tests;

/// <summary>The answers that a real archive seldom gives, and the access that FHIR servers share.</summary>
public sealed class DicomWebTests : Site
{
    private const string Stored = """ "00081199": { "vr": "SQ", "Value": [{ "00081155": { "Value": ["1.9"] } }] } """;
    private const string MoreWarning = "299 archive: \"There are 2 additional results that can be requested\"";

    private readonly ArchiveSettings settings = new() { Name = "cloud", Watch = new() { LookBackDays = 1 } };

    [Fact]
    public async Task A_store_is_judged_by_what_the_answer_says_of_its_instance()
    {
        (Reply Reply, Outcome Outcome)[] cases =
        [
            (new(200), Outcome.Accepted),
            (new(202, $"{{{Stored}}}"), Outcome.Accepted),
            (new(202, $"{{{Stored.Replace("1.9", "1.8")}}}"), Outcome.Refused),
            (new(202, Failed(0xC000)), Outcome.Rejected),
            (new(200, Failed(0xB000)), Outcome.Rejected),
            (new(409, Failed(0xA700)), Outcome.Unavailable),
            (new(409, Failed(0x0110)), Outcome.Refused),
            (new(409), Outcome.Rejected),
            (new(200, "<html>Sign in</html>"), Outcome.Refused),
            (new(401), Outcome.Unavailable),
            (new(503), Outcome.Unavailable),
        ];
        var replies = new Queue<Reply>(cases.Select(one => one.Reply));
        await using var server = await StartAsync(_ => replies.Dequeue());
        var outcomes = new List<Outcome?>();
        foreach (var _ in cases)
        {
            await QueueAsync();
            outcomes.Add(await SendAsync(Archive(server)));
        }

        Assert.Equal(cases.Select(one => (Outcome?)one.Outcome), outcomes);
    }

    [Theory]
    [InlineData("""[{ "00080018": { "Value": ["1.9"] } }]""", "Accepted")]
    [InlineData("[]", "Rejected")]
    public async Task A_conflict_after_a_lost_answer_is_settled_by_a_search(string found, string outcome)
    {
        var replies = new Queue<Reply?>([null, new(409), new(200, found)]);
        await using var server = await StartAsync(_ => replies.Dequeue());
        await QueueAsync();
        Assert.Equal(Outcome.Unavailable, await SendAsync(Archive(server)));
        Clock.Advance(TimeSpan.FromMinutes(1));

        Assert.Equal(outcome, $"{await SendAsync(Archive(server))}");
    }

    [Fact]
    public async Task An_archive_that_is_down_is_known_to_have_got_nothing()
    {
        var server = await StartAsync(_ => new(200));
        var archive = Archive(server);
        await server.DisposeAsync();
        await QueueAsync();

        Assert.Equal(Outcome.Unavailable, await SendAsync(archive));
        Assert.False(Assert.Single(await AllAsync<Delivery>()).MayHaveArrived());
    }

    [Theory]
    [InlineData(MoreWarning, true, 5)]
    [InlineData(null, true, 5)]
    [InlineData(MoreWarning, false, 2)]
    public async Task A_search_reads_every_page_or_says_that_it_is_cut(string? warning, bool pages, int count)
    {
        await using var server = await StartAsync(request =>
        {
            var span = $"{request.Query["StudyDate"]}".Split('-');
            var isHit = span is [var from, var to]
                && string.CompareOrdinal(from, "20260301") <= 0 && string.CompareOrdinal(to, "20260301") >= 0;
            var offset = pages ? int.Parse(request.Query["offset"]!, CultureInfo.InvariantCulture) : 0;
            var rest = "12345".Where(_ => isHit).Skip(offset).Select(one => Row("0020000D", $"1.{one}")).ToList();
            return new(200, $"[{string.Join(',', rest.Take(2))}]") { Warning = rest.Count > 2 ? warning : null };
        });

        await Get<ArchiveWatch>().SearchIfDueAsync(Archive(server), Cancellation);

        Assert.Equal(count, (await AllAsync<WatchedStudy>()).Count);
        Assert.Equal(pages, Assert.Single(await AllAsync<PeerStatus>()).Failure is null);
    }

    [Theory]
    [InlineData(200, "\r\n--b--\r\n", 0, 1, null)]
    [InlineData(206, "\r\n--b--\r\n", 0, 1, "Not all of it came")]
    [InlineData(200, "", 0, 0, "broke off")]
    [InlineData(200, "\r\n--b--\r\n", 1 << 20, 0, "MaxObjectMegabytes")]
    public async Task A_study_is_fetched_again_unless_all_of_it_came(
        int status, string end, int padding, int kept, string? failure)
    {
        Settings.Dicom.MaxObjectMegabytes = 1;
        var file = new DicomFile(Samples.Ecg()).ToBytes();
        byte[] parts = [.. "--b\r\n\r\n"u8, .. file, .. new byte[padding], .. Encoding.ASCII.GetBytes(end)];
        await using var server = await StartAsync(request => request.Path switch
        {
            "/web/studies" => new(200, $"[{Row("0020000D", Samples.StudyUid)}]"),
            "/web/studies/1.2.3" =>
                new(status) { Bytes = parts, Type = "multipart/related; type=application/dicom; boundary=b" },
            _ => new(501),
        });

        await Get<ArchiveWatch>().SearchIfDueAsync(Archive(server), Cancellation);

        var study = Assert.Single(await AllAsync<WatchedStudy>());
        Assert.Equal((kept, failure is null), ((await AllAsync<StoredObject>()).Count, study.DueAt is null));
        Assert.Contains(failure ?? "", study.Failure ?? "");
    }

    [Fact]
    public async Task A_token_is_kept_until_the_peer_turns_it_down()
    {
        var issued = 0;
        await using var issuer = await StartAsync(request => request.Authorization == "Basic aWQ6c2VjcmV0"
            ? new(200, $$"""{ "access_token": "t{{"012"[++issued]}}", "expires_in": 3600 }""")
            : new(401, "secret"));
        var valid = "Bearer t1";
        await using var server = await StartAsync(request => new(request.Authorization == valid ? 200 : 401));
        settings.Authorization = new() { TokenUrl = issuer.Url, ClientId = "id", ClientSecret = "secret" };
        var archive = Archive(server);

        await archive.CheckAsync(Cancellation);
        await archive.CheckAsync(Cancellation);
        valid = "Bearer t2";
        await archive.CheckAsync(Cancellation);

        Assert.Equal(2, issued);
        settings.Authorization.ClientId = "other";
        var error = await Assert.ThrowsAsync<IOException>(() => Archive(server).CheckAsync(Cancellation));
        Assert.EndsWith("gave no access token: HTTP 401. Check ClientId, ClientSecret and Scope.", error.Message);
    }

    [Fact]
    public async Task A_redirect_is_followed_only_within_the_server()
    {
        await using var other = await StartAsync(_ => new(200));
        await using var server = await StartAsync(request =>
            new(307) { Location = request.Path == "/moved" ? other.Url : "/moved" });
        settings.Authorization = new() { BearerToken = "sample" };
        await QueueAsync();

        Assert.Equal(Outcome.Unavailable, await SendAsync(Archive(server)));
        Assert.Equal(["Bearer sample", "Bearer sample"], server.Requests.Select(one => one.Authorization));
        Assert.Empty(other.Requests);
    }

    [Fact]
    public async Task An_answer_past_the_limit_is_not_read()
    {
        await using var server = await StartAsync(_ => new(200) { Bytes = new byte[17 << 20] });

        var error = await Assert.ThrowsAsync<IOException>(() => Archive(server).CheckAsync(Cancellation));
        Assert.Contains("too large", error.Message);
    }

    [Fact]
    public async Task Https_follows_the_peers_TLS_settings()
    {
        using var key = ECDsa.Create();
        var now = DateTimeOffset.UtcNow;
        using var made = new CertificateRequest("CN=archive", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        using var certificate = X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
        File.WriteAllText(Get<DataFolder>()["trusted.pem"], certificate.ExportCertificatePem());
        await using var server = await StartAsync(_ => new(200, "[]"), certificate);

        await Assert.ThrowsAsync<AuthenticationException>(() => Archive(server).CheckAsync(Cancellation));
        settings.Tls = new() { TrustedCertificatesFile = Get<DataFolder>()["trusted.pem"], ServerName = "archive" };
        await Archive(server).CheckAsync(Cancellation);

        Assert.Single(server.Requests);
    }

    private static string Row(string tag, string uid) => $$"""{ "{{tag}}": { "vr": "UI", "Value": ["{{uid}}"] } }""";

    private static string Failed(int reason) => FormattableString.Invariant($$"""
        { "00081198": { "Value": [{ "00081155": { "Value": ["1.9"] }, "00081197": { "Value": [{{reason}}] } }] } }
        """);

    private DicomWebDestination Archive(WebServer server)
    {
        settings.DicomWebUrl = $"{server.Url}/web/";
        return new(settings);
    }

    private Task<Outcome?> SendAsync(Destination archive) => Get<DeliveryQueue>().SendNextAsync(archive, Cancellation);

    private async Task QueueAsync()
    {
        File.WriteAllBytes(Get<DataFolder>()["content"], [1]);
        await Get<Database>().StepAsync(records => Task.FromResult(
            records.Deliveries.Add(new(settings.Name, DeliveryKind.Pdf, "1.9", records.Now) { Path = "content" })));
    }
}
