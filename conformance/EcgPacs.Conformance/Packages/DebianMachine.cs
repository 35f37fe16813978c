namespace EcgPacs.Conformance.Packages;

/// <summary>A bare Debian 12 that boots its own systemd in a container, with no network but its own loopback.</summary>
internal sealed class DebianMachine : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private Daemon? container;
    private string init = "";

    /// <summary>Where this machine has a path of the container's.</summary>
    public string this[string path] => folder[$"root{path}"];

    /// <summary>The arguments by which nsenter runs a program of this machine on the container's loopback.</summary>
    public string[] Network => ["--target", init, "--net"];

    /// <param name="packages">All that it has beyond the essential packages and systemd.</param>
    public async Task BootAsync(IEnumerable<string> packages)
    {
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "Only root can start a container.");
        var nspawn = Prerequisite.Tool("systemd-nspawn");
        var include = string.Join(',', packages.Append("systemd-sysv"));
        await Command.OutputOfAsync(
            Prerequisite.Tool("mmdebstrap"), "--variant=essential", $"--include={include}", "bookworm", this[""]);

        // Without a systemd of its own, this machine has nothing that could make a unit for the container.
        string[] unit = Directory.Exists("/run/systemd/system") ? [] : ["--keep-unit"];
        container = new(
            nspawn,
            [
                "--boot", $"--directory={this[""]}", $"--machine={Path.GetFileName(folder.Path)}", "--private-network",
                "--register=no", "--link-journal=no", "--console=read-only", .. unit,
            ]);
        container.Restart();
        await container.WaitAsync("systemd", IsRunningAsync);
    }

    /// <summary>Runs a shell command as the container's root. It must succeed.</summary>
    public async Task<string> RunAsync(string command) =>
        (await Command.OutputOfAsync(Prerequisite.Tool("nsenter"), Inside(command))).Trim();

    public async Task WaitAsync(string what, Func<Task<bool>> isDone)
    {
        try
        {
            await container!.WaitAsync(what, isDone);
        }
        catch (TimeoutException error)
        {
            throw new TimeoutException(await RunAsync("journalctl --lines 40"), error);
        }
    }

    public void Dispose()
    {
        // The container would outlive a killed systemd-nspawn.
        if (container is { Process.HasExited: false })
        {
            container.StopAsync().GetAwaiter().GetResult();
        }

        container?.Dispose();
        folder.Dispose();
    }

    private string[] Inside(string command) =>
        ["--target", init, "--all", "env", "-i", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "sh", "-c", command];

    private async Task<bool> IsRunningAsync()
    {
        var child = await Command.RunAsync(
            Prerequisite.Tool("pgrep"), "--parent", Daemon.Text(container!.Process.Id), "--exact", "systemd");
        init = child.Output.Trim();
        var state = await Command.RunAsync(Prerequisite.Tool("nsenter"), Inside("systemctl is-system-running"));
        return state.Output.Trim() is "running" or "degraded";
    }
}
