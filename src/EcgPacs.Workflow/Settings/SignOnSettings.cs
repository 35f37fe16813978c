using System.ComponentModel.DataAnnotations;
using EcgPacs.Storage.Rows;

namespace EcgPacs.Workflow.Settings;

/// <summary>The hospital's OpenID Connect provider, and what its claims mean here.</summary>
public sealed class SignOnSettings : IValidatableObject
{
    /// <summary>The provider's issuer, below which it publishes its description.</summary>
    [Required]
    public string Authority { get; set; } = "";

    [Required]
    public string ClientId { get; set; } = "";

    /// <summary>Null for a public client.</summary>
    public string? ClientSecret { get; set; }

    /// <summary>With blanks between.</summary>
    [Required]
    public string Scopes { get; set; } = "openid profile offline_access";

    /// <summary>For each role, the groups that give it.</summary>
    public IDictionary<string, List<string>> Groups { get; set; } = new Dictionary<string, List<string>>();

    [Required]
    public string GroupsClaim { get; set; } = "groups";

    [Required]
    public string UserNameClaim { get; set; } = "preferred_username";

    /// <summary>The name that a signature carries. If null, it is made from the standard claims.</summary>
    public string? FullNameClaim { get; set; }

    public string? PhysicianIdClaim { get; set; }

    /// <summary>False takes the claims from the ID token alone.</summary>
    public bool ReadUserInfo { get; set; } = true;

    /// <summary>For how long the provider's word on a user holds.</summary>
    [Range(1, 86_400)]
    public int RecheckSeconds { get; set; } = 600;

    public TlsSettings? Tls { get; set; }

    internal Uri DescriptionAddress => new($"{Authority.TrimEnd('/')}/.well-known/openid-configuration");

    internal string[] ScopeList => Scopes.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!Uri.TryCreate(Authority, UriKind.Absolute, out var address)
            || address is not { UserInfo: "", Query: "", Fragment: "" }
            || address is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true }))
        {
            yield return new("must be an https address, or an http one on loopback.", [nameof(Authority)]);
        }

        if (!ScopeList.Contains("openid"))
        {
            yield return new("must include openid.", [nameof(Scopes)]);
        }

        var roles = Enum.GetNames<Roles>().Except([nameof(Roles.None)]).ToList();
        foreach (var name in Groups.Keys.Except(roles, StringComparer.OrdinalIgnoreCase))
        {
            yield return new($"'{name}' is not one of {string.Join(", ", roles)}.", [nameof(Groups)]);
        }

        var groups = Groups.Values.SelectMany(names => names).ToList();
        if (groups.Count == 0 || groups.Contains(""))
        {
            yield return new("must give a group for at least one role, and no blank one.", [nameof(Groups)]);
        }
    }

    internal IEnumerable<string> GroupsOf(Roles role) => Groups
        .Where(entry => entry.Key.Equals(role.ToString(), StringComparison.OrdinalIgnoreCase))
        .SelectMany(entry => entry.Value);
}
