using EcgPacs.Storage.Rows;
using EcgPacs.Workflow;

namespace EcgPacs.Server.Web.Users;

/// <summary>What an administrator or the provider states about an account.</summary>
internal sealed record Profile(string? FullName, string? PhysicianId)
{
    public const string Rule = "A name or an ID may have up to 64 characters, and no backslash.";

    public Roles[] Roles { get; init; } = [];

    /// <summary>Whether a DICOM report can hold this name or ID.</summary>
    public static bool CanSignWith(string? text) =>
        text is null || (text.Length <= 64 && !text.Contains('\\') && !text.Any(char.IsControl));

    /// <summary>For the audit trail.</summary>
    public static string Describe(Account account) =>
        $"{account.UserName} ({account.FullName}): {(account.Roles == default ? "disabled" : account.Roles)}";

    public Account ApplyTo(Account account)
    {
        var name = Input.OrNull(FullName);
        var id = Input.OrNull(PhysicianId);
        BadInputException.ThrowIf(name is null, "Give the full name.");
        BadInputException.ThrowIf(!CanSignWith(name) || !CanSignWith(id), Rule);
        account.FullName = name;
        account.PhysicianId = id;
        account.Roles = Access.AllRoles.Intersect(Roles).Aggregate(default(Roles), (all, role) => all | role);
        return account;
    }
}
