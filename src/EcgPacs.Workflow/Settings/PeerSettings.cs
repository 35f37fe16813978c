using System.ComponentModel.DataAnnotations;
using System.Diagnostics.CodeAnalysis;
using EcgPacs.Reports;

namespace EcgPacs.Workflow.Settings;

/// <summary>A system that the service connects to.</summary>
public abstract class PeerSettings
{
    /// <summary>Names its queue, so queued work follows a peer whose address changes.</summary>
    [Required]
    [StringLength(64, ErrorMessage = "may have 64 characters.")]
    public string Name { get; set; } = "";

    public PeerTlsSettings? Tls { get; set; }

    /// <summary>How long to wait for a connection or an answer.</summary>
    [Range(1, 3600)]
    public int TimeoutSeconds { get; set; } = 30;

    /// <summary>Its protocol and place, for people.</summary>
    internal abstract string Address { get; }
}

/// <summary>A peer at a host and port.</summary>
public abstract class HostSettings : PeerSettings
{
    [RequiredWithoutUrl]
    [RegularExpression(
        @"[\w.-]{1,253}|[0-9a-fA-F]*:[0-9a-fA-F]*:[0-9a-fA-F:.]*",
        ErrorMessage = "must be a host name or an IP address, without a port.")]
    public string Host { get; set; } = "";

    [RequiredWithoutUrl]
    [Range(0, 65_535, ErrorMessage = "must be between 1 and 65535.")]
    public int Port { get; set; }

    internal override string Address => FormattableString.Invariant($"{Host}:{Port}");
}

public enum SendPolicy
{
    /// <summary>Preliminary reports too.</summary>
    All,

    /// <summary>Only what a physician has signed.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It is the value of the setting.")]
    Signed,
}

public sealed class ArchiveSettings : HostSettings, IValidatableObject
{
    /// <summary>The root of its DICOMweb services, in place of a title, a host and a port.</summary>
    [WebAddress]
    public string? DicomWebUrl { get; set; }

    public SendPolicy Send { get; set; }

    public AuthorizationSettings? Authorization { get; set; }

    [RequiredWithoutUrl]
    [RegularExpression(DicomSettings.TitlePattern, ErrorMessage = DicomSettings.TitleRule)]
    public string AeTitle { get; set; } = "";

    public bool SendStructuredReport { get; set; } = true;

    public bool SendPdf { get; set; } = true;

    /// <summary>Whether the archive is asked to commit to keeping each report that it took.</summary>
    public bool RequestCommitment { get; set; }

    /// <summary>How long a report may be without its commitment before it is parked.</summary>
    [Range(1, 604_800)]
    public int CommitmentTimeoutSeconds { get; set; } = 3600;

    /// <summary>Whether it also gets the recordings that come from import folders.</summary>
    public bool SendImportedWaveforms { get; set; }

    /// <summary>Makes the service fetch new ECG studies from this archive.</summary>
    public WatchSettings? Watch { get; set; }

    internal override string Address =>
        DicomWebUrl is null ? $"{AeTitle} at {base.Address}" : $"DICOMweb at {DicomWebUrl}";

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var isWeb = DicomWebUrl is not null;
        (bool IsBad, string Key, string Problem)[] rules =
        [
            (!isWeb && Authorization is not null, nameof(Authorization), "needs a DicomWebUrl."),
            (isWeb && RequestCommitment, nameof(RequestCommitment), "is not supported with a DicomWebUrl."),
            (isWeb && Watch?.Method == RetrieveMethod.Move, "Watch:Method", "must be Get with a DicomWebUrl."),
            (isWeb && Tls is not null && !WebAddressAttribute.IsSecure(DicomWebUrl), nameof(Tls),
                "needs an https DicomWebUrl."),
        ];
        return rules.Where(rule => rule.IsBad).Select(rule => new ValidationResult(rule.Problem, [rule.Key]));
    }
}

public sealed class DeviceSettings : HostSettings
{
    [Required]
    [RegularExpression(DicomSettings.TitlePattern, ErrorMessage = DicomSettings.TitleRule)]
    public string AeTitle { get; set; } = "";
}

public sealed class WatchSettings
{
    public RetrieveMethod Method { get; set; } = RetrieveMethod.Get;

    [Range(1, 86_400)]
    public int IntervalSeconds { get; set; } = 60;

    /// <summary>How many days after its Study Date the archive may get a study, and it is still found.</summary>
    [Range(0, 36_500)]
    public int LookBackDays { get; set; } = 30;

    [Required]
    [RegularExpression("[A-Z0-9_]{1,16}", ErrorMessage = "must be one modality, such as ECG.")]
    public string Modality { get; set; } = "ECG";
}

public enum RetrieveMethod
{
    Get,
    Move,
}

public sealed class EhrSettings : HostSettings, IValidatableObject
{
    /// <summary>How this EHR wants its results.</summary>
    public Hl7ResultOptions Results { get; set; } = new();

    public SendPolicy Send { get; set; }

    /// <summary>
    /// MSH-3 of the messages that this EHR sends. Application acknowledgements that they ask for beside an
    /// accept acknowledgement come to it on this connection.
    /// </summary>
    public string? AcknowledgeMessagesFrom { get; set; }

    internal override string Address => $"HL7 at {base.Address}";

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        Results.Problems().Select(problem => new ValidationResult(problem, [nameof(Results)]));
}

/// <summary>Certificates for one end of a connection.</summary>
public class TlsSettings : IValidatableObject
{
    /// <summary>Our certificate with its chain: PEM, or PKCS #12 if its name ends in .pfx or .p12.</summary>
    public string? CertificateFile { get; set; }

    /// <summary>The PEM file of its private key, if that is not in the certificate's file.</summary>
    public string? KeyFile { get; set; }

    public string? Password { get; set; }

    /// <summary>
    /// A PEM file of the only roots, issuing authorities or single certificates to trust. A listener that has one
    /// demands a client certificate. Without one, a connection to a peer trusts what the operating system does.
    /// </summary>
    public string? TrustedCertificatesFile { get; set; }

    /// <summary>Whom the other end's certificate must name; anyone if there are none.</summary>
    public IList<string> AllowedSubjects { get; set; } = [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (CertificateFile is null && KeyFile is not null)
        {
            yield return new("is needed with a KeyFile.", [nameof(CertificateFile)]);
        }

        foreach (var text in AllowedSubjects.Where(text => CertificateSubject.Parse(text) is null))
        {
            yield return new(
                $"'{text}' is no common name, and no subject such as 'CN=cart1, O=Sample'.", [nameof(AllowedSubjects)]);
        }
    }
}

public sealed class PeerTlsSettings : TlsSettings
{
    /// <summary>The name in the peer's certificate, if it is not the Host.</summary>
    public string? ServerName { get; set; }
}
