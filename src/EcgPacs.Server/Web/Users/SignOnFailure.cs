using System.Text.Json;
using EcgPacs.Workflow;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace EcgPacs.Server.Web.Users;

/// <summary>Why the provider's word did not let a user in, as far as the user is told.</summary>
internal enum SignOnFailure
{
    Unreachable,
    Refused,
    BadToken,
    Interrupted,
    NoRole,
    NoName,
}

/// <summary>Its message is for the log and the audit trail. It holds no token, no secret and no name.</summary>
internal sealed class SignOnException(SignOnFailure failure, string cause) : Exception(cause)
{
    public SignOnFailure Failure => failure;

    /// <summary>Whom the provider named, if its token was good.</summary>
    public string? UserName { get; init; }

    /// <summary>Tells of a library's error in our own words, since its message may quote a token.</summary>
    public static SignOnException From(Exception? error) => error switch
    {
        SignOnException own => own,
        SecurityTokenInvalidAudienceException => BadToken("is for another audience"),
        SecurityTokenExpiredException => BadToken("has expired"),
        SecurityTokenNotYetValidException or SecurityTokenInvalidLifetimeException => BadToken("is not valid now"),
        SecurityTokenInvalidIssuerException => BadToken("is from another issuer"),
        SecurityTokenInvalidSignatureException => BadToken("is not signed with the provider's keys"),
        OpenIdConnectProtocolInvalidNonceException => BadToken("is for another sign-in"),
        _ when error?.Data["error"] is string code => Refused(code),
        SecurityTokenException or OpenIdConnectProtocolException or ArgumentException or JsonException =>
            BadToken($"cannot be used ({error.GetType().Name})"),
        OperationCanceledException => new(SignOnFailure.Unreachable, "The provider does not answer in time."),
        HttpRequestException or IOException or InvalidOperationException =>
            new(SignOnFailure.Unreachable, $"The provider cannot be reached: {error.GetBaseException().Message}"),
        AggregateException or { InnerException: not null } => From(error.InnerException),
        _ => new(SignOnFailure.Interrupted, "The sign-in is too old, or began in another browser."),
    };

    public static SignOnException BadToken(string fault) => new(SignOnFailure.BadToken, $"The token {fault}.");

    /// <param name="code">An OAuth error code. It may come from the browser's address, so it can be any text.</param>
    public static SignOnException Refused(string code) => new(
        SignOnFailure.Refused, $"The provider refused: {(Identifier.IsUsable(code) ? code : "no readable cause")}.");
}
