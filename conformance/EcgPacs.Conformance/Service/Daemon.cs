using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace EcgPacs.Conformance;

/// <summary>A program that runs beside a test, and can be killed and started again.</summary>
internal sealed class Daemon(string program, params IEnumerable<string> arguments) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    // Below the ports that the system gives to outgoing connections, so none takes that of a killed program.
    private static int lastPort = Random.Shared.Next(15_000, 30_000);

    private readonly ConcurrentQueue<string> lines = [];
    private Process? process;

    public Dictionary<string, string> Environment { get; } = [];

    /// <summary>False leaves its standard output to fill up.</summary>
    public bool IsOutputRead { get; set; } = true;

    /// <summary>All that it has printed, in all its lives.</summary>
    public string Output => string.Join('\n', lines);

    public Process Process => process!;

    public static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);

    public static int FreePort()
    {
        while (true)
        {
            using var probe = new TcpListener(IPAddress.Loopback, Interlocked.Increment(ref lastPort));
            try
            {
                probe.Start();
                return ((IPEndPoint)probe.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // Taken.
            }
        }
    }

    public void Restart()
    {
        Kill();
        var start =
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Keys.Where(name => name.StartsWith("ECGPACS_", StringComparison.Ordinal)).ToList()
            .ForEach(name => start.Environment.Remove(name));
        Environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
        if (IsOutputRead)
        {
            process.BeginOutputReadLine();
        }
    }

    /// <summary>Ends it with SIGKILL.</summary>
    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit(Patience);
        process?.Dispose();
        process = null;
    }

    /// <summary>Asks it to end with a signal, and gives its exit code.</summary>
    public async Task<int> StopAsync(string signal = "TERM")
    {
        await Command.OutputOfAsync("/bin/sh", "-c", $"kill -s {signal} {Text(Process.Id)}");
        await Process.WaitForExitAsync().WaitAsync(Patience);
        return Process.ExitCode;
    }

    /// <summary>Waits for a condition, and fails with the program's last words if it ends or takes too long.</summary>
    public async Task WaitAsync(string what, Func<Task<bool>> isDone)
    {
        for (var time = Stopwatch.StartNew(); !await TryAsync(isDone); await Task.Delay(100))
        {
            if (Process.HasExited || time.Elapsed > Patience)
            {
                throw new TimeoutException(
                    $"Waited in vain for {what}. {program} said:\n{string.Join('\n', lines.TakeLast(40))}");
            }
        }
    }

    public Task WaitForPortAsync(int port) => WaitAsync("its port", async () =>
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        return true;
    });

    public void Dispose() => Kill();

    private static async Task<bool> TryAsync(Func<Task<bool>> isDone)
    {
        try
        {
            return await isDone();
        }
        catch (Exception error) when (error is SocketException or HttpRequestException)
        {
            return false;
        }
    }
}
