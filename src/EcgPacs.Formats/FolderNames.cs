using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Gives out folder names that Windows and Linux accept and that differ in more than case.</summary>
internal sealed partial class FolderNames
{
    /// <summary>Even in characters of three bytes this stays under the 255 bytes that file systems allow.</summary>
    private const int MaxLength = 80;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public string Take(string wish)
    {
        var name = Forbidden().Replace(wish[..Math.Min(wish.Length, MaxLength)], "_").Trim(' ', '.');
        name = name.Length == 0 ? "study" : WindowsDevice().IsMatch(name) ? "_" + name : name;
        var unique = name;
        for (var number = 2; !taken.Add(unique); number++)
        {
            unique = Invariant($"{name}-{number}");
        }

        return unique;
    }

    [GeneratedRegex("""[\p{Cc}<>:"/\\|?*]|[\uD800-\uDBFF]$""")]
    private static partial Regex Forbidden();

    [GeneratedRegex(
        @"^(CON|PRN|AUX|NUL|COM[\d¹²³]|LPT[\d¹²³]) *(\.|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WindowsDevice();
}
