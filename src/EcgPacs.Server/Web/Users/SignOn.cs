using EcgPacs.Workflow;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Settings;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace EcgPacs.Server.Web.Users;

/// <summary>The browser's way to the provider and back: OpenID Connect's code flow with PKCE.</summary>
internal static class SignOn
{
    private const string SignedOutCookie = "ecgpacs.signed-out";

    /// <summary>Nothing here calls the provider, so the service starts without it.</summary>
    public static IServiceCollection AddSignOn(this IServiceCollection services, SignOnSettings? settings)
    {
        if (settings is not null)
        {
            var http = SignOnConnection.Open(settings);
            services.AddAuthentication()
                .AddOpenIdConnect(IdentityProvider.Scheme, options => Configure(options, settings, http));
        }

        // Also with no provider, since its accounts may remain.
        return services.AddSingleton<IdentityProvider>().AddSingleton<ProviderAccounts>()
            .AddSingleton<ConfirmAccount>(parts => parts.GetRequiredService<ProviderAccounts>().ConfirmAsync);
    }

    /// <summary>Answers with a redirect: to the provider, or to the sign-in page with the cause.</summary>
    /// <param name="back">A local address to open afterwards.</param>
    public static async Task BeginAsync(HttpContext context, string back)
    {
        var request = new OpenIdConnectChallengeProperties { RedirectUri = back };
        if (context.Request.Cookies.ContainsKey(SignedOutCookie))
        {
            request.Prompt = OpenIdConnectPrompt.Login;
        }

        try
        {
            await context.ChallengeAsync(IdentityProvider.Scheme, request);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await FailAsync(context, SignOnException.From(error), back);
        }
    }

    /// <summary>
    /// The provider's session outlives ours. So that the next person at this browser is not let in as the last one,
    /// the provider is told to ask who it is.
    /// </summary>
    public static void NoteSignOut(HttpContext context) => context.Response.Cookies.Append(SignedOutCookie, "1", new()
    {
        HttpOnly = true,
        Secure = context.Request.IsHttps,
        SameSite = SameSiteMode.Lax,
        MaxAge = TimeSpan.FromDays(365),
    });

    private static void Configure(OpenIdConnectOptions options, SignOnSettings settings, HttpClient http)
    {
        options.SignInScheme = IdentityConstants.ApplicationScheme;
        options.Backchannel = http;
        options.MetadataAddress = settings.DescriptionAddress.AbsoluteUri;
        options.RequireHttpsMetadata = settings.DescriptionAddress.Scheme == Uri.UriSchemeHttps;
        options.ClientId = settings.ClientId;
        options.ClientSecret = settings.ClientSecret;
        options.Scope.Clear();
        Array.ForEach(settings.ScopeList, options.Scope.Add);
        options.ResponseType = OpenIdConnectResponseType.Code;
        options.UsePkce = true;
        options.DisableTelemetry = true;
        options.CallbackPath = SignOnConnection.CallbackPath;
        options.SignedOutCallbackPath = PathString.Empty;
        options.RemoteSignOutPath = PathString.Empty;

        // Only as far as CompleteAsync: no token goes into a cookie.
        options.SaveTokens = true;

        // The way back is a plain link, so that no cookie need be sent with another site's form.
        options.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (var cookie in new[] { options.CorrelationCookie, options.NonceCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        options.Events.OnTicketReceived = CompleteAsync;
        options.Events.OnRemoteFailure = refusal =>
        {
            refusal.HandleResponse();
            var back = refusal.Properties?.RedirectUri;
            return FailAsync(refusal.HttpContext, SignOnException.From(refusal.Failure), back);
        };
    }

    private static async Task CompleteAsync(TicketReceivedContext ticket)
    {
        ticket.HandleResponse();
        var parts = ticket.HttpContext.RequestServices;
        var tokens = new ProviderTokens
        {
            Id = ticket.Properties!.GetTokenValue(OpenIdConnectParameterNames.IdToken),
            Access = ticket.Properties!.GetTokenValue(OpenIdConnectParameterNames.AccessToken),
            Refresh = ticket.Properties!.GetTokenValue(OpenIdConnectParameterNames.RefreshToken),
        };
        try
        {
            var user = await parts.GetRequiredService<IdentityProvider>().ReadAsync(tokens);
            var account = await parts.GetRequiredService<ProviderAccounts>().AdmitAsync(user, tokens.Refresh);
            var way = tokens.Refresh is null ? ", by single sign-on with no refresh token" : ", by single sign-on";
            await parts.GetRequiredService<Accounts>().StartSessionAsync(account, way);
            ticket.Response.Cookies.Delete(SignedOutCookie);
            ticket.Response.Redirect(ticket.ReturnUri ?? "/");
        }
        catch (SignOnException failure)
        {
            await FailAsync(ticket.HttpContext, failure, ticket.ReturnUri);
        }
    }

    private static async Task FailAsync(HttpContext context, SignOnException failure, string? back)
    {
        await context.RequestServices.GetRequiredService<ProviderAccounts>()
            .NoteFailedSignInAsync(failure, Accounts.From(context));

        // Else the provider would name the same user at every further try.
        NoteSignOut(context);
        var query = QueryString.Create("return", back ?? "/").Add("failure", failure.Failure.Key());
        context.Response.Redirect($"/sign-in{query}");
    }
}
