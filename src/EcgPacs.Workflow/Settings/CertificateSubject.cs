using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace EcgPacs.Workflow.Settings;

/// <summary>
/// An entry of AllowedSubjects: a common name, or parts of a subject such as "CN=cart1, O=Sample Hospital". A subject
/// matches if it has each part, in any order, since tools print the parts in opposite orders.
/// </summary>
internal sealed class CertificateSubject
{
    private const string CommonName = "2.5.4.3";

    private readonly List<(string? Type, string? Value)> parts;

    private CertificateSubject(List<(string? Type, string? Value)> parts) => this.parts = parts;

    /// <summary>Null if the text is neither.</summary>
    public static CertificateSubject? Parse(string text)
    {
        if (!text.Contains('='))
        {
            return text.Length == 0 ? null : new([(CommonName, text.ToUpperInvariant())]);
        }

        try
        {
            var parts = PartsOf(new X500DistinguishedName(text));
            return parts.Count > 0 && parts.All(part => !string.IsNullOrEmpty(part.Value)) ? new(parts) : null;
        }
        catch (CryptographicException)
        {
            return null;
        }
    }

    public bool Matches(X500DistinguishedName subject) => !parts.Except(PartsOf(subject)).Any();

    private static List<(string? Type, string? Value)> PartsOf(X500DistinguishedName name) =>
    [
        .. name.EnumerateRelativeDistinguishedNames().Where(part => !part.HasMultipleElements)
            .Select(part => (part.GetSingleElementType().Value, part.GetSingleElementValue()?.ToUpperInvariant())),
    ];
}
