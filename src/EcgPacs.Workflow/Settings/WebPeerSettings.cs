using System.ComponentModel.DataAnnotations;

namespace EcgPacs.Workflow.Settings;

public sealed class FhirServerSettings : PeerSettings, IValidatableObject
{
    /// <summary>The server's base, to which the transactions are posted.</summary>
    [Required]
    [WebAddress]
    public string Url { get; set; } = "";

    public SendPolicy Send { get; set; }

    public AuthorizationSettings? Authorization { get; set; }

    public IList<IdentifierSystemSettings> IdentifierSystems { get; set; } = [];

    internal override string Address => $"FHIR at {Url}";

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Tls is not null && !WebAddressAttribute.IsSecure(Url))
        {
            yield return new("needs an https Url.", [nameof(Tls)]);
        }

        if (IdentifierSystems.CountBy(one => one.Issuer ?? "").Any(issuer => issuer.Value > 1))
        {
            yield return new("must name each Issuer once.", [nameof(IdentifierSystems)]);
        }
    }
}

/// <summary>How a FHIR server names one assigning authority.</summary>
public sealed class IdentifierSystemSettings
{
    /// <summary>As HL7 or DICOM gives it. Null stands for the patient IDs that come with none.</summary>
    public string? Issuer { get; set; }

    [Required]
    [RegularExpression(@"[A-Za-z][A-Za-z0-9+.-]*:\S+", ErrorMessage = "must be a URI, such as urn:oid:1.2.3.")]
    public string System { get; set; } = "";
}

/// <summary>One way of access over HTTP: basic, a fixed bearer token, or OAuth's client credentials.</summary>
public sealed class AuthorizationSettings : IValidatableObject
{
    [RegularExpression("[^:]*", ErrorMessage = "may not have a colon.")]
    public string? UserName { get; set; }

    public string? Password { get; set; }

    [RegularExpression("[!-~]*", ErrorMessage = "must be the token alone, without blanks.")]
    public string? BearerToken { get; set; }

    [WebAddress]
    public string? TokenUrl { get; set; }

    public string? ClientId { get; set; }

    public string? ClientSecret { get; set; }

    public string? Scope { get; set; }

    /// <summary>For the <see cref="TokenUrl"/>. Without it, the peer's counts if both are on one host.</summary>
    public PeerTlsSettings? Tls { get; set; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        string?[][] ways = [[UserName, Password], [BearerToken], [TokenUrl, ClientId, ClientSecret]];
        var begun = Array.FindAll(ways, way => way.Any(value => value is not null));
        if (begun is not [var only] || only.Contains(null))
        {
            yield return new(
                "give UserName and Password, or BearerToken, or TokenUrl, ClientId and ClientSecret.",
                ["UserName, BearerToken or TokenUrl"]);
        }

        if (Scope is not null && TokenUrl is null)
        {
            yield return new("needs a TokenUrl.", [nameof(Scope)]);
        }

        if (Tls is not null && !WebAddressAttribute.IsSecure(TokenUrl))
        {
            yield return new("needs an https TokenUrl.", [nameof(Tls)]);
        }
    }
}

/// <summary>An address that pages and logs may show, since it has no place for a secret.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class WebAddressAttribute()
    : ValidationAttribute("must be an http or https address, with no user, password or query in it.")
{
    public static bool IsSecure(string? url) => url is not null && new Uri(url).Scheme == Uri.UriSchemeHttps;

    public override bool IsValid(object? value) => value is not string text
        || (Uri.TryCreate(text, UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" });
}

/// <summary>A key that a peer needs, unless it is an archive that is reached by DICOMweb.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class RequiredWithoutUrlAttribute : ValidationAttribute
{
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext)
    {
        var isGiven = value is not (null or "" or 0);
        var hasUrl = validationContext.ObjectInstance is ArchiveSettings { DicomWebUrl: not null };
        return isGiven == hasUrl
            ? new(hasUrl ? "must be left out beside a DicomWebUrl." : "is required.", [validationContext.MemberName!])
            : ValidationResult.Success;
    }
}
