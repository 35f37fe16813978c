using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Network;

/// <summary>The certificates of one end of a connection, loaded once.</summary>
internal sealed class Tls
{
    private readonly SslStreamCertificateContext? own;
    private readonly X509Certificate2Collection? trusted;
    private readonly PeerTrust trust;

    private Tls(TlsSettings settings)
    {
        own = settings.CertificateFile is { } file ? LoadOwn(file, settings.KeyFile, settings.Password) : null;
        trusted = settings.TrustedCertificatesFile is { } authorities ? LoadPem(authorities) : null;
        trust = new(trusted, [.. settings.AllowedSubjects.Select(text => CertificateSubject.Parse(text)!)]);
    }

    public DateTime? ExpiresAt => own?.TargetCertificate.NotAfter.ToUniversalTime();

    /// <param name="owner">Names the settings in an error, such as "Dicom".</param>
    /// <exception cref="InvalidDataException">A file is missing or unreadable.</exception>
    public static Tls? Load(TlsSettings? settings, string owner)
    {
        try
        {
            return settings is null ? null : new Tls(settings);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException
            or ArgumentException or NotSupportedException)
        {
            throw new InvalidDataException($"{owner}:Tls: {error.Message}", error);
        }
    }

    public SslServerAuthenticationOptions ServerOptions() => new()
    {
        ServerCertificateContext = own,
        ClientCertificateRequired = trusted is not null,
        CertificateChainPolicy = trust.Policy(),
        RemoteCertificateValidationCallback = trusted is null ? null : trust.Accept,
    };

    public SslClientAuthenticationOptions ClientOptions(string serverName) => new()
    {
        TargetHost = serverName,
        ClientCertificateContext = own,
        CertificateChainPolicy = trust.Policy(),
        RemoteCertificateValidationCallback = trust.Accept,
    };

    /// <summary>Whether an error is that of a connection, which may work on another try.</summary>
    public static bool IsConnectionFault(Exception error) =>
        error is IOException or System.Net.Sockets.SocketException or AuthenticationException or TimeoutException
            or Dicom.DicomNetworkException;

    private static SslStreamCertificateContext LoadOwn(string file, string? keyFile, string? password)
    {
        if (Path.GetExtension(file).ToUpperInvariant() is ".PFX" or ".P12")
        {
            var all = X509CertificateLoader.LoadPkcs12CollectionFromFile(file, password);
            var leaf = all.FirstOrDefault(certificate => certificate.HasPrivateKey)
                ?? throw new CryptographicException($"{file} has no private key.");
            return SslStreamCertificateContext.Create(leaf, all, offline: true);
        }

        using var pem = password is null
            ? X509Certificate2.CreateFromPemFile(file, keyFile)
            : X509Certificate2.CreateFromEncryptedPemFile(file, password, keyFile);

        // Windows cannot use a key for TLS that came straight from PEM.
        var usable = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        return SslStreamCertificateContext.Create(usable, LoadPem(file), offline: true);
    }

    private static X509Certificate2Collection LoadPem(string file)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(file);
        return certificates.Count > 0
            ? certificates
            : throw new CryptographicException($"{file} has no PEM certificate.");
    }
}
