using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Server.Tests.Web;

/// <summary>The site trusts 127.0.0.1, from which the tests call, and 192.0.2.0/24.</summary>
public sealed class ProxyTests(ConsoleSite site) : ConsoleTest(site)
{
    [Theory]
    [InlineData("198.51.100.7", "198.51.100.7")]
    [InlineData("203.0.113.9, 198.51.100.7:4711, 192.0.2.1", "198.51.100.7")]
    [InlineData("2001:db8::7", "2001:db8::7")]
    [InlineData("no address", "127.0.0.1")]
    public async Task The_audit_trail_has_the_last_address_that_is_no_trusted_proxy(string forwarded, string client)
    {
        var name = $"proxied{Guid.NewGuid():N}";
        var visitor = await Site.NewUserAsync(name, Roles.Viewer);
        visitor.ForwardedFor = forwarded;

        await visitor.SubmitAsync("/sign-in", $"userName={name}&password={ConsoleSite.Password}");

        var lines = await Site.Get<Database>().ReadAsync(records => records.AuditTrail
            .Where(line => line.Actor == name && line.Action == AuditAction.SignedIn)
            .OrderBy(line => line.Id).Select(line => line.Detail).ToListAsync());
        Assert.Equal(["From 127.0.0.1", $"From {client}"], lines);
    }
}
