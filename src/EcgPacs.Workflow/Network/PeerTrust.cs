using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Workflow.Network;

/// <summary>
/// Decides on the other end's certificate. The framework trusts only a chain that ends in a root, and a hospital's
/// root vouches for far more than its devices. Here a chain may end at any of the trusted certificates.
/// </summary>
/// <param name="trusted">Null to trust what the operating system does.</param>
internal sealed class PeerTrust(X509Certificate2Collection? trusted, IReadOnlyList<CertificateSubject> subjects)
{
    private const X509ChainStatusFlags NoTrustedRoot =
        X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;

    public X509ChainPolicy? Policy()
    {
        if (trusted is null)
        {
            return null;
        }

        // A hospital's own authority seldom has a revocation service, and a peer must not make us fetch anything.
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(trusted);
        policy.ExtraStore.AddRange(trusted);
        return policy;
    }

    /// <exception cref="AuthenticationException">It is refused. Returning false would hide why.</exception>
    public bool Accept(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (certificate is null || chain is null)
        {
            throw new AuthenticationException("The other end showed no certificate.");
        }

        return FaultOf(chain, errors) is { } fault
            ? throw new AuthenticationException($"The certificate of '{certificate.Subject}' {fault}.")
            : true;
    }

    private string? FaultOf(X509Chain chain, SslPolicyErrors errors)
    {
        if (errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            return "is for another name than the Host or the ServerName";
        }

        if (errors != SslPolicyErrors.None && FaultsBelowTrusted(chain) is var faults and not 0)
        {
            return $"is not trusted: {faults}";
        }

        var subject = chain.ChainElements[0].Certificate.SubjectName;
        return subjects.Count == 0 || subjects.Any(allowed => allowed.Matches(subject))
            ? null
            : "is not in AllowedSubjects";
    }

    /// <summary>What is wrong from the other end's certificate up to the first trusted one.</summary>
    private X509ChainStatusFlags FaultsBelowTrusted(X509Chain chain)
    {
        var faults = X509ChainStatusFlags.NoError;
        foreach (var link in chain.ChainElements)
        {
            faults = link.ChainElementStatus.Aggregate(faults, (all, one) => all | one.Status);
            if (IsTrusted(link.Certificate))
            {
                // The dates of a chain's last link are not checked on every system.
                var isCurrent = link.Certificate.NotBefore <= DateTime.Now && DateTime.Now <= link.Certificate.NotAfter;
                return (faults & ~NoTrustedRoot) | (isCurrent ? 0 : X509ChainStatusFlags.NotTimeValid);
            }
        }

        return faults == X509ChainStatusFlags.NoError ? X509ChainStatusFlags.UntrustedRoot : faults;
    }

    private bool IsTrusted(X509Certificate2 certificate) =>
        trusted?.Any(one => one.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span)) == true;
}
