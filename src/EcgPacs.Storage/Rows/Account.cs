using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Storage.Rows;

/// <summary>
/// A person who may sign in. It is never deleted, so that a name in the audit trail means one person.
/// </summary>
internal sealed class Account : IdentityUser
{
    /// <summary>The name that a signature carries, in DICOM's form or as plain text.</summary>
    public required string FullName { get; set; }

    /// <summary>The physician's identifier in the hospital's systems.</summary>
    public string? PhysicianId { get; set; }

    /// <summary>With none, the account is disabled.</summary>
    public Roles Roles { get; set; }
}

/// <summary>Stored by name, so a name must never change.</summary>
[Flags]
internal enum Roles
{
    None = 0,
    Viewer = 1,
    Physician = 2,
    Administrator = 4,
    Technician = 8,
}

/// <summary>Lets a program act for an account, in one of that account's roles.</summary>
[Index(nameof(Hash), IsUnique = true)]
internal sealed class ApiToken
{
    public long Id { get; init; }

    public required string Hash { get; init; }

    public required string Name { get; init; }

    public Account Account { get; init; } = null!;

    public required string AccountId { get; init; }

    public Roles Role { get; init; }

    public DateTime CreatedAt { get; init; }
}

/// <summary>An address with a secret code, by which a person gets in without a password.</summary>
[PrimaryKey(nameof(Hash))]
internal sealed class AccessLink
{
    public required string Hash { get; init; }

    public LinkPurpose Purpose { get; init; }

    public Account? Account { get; init; }

    public string? AccountId { get; init; }

    public DateTime ExpiresAt { get; init; }
}

internal enum LinkPurpose
{
    FirstAdministrator,
    Password,

    /// <summary>Signs in, as often as it is used. Only the demo makes one.</summary>
    Demo,
}
