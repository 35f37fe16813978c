using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Server.Tests;

/// <summary>A root with two issuing authorities, of which one is for the devices.</summary>
public sealed class TlsTests : IDisposable
{
    private const string Cart = "CN=cart1, OU=Cardiology, O=Sample Hospital, S=Bavaria";

    private static readonly X509Certificate2 Root = Issue("CN=Root", null, isAuthority: true);
    private static readonly X509Certificate2 Devices = Issue("CN=Devices", Root, isAuthority: true);
    private static readonly X509Certificate2 Staff = Issue("CN=Staff", Root, isAuthority: true);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_issuing_authority_admits_its_own_and_no_siblings(bool isCaller)
    {
        var device = Issue(Cart, Devices);
        var ward = Issue("CN=Ward", Devices, isAuthority: true);

        Assert.Null(await RefusalAsync(isCaller, Devices, [device]));
        Assert.Null(await RefusalAsync(isCaller, Devices, [device, Devices, Root]));
        Assert.Null(await RefusalAsync(isCaller, Devices, [Issue(Cart, ward), ward]));
        Assert.Null(await RefusalAsync(isCaller, device, [device]));
        Assert.Null(await RefusalAsync(isCaller, Root, [Issue(Cart, Staff), Staff]));
        Assert.Contains("not trusted", await RefusalAsync(isCaller, Devices, [Issue(Cart, Staff), Staff, Root]));
        Assert.Contains("not trusted", await RefusalAsync(isCaller, Devices, [Issue(Cart, Staff), Devices]));
        Assert.Contains("not trusted", await RefusalAsync(isCaller, Devices, [Issue(Cart, Root)]));
    }

    [Fact]
    public async Task A_chain_to_an_issuing_authority_is_checked_like_one_to_a_root()
    {
        var namesake = Issue("CN=Devices", null, isAuthority: true);
        var expired = Issue("CN=Old", Root, isAuthority: true, daysLeft: -1);
        var device = Issue("CN=cart2", Devices);

        Assert.NotNull(await RefusalAsync(true, Devices, [Issue(Cart, namesake)]));
        Assert.NotNull(await RefusalAsync(true, Devices, [Issue(Cart, device), device]));
        Assert.Contains("NotTimeValid", await RefusalAsync(true, Devices, [Issue(Cart, Devices, daysLeft: -1)]));
        Assert.Contains("NotTimeValid", await RefusalAsync(true, expired, [Issue(Cart, expired)]));
        Assert.Contains("NotValidForUsage", await RefusalAsync(true, Devices, [Issue(Cart, Devices, isForMail: true)]));
        Assert.Contains("another name", await RefusalAsync(false, Devices, [device]));
    }

    [Theory]
    [InlineData("CART1", true)]
    [InlineData("CN=cart1", true)]
    [InlineData("ST = Bavaria, O = Sample Hospital, OU = Cardiology, CN = cart1", true)]
    [InlineData("OU=Cardiology,O=Sample Hospital", true)]
    [InlineData("cart", false)]
    [InlineData("Cardiology", false)]
    [InlineData("CN=cart1, O=Other", false)]
    public async Task Only_the_allowed_subjects_are_admitted(string subject, bool isAdmitted) => Assert.Equal(
        isAdmitted ? null : $"The certificate of '{Cart}' is not in AllowedSubjects.",
        await RefusalAsync(true, Root, [Issue(Cart, Devices), Devices], "another", subject));

    private static X509Certificate2 Issue(
        string subject, X509Certificate2? issuer, bool isAuthority = false, int daysLeft = 9, bool isForMail = false)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(subject, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, true));
        if (isForMail)
        {
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new("1.3.6.1.5.5.7.3.4")], false));
        }

        var signer = X509SignatureGenerator.CreateForECDsa(issuer?.GetECDsaPrivateKey() ?? key);
        var now = DateTimeOffset.UtcNow;
        var issuerName = issuer?.SubjectName ?? request.SubjectName;
        var serial = Guid.NewGuid().ToByteArray();
        return request.Create(issuerName, signer, now.AddDays(-9), now.AddDays(daysLeft), serial)
            .CopyWithPrivateKey(key);
    }

    /// <summary>Why we refuse the other end, which shows this chain; null if we accept it.</summary>
    private async Task<string?> RefusalAsync(
        bool isCaller, X509Certificate2 trusted, X509Certificate2[] shown, params string[] subjects)
    {
        var own = Issue("CN=cart1", null);
        var ours = Load(own: [own], trusted, subjects);
        var theirs = Load(own: shown, trusted: own, []);
        using var port = new TcpListener(IPAddress.Loopback, 0);
        port.Start();
        using var calling = new TcpClient();
        await calling.ConnectAsync((IPEndPoint)port.LocalEndpoint);
        using var called = await port.AcceptTcpClientAsync();
        await using var client = new SslStream(calling.GetStream());
        await using var server = new SslStream(called.GetStream());
        var asClient = client.AuthenticateAsClientAsync((isCaller ? theirs : ours).ClientOptions("cart1"));
        var asServer = server.AuthenticateAsServerAsync((isCaller ? ours : theirs).ServerOptions());
        var refusal = await Record.ExceptionAsync(() => isCaller ? asServer : asClient);
        return refusal is null ? null : Assert.IsType<AuthenticationException>(refusal).Message;
    }

    private Tls Load(X509Certificate2[] own, X509Certificate2 trusted, string[] subjects)
    {
        var key = own[0].GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem();
        File.WriteAllLines(folder["own.pem"], [.. own.Select(link => link.ExportCertificatePem()), key]);
        File.WriteAllText(folder["trusted.pem"], trusted.ExportCertificatePem());
        var settings = new TlsSettings
        {
            CertificateFile = folder["own.pem"],
            TrustedCertificatesFile = folder["trusted.pem"],
            AllowedSubjects = subjects,
        };
        return Tls.Load(settings, "Test")!;
    }
}
