using System.Text.Json;

namespace EcgPacs.Conformance;

/// <summary>A message as python-hl7 split it.</summary>
internal sealed record ForeignMessage(string[][] Segments)
{
    public string this[string segment, int field] => All(segment).First().ElementAtOrDefault(field) ?? "";

    public static ForeignMessage FromJson(string json) => new(JsonSerializer.Deserialize<string[][]>(json)!);

    public IEnumerable<string[]> All(string name) => Segments.Where(segment => segment[0] == name);
}

/// <summary>An EHR made of python-hl7, on a free port.</summary>
internal sealed class ForeignEhr : IDisposable
{
    private static readonly string Script = Path.Combine(AppContext.BaseDirectory, "Hl7", "mllp_peer.py");

    private readonly TemporaryFolder inbox = new();
    private readonly Daemon process;

    private ForeignEhr(string python, string[] options) =>
        process = new(python, [Script, "listen", Daemon.Text(Port), inbox.Path, .. options]);

    public int Port { get; } = Daemon.FreePort();

    public Dictionary<string, object> Settings => new() { ["Name"] = "ehr", ["Host"] = "127.0.0.1", ["Port"] = Port };

    public IReadOnlyList<ForeignMessage> Received =>
        [.. Directory.GetFiles(inbox.Path, "*.json").Order().Select(file =>
            ForeignMessage.FromJson(File.ReadAllText(file)))];

    public static async Task<ForeignEhr> StartAsync(params string[] options)
    {
        var ehr = new ForeignEhr(await Prerequisite.PythonAsync("hl7"), options);
        await ehr.RestartAsync();
        return ehr;
    }

    public static string Order(string patientId, string accession) => string.Join(
        '\r',
        $@"MSH|^~\&|HIS|WARD|ECGPACS|CARD|20260301090000||ORM^O01|M{accession}|P|2.5.1",
        $"PID|1||{patientId}||Sample^Alex||19700102|M",
        "ORC|NW|PLACER1^HIS|FILLER1^RIS",
        $"OBR|1|PLACER1^HIS|FILLER1^RIS|18752-6^Exercise stress test study^LN||||||||||||||{accession}");

    public static async Task<Command> RunSenderAsync(int port, params IEnumerable<string> filesAndOptions) =>
        await Command.RunAsync(
            await Prerequisite.PythonAsync("hl7"), [Script, "send", Daemon.Text(port), .. filesAndOptions]);

    /// <summary>Sends files on one connection, and gives the answers.</summary>
    public static async Task<List<ForeignMessage>> SendAsync(int port, params IEnumerable<string> filesAndOptions)
    {
        var run = await RunSenderAsync(port, filesAndOptions);
        Assert.True(run.ExitCode == 0, run.Error);
        return [.. run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(ForeignMessage.FromJson)];
    }

    public async Task RestartAsync()
    {
        process.Restart();
        await process.WaitForPortAsync(Port);
    }

    public void Kill() => process.Kill();

    public void Dispose()
    {
        process.Dispose();
        inbox.Dispose();
    }
}
