using System.Text.Json;
using System.Text.Json.Nodes;

namespace EcgPacs.Conformance;

/// <summary>npm's oidc-provider. It demands PKCE, and each of its refresh tokens works once.</summary>
internal sealed class ForeignProvider : IDisposable
{
    public const string ClientSecret = "a-sample-client-secret";

    private readonly TemporaryFolder folder = new();
    private readonly int port = Daemon.FreePort();
    private readonly JsonObject state;

    /// <param name="consoles">The origins to which it may send a browser back.</param>
    public ForeignProvider(params string[] consoles)
    {
        var packages = Path.Combine(Repository.Root, "artifacts", "oidc-provider");
        Assert.SkipUnless(Directory.Exists(packages), "oidc-provider is not installed: conformance/run does that.");
        var script = Path.Combine(AppContext.BaseDirectory, "Console", "oidc_provider.mjs");
        Daemon = new(Prerequisite.Tool("node"), script, packages, Daemon.Text(port), folder["state.json"]);
        state = new() { ["clientSecret"] = ClientSecret, ["givesRefreshTokens"] = true, ["users"] = new JsonObject() };
        Set("redirectUris", consoles.Select(origin => $"{origin}/signin-oidc"));
    }

    public Daemon Daemon { get; }

    public string Issuer => $"http://localhost:{Daemon.Text(port)}";

    /// <summary>Every code and token that it has given out.</summary>
    public IEnumerable<string> Secrets => Daemon.Output.Split('\n')
        .Where(line => line.StartsWith("secret ", StringComparison.Ordinal)).Select(line => line.Split(' ')[1]);

    public Task StartAsync()
    {
        Daemon.Restart();
        return Daemon.WaitForPortAsync(port);
    }

    public void SetUser(string subject, string userName, params string[] groups)
    {
        state["users"]![subject] = new JsonObject
        {
            ["preferred_username"] = userName,
            ["family_name"] = "Sample",
            ["given_name"] = "Zoë",
            ["staff_number"] = 4711,
            ["groups"] = JsonSerializer.SerializeToNode(groups),
        };
        Save();
    }

    public void RemoveUser(string subject)
    {
        state["users"]!.AsObject().Remove(subject);
        Save();
    }

    /// <summary>Sets one of the things that oidc_provider.mjs reads.</summary>
    public void Set(string name, object? value)
    {
        state[name] = JsonSerializer.SerializeToNode(value);
        Save();
    }

    public void Dispose()
    {
        Daemon.Dispose();
        folder.Dispose();
    }

    private void Save()
    {
        File.WriteAllText(folder["next.json"], state.ToJsonString());
        File.Move(folder["next.json"], folder["state.json"], overwrite: true);
    }
}
