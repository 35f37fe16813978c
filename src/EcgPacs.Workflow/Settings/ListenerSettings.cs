using System.ComponentModel.DataAnnotations;
using System.Net;
using EcgPacs.Hl7;

namespace EcgPacs.Workflow.Settings;

/// <summary>A port on which the service takes connections.</summary>
public abstract class PortSettings(string listen) : IValidatableObject
{
    /// <summary>An IP address and a port. Port 0 takes any free one.</summary>
    [Required]
    public string Listen { get; set; } = listen;

    public TlsSettings? Tls { get; set; }

    internal IPEndPoint EndPoint => ParseEndPoint(Listen)!;

    public virtual IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (ParseEndPoint(Listen) is null)
        {
            yield return new($"'{Listen}' is not an IP address and a port, such as 0.0.0.0:11112.", [nameof(Listen)]);
        }

        if (Tls is { CertificateFile: null })
        {
            yield return new("is needed to listen with TLS.", ["Tls:CertificateFile"]);
        }

        if (Tls is { AllowedSubjects.Count: > 0, TrustedCertificatesFile: null })
        {
            yield return new("is needed with AllowedSubjects.", ["Tls:TrustedCertificatesFile"]);
        }
    }

    private protected static IEnumerable<ValidationResult> CheckNetworks(IEnumerable<string> networks, string key) =>
        networks.Where(text => ParseNetwork(text) is null)
            .Select(text => new ValidationResult($"'{text}' is not an IP address or a network.", [key]));

    private protected static IPNetwork? ParseNetwork(string text) =>
        IPNetwork.TryParse(text.Trim(), out var network) ? network
        : IPAddress.TryParse(text.Trim(), out var address) ? new(address, 8 * address.GetAddressBytes().Length)
        : null;

    internal static IPEndPoint? ParseEndPoint(string text)
    {
        text = text.Trim().Replace("localhost:", "127.0.0.1:", StringComparison.OrdinalIgnoreCase);
        return IPEndPoint.TryParse(text, out var end)
            && (end.Port != 0 || text.EndsWith(":0", StringComparison.Ordinal))
            ? end
            : null;
    }
}

/// <summary>A port for peers, with its guards.</summary>
public abstract class ListenerSettings(string listen, int idleSeconds) : PortSettings(listen)
{
    /// <summary>Addresses and networks, such as 10.1.0.0/16, that may connect; all if there are none.</summary>
    public IList<string> AllowedAddresses { get; set; } = [];

    [Range(1, 10_000)]
    public int MaxConnections { get; set; } = 256;

    [Range(1, 86_400)]
    public int IdleSeconds { get; set; } = idleSeconds;

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        base.Validate(validationContext).Concat(CheckNetworks(AllowedAddresses, nameof(AllowedAddresses)));

    internal bool Allows(IPAddress address) => AllowedAddresses.Count == 0 || AllowedAddresses.Any(
        text => ParseNetwork(text)!.Value.Contains(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address));
}

public sealed class DicomSettings() : ListenerSettings("127.0.0.1:11112", idleSeconds: 60)
{
    internal const string TitlePattern = @"[!-\[\]-~]([ -\[\]-~]{0,14}[!-\[\]-~])?";
    internal const string TitleRule = "must be 1 to 16 ASCII characters, with no backslash or blank at either end.";

    [Required]
    [RegularExpression(TitlePattern, ErrorMessage = TitleRule)]
    public string AeTitle { get; set; } = "ECGPACS";

    /// <summary>How long after its last new object a study counts as complete.</summary>
    [Range(0.0, 86_400)]
    public double StudyQuietSeconds { get; set; } = 20;

    /// <summary>Whether an association that calls another title than <see cref="AeTitle"/> is refused.</summary>
    public bool CheckCalledTitle { get; set; } = true;

    /// <summary>The titles that may call; all if there are none.</summary>
    public IList<string> AllowedCallingTitles { get; set; } = [];

    /// <summary>The devices that get the result of a storage commitment on a new association.</summary>
    public IList<DeviceSettings> Devices { get; set; } = [];

    [Range(1, 512)]
    public int MaxObjectMegabytes { get; set; } = 512;
}

public sealed class Hl7Settings() : ListenerSettings("127.0.0.1:2575", idleSeconds: 600)
{
    [Range(1, 262_144)]
    public int MaxMessageKilobytes { get; set; } = 4096;

    /// <summary>The character set of a message that is not UTF-8 and has no usable MSH-18.</summary>
    public string? FallbackCharacterSet { get; set; }

    /// <summary>The values of MSH-11 that are taken; all if there are none.</summary>
    public IList<string> ProcessingIds { get; set; } = [];

    /// <summary>
    /// For senders that ask for no acknowledgement in MSH-15 and MSH-16, and wait for one all the same.
    /// </summary>
    public bool AlwaysAcknowledge { get; set; }

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        FallbackCharacterSet is not null && CharacterSets.Find(FallbackCharacterSet) is null
            ? base.Validate(validationContext).Append(new(
                $"'{FallbackCharacterSet}' is not a value of MSH-18, such as 8859/2.", [nameof(FallbackCharacterSet)]))
            : base.Validate(validationContext);
}

public sealed class WebSettings() : PortSettings("127.0.0.1:8080")
{
    /// <summary>Allows HTTP without TLS beyond loopback, as behind a proxy that ends TLS.</summary>
    public bool AllowPlainHttp { get; set; }

    /// <summary>Addresses and networks whose X-Forwarded-For and X-Forwarded-Proto are believed.</summary>
    public IList<string> TrustedProxies { get; set; } = [];

    /// <summary>The site's own sentences, which a physician adds to an interpretation with one click.</summary>
    public IList<string> Phrases { get; set; } = [];

    /// <summary>Single sign-on; only local accounts if null.</summary>
    public SignOnSettings? SignOn { get; set; }

    internal IEnumerable<IPNetwork> ProxyNetworks => TrustedProxies.Select(text => ParseNetwork(text)!.Value);

    public override IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        List<ValidationResult> problems =
            [.. base.Validate(validationContext), .. CheckNetworks(TrustedProxies, nameof(TrustedProxies))];
        if (problems.Count == 0 && Tls is null && !AllowPlainHttp && !IPAddress.IsLoopback(EndPoint.Address))
        {
            problems.Add(
                new("is beyond loopback. Set Web:Tls, or Web:AllowPlainHttp behind a proxy.", [nameof(Listen)]));
        }

        return problems;
    }
}
