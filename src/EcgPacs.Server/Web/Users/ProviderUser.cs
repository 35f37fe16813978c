using System.Text.Json.Nodes;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Server.Web.Users;

/// <summary>What the provider says of a person. Only the issuer and the subject tell who it is.</summary>
/// <param name="UserName">A wish: another account may have it.</param>
internal sealed record ProviderUser(string Issuer, string Subject, string UserName, Profile Profile)
{
    /// <exception cref="SignOnException">There is no subject, or a physician could not sign as named.</exception>
    public static ProviderUser From(string issuer, JsonObject claims, SignOnSettings settings)
    {
        if (claims["sub"]?.ToString() is not { Length: > 0 } subject || !Identifier.IsUsable(subject))
        {
            throw SignOnException.BadToken("has no usable subject");
        }

        var userName = AsUserName(Text(claims, settings.UserNameClaim) ?? subject);
        var groups = Texts(claims, settings.GroupsClaim).ToHashSet();
        Roles[] roles = [.. Access.AllRoles.Where(role => groups.Overlaps(settings.GroupsOf(role)))];
        var name = settings.FullNameClaim is null ? StandardName(claims) : Text(claims, settings.FullNameClaim);
        var id = settings.PhysicianIdClaim is null ? null : Text(claims, settings.PhysicianIdClaim);
        if (name is not null && Profile.CanSignWith(name) && Profile.CanSignWith(id))
        {
            return new(issuer, subject, userName, new(name, id) { Roles = roles });
        }

        // A signature never carries a name that was guessed or cut. Those who do not sign need none.
        return roles.Contains(Roles.Physician)
            ? throw new SignOnException(SignOnFailure.NoName, $"The claims have no usable name or ID. {Profile.Rule}")
            {
                UserName = userName,
            }
            : new(issuer, subject, userName, new(userName, null) { Roles = roles });
    }

    /// <summary>In DICOM's parts where the provider gives them, so that the EHR gets them too.</summary>
    private static string? StandardName(JsonObject claims) =>
        Text(claims, "family_name") is { } family && Text(claims, "given_name") is { } given
            ? $"{family.Replace('^', ' ')}^{given.Replace('^', ' ')}"
            : Text(claims, "name");

    /// <summary>In the characters that Identity allows, and with room for a number.</summary>
    private static string AsUserName(string text) => string.Concat(
        text.Take(60).Select(letter => char.IsAsciiLetterOrDigit(letter) || "-.@+".Contains(letter) ? letter : '_'));

    private static string? Text(JsonObject claims, string name) =>
        Texts(claims, name).ToList() is [var only] ? Input.OrNull(only) : null;

    /// <summary>One value or a list. Dots lead into objects, unless a claim has them in its name.</summary>
    private static IEnumerable<string> Texts(JsonObject claims, string name)
    {
        var claim = claims[name]
            ?? name.Split('.').Aggregate<string, JsonNode?>(claims, (node, part) => (node as JsonObject)?[part]);
        IEnumerable<JsonNode?> values = claim is JsonArray list ? list : new[] { claim };
        return values.OfType<JsonValue>().Select(value => value.ToString());
    }
}
