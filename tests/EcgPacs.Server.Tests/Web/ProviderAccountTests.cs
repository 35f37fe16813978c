using System.Net;
using System.Text.Json.Nodes;
using EcgPacs.Server.Web.Users;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Server.Tests.Web;

/// <summary>What needs no provider. The conformance tests have a real one.</summary>
public sealed class ProviderAccountTests(ConsoleSite site) : ConsoleTest(site)
{
    private const string Issuer = "https://login.example";

    [Theory]
    [InlineData("groups", """ "groups": ["a", "heart", "it"] """, "Physician,Administrator")]
    [InlineData("groups", """ "groups": "heart" """, "Physician")]
    [InlineData("groups", """ "groups": ["Heart", "heart-2", null, {}] """, "")]
    [InlineData("groups", """ "roles": ["heart"] """, "")]
    [InlineData("realm.roles", """ "realm": { "roles": ["it"] } """, "Administrator")]
    [InlineData("urn:a.example:groups", """ "urn:a.example:groups": ["it"] """, "Administrator")]
    public void Groups_give_roles(string claim, string json, string roles) =>
        Assert.Equal(roles, string.Join(',', Read($""" "name": "Kim Sample", {json} """, claim).Profile.Roles));

    [Theory]
    [InlineData(""" "name": "Kim Sample", "family_name": "Sample", "given_name": "Kim" """, "Sample^Kim")]
    [InlineData(""" "name": "Kim Sample", "family_name": "Sample" """, "Kim Sample")]
    public void The_name_is_in_parts_where_the_provider_has_them(string json, string name) =>
        Assert.Equal(name, Read($""" "groups": "heart", {json} """).Profile.FullName);

    [Theory]
    [InlineData(""" "name": " " """)]
    [InlineData(""" "name": "WARD\\kim" """)]
    [InlineData(""" "name": ["Kim", "Sam"] """)]
    public void Only_a_physician_is_refused_for_a_name_that_cannot_sign(string json)
    {
        var refusal = Assert.Throws<SignOnException>(() => Read($""" "groups": "heart", {json} """));

        Assert.Equal(SignOnFailure.NoName, refusal.Failure);
        Assert.Equal("s1", Read($""" "groups": "it", {json} """).Profile.FullName);
    }

    [Fact]
    public async Task Only_the_issuer_and_the_subject_find_an_account()
    {
        var first = await AdmitAsync(Issuer, "s1", "Administrator");
        var renamed = await AdmitAsync(Issuer, "s1", "physician");
        var foreign = await AdmitAsync("https://other.example", "s1", "Administrator");

        Assert.Equal(("Administrator-2", "Administrator-3"), (first.UserName, foreign.UserName));
        Assert.Equal((first.Id, first.UserName), (renamed.Id, renamed.UserName));
    }

    [Fact]
    public async Task An_administrator_gives_it_no_password_and_no_role()
    {
        var account = await AdmitAsync(Issuer, "s2", "kim");

        var link = await Site.Administrator.SubmitAsync("/users?handler=link", "user=kim");
        var change = await Site.Administrator.SubmitAsync(
            "/users?handler=change", $"id={account.Id}&fullName=Kim&roles=physician");
        var signIn = await Site.Anonymous().SubmitAsync("/sign-in", "userName=kim&password=");

        Assert.All([link, change, signIn], answer => Assert.Equal(HttpStatusCode.Conflict, answer.Status));
        Assert.All([link, change], answer => Assert.Contains("uses single sign-on", answer.Text));
    }

    [Fact]
    public async Task It_has_no_access_once_the_provider_is_out_of_the_settings()
    {
        var account = await AdmitAsync(Issuer, "s3", "lee");

        Assert.False(await Site.Get<ProviderAccounts>().ConfirmAsync(account.Id));
    }

    [Fact]
    public async Task Signing_out_of_a_session_that_has_ended_still_makes_the_provider_ask()
    {
        var visitor = Site.Anonymous();

        await visitor.SubmitAsync("/account?handler=signOut", "");

        Assert.Contains(visitor.Cookies.GetAllCookies(), cookie => cookie.Name == "ecgpacs.signed-out");
    }

    private static ProviderUser Read(string json, string groupsClaim = "groups") => ProviderUser.From(
        Issuer,
        JsonNode.Parse($$"""{ "sub": "s1", {{json}} }""")!.AsObject(),
        new SignOnSettings
        {
            GroupsClaim = groupsClaim,
            Groups = { ["physician"] = ["heart"], ["Administrator"] = ["it"] },
        });

    private Task<Account> AdmitAsync(string issuer, string subject, string userName) => Site.Get<ProviderAccounts>()
        .AdmitAsync(new(issuer, subject, userName, new("Kim Sample", null) { Roles = [Roles.Viewer] }), "refresh");
}
