using System.Security.Claims;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace EcgPacs.Server.Web.Users;

/// <summary>Who may do what. A route that says nothing needs a signed-in user of any role.</summary>
internal static class Access
{
    public const string Physician = nameof(Roles.Physician);
    public const string Administrator = nameof(Roles.Administrator);
    public const string Staff = $"{Physician},{Administrator}";

    /// <summary>Those who may enter the course of a test: its pressures, symptoms and stages.</summary>
    public const string Testers = $"{Physician},{nameof(Roles.Technician)}";

    public const int MinPasswordLength = 12;

    private const string CookieOrToken = "cookie-or-token";
    private static readonly TimeSpan IdleLimit = TimeSpan.FromHours(1);

    public static IReadOnlyList<Roles> AllRoles { get; } =
        [Roles.Viewer, Roles.Technician, Roles.Physician, Roles.Administrator];

    public static IEnumerable<Roles> Each(this Roles roles) => AllRoles.Where(role => roles.HasFlag(role));

    /// <summary>Who acts, for the audit trail.</summary>
    public static string Actor(this ClaimsPrincipal user) => user.Identity!.Name!;

    public static string AccountId(this ClaimsPrincipal user) => user.FindFirstValue(ClaimTypes.NameIdentifier)!;

    public static bool Is(this ClaimsPrincipal user, string anyOfRoles) => anyOfRoles.Split(',').Any(user.IsInRole);

    public static IServiceCollection AddAccess(this IServiceCollection services, ServiceSettings settings)
    {
        // All nodes share the data folder, so each accepts the cookies and forms of the others.
        services.AddDataProtection().SetApplicationName("EcgPacs")
            .AddKeyManagementOptions(keys => keys.XmlRepository = new KeyFolder(settings.DataDirectory));
        services.AddScoped(provider => provider.GetRequiredService<Database>().Open())
            .AddScoped<Accounts>().AddSingleton<AccessLinks>().AddSingleton<ApiTokens>()
            .AddIdentityCore<Account>(identity =>
            {
                identity.Lockout.MaxFailedAccessAttempts = 5;
                identity.Lockout.DefaultLockoutTimeSpan = TimeSpan.FromMinutes(15);

                // Length, and no rules of composition, as NIST SP 800-63B advises.
                identity.Password = new()
                {
                    RequiredLength = MinPasswordLength,
                    RequiredUniqueChars = 5,
                    RequireDigit = false,
                    RequireLowercase = false,
                    RequireUppercase = false,
                    RequireNonAlphanumeric = false,
                };
            })
            .AddEntityFrameworkStores<Records>().AddClaimsPrincipalFactory<RoleClaims>().AddSignInManager();
        services.AddAuthentication(CookieOrToken)
            .AddPolicyScheme(CookieOrToken, null, scheme => scheme.ForwardDefaultSelector = SchemeFor)
            .AddScheme<AuthenticationSchemeOptions, TokenAuthentication>(TokenAuthentication.Name, null)
            .AddCookie(IdentityConstants.ApplicationScheme, Configure);
        services.AddAuthorizationBuilder().SetFallbackPolicy(
            new AuthorizationPolicyBuilder().RequireRole(AllRoles.Select(role => role.ToString())).Build());
        return services
            .AddAntiforgery(forgery => Name(forgery.Cookie, "ecgpacs.form"))
            .Configure<CookieTempDataProviderOptions>(notices => Name(notices.Cookie, "ecgpacs.notice"));
    }

    /// <summary>The API takes a session's cookie for reading only, so no other site can make a browser act.</summary>
    private static string SchemeFor(HttpContext context) =>
        context.Request is var request && request.IsForApi()
        && (request.Headers.Authorization.Count > 0 || !HttpMethods.IsGet(request.Method))
            ? TokenAuthentication.Name
            : IdentityConstants.ApplicationScheme;

    private static void Name(CookieBuilder cookie, string name)
    {
        cookie.Name = name;
        cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
    }

    private static void Configure(CookieAuthenticationOptions session)
    {
        Name(session.Cookie, "ecgpacs.session");
        session.ExpireTimeSpan = IdleLimit;
        session.Events.OnValidatePrincipal = async check =>
        {
            // On each request, so that a new password or a lost role counts at once.
            var parts = check.HttpContext.RequestServices;
            var signIn = parts.GetRequiredService<SignInManager<Account>>();
            if (!await parts.GetRequiredService<ConfirmAccount>()(check.Principal!.AccountId()))
            {
                // Without the cookie, the way to a local account does not wait for a provider that is down.
                check.RejectPrincipal();
                await check.HttpContext.SignOutAsync(IdentityConstants.ApplicationScheme);
            }
            else if (await signIn.ValidateSecurityStampAsync(check.Principal) is null)
            {
                check.RejectPrincipal();
            }
        };
        session.Events.OnCheckSlidingExpiration = check =>
        {
            // A page that refreshes itself is no sign that someone is still there.
            check.ShouldRenew = check.ElapsedTime > TimeSpan.FromMinutes(1)
                && !check.Request.Headers.ContainsKey("X-Refresh");
            return Task.CompletedTask;
        };
        session.Events.OnRedirectToLogin = refusal =>
        {
            var request = refusal.Request;
            if (request.IsForApi())
            {
                return refusal.HttpContext.ChallengeAsync(TokenAuthentication.Name);
            }

            // Our session had ended before the user signed out, but the provider's may not have.
            if (request.Query["handler"] == "signOut")
            {
                SignOn.NoteSignOut(refusal.HttpContext);
            }

            refusal.Response.Redirect($"/sign-in{QueryString.Create("return", request.Path + request.QueryString)}");
            return Task.CompletedTask;
        };
        session.Events.OnRedirectToAccessDenied = refusal => refusal.HttpContext.ForbidAsync(TokenAuthentication.Name);
    }

    private sealed class RoleClaims(UserManager<Account> users, IOptions<IdentityOptions> options)
        : UserClaimsPrincipalFactory<Account>(users, options)
    {
        protected override async Task<ClaimsIdentity> GenerateClaimsAsync(Account user)
        {
            var identity = await base.GenerateClaimsAsync(user);
            identity.AddClaims(user.Roles.Each().Select(role => new Claim(ClaimTypes.Role, role.ToString())));
            return identity;
        }
    }
}
