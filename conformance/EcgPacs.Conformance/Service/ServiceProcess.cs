using System.Text.Json;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Settings;

namespace EcgPacs.Conformance;

/// <summary>`ecgpacs serve` with its own ports, settings file and data folder.</summary>
internal sealed class ServiceProcess : IDisposable
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public ServiceProcess()
    {
        Daemon = new(Command.EcgPacs, "serve", "--config", SettingsFile);
        Dicom = new() { ["Listen"] = $"127.0.0.1:{Daemon.Text(DicomPort)}", ["StudyQuietSeconds"] = 0.5 };
        Hl7 = new() { ["Listen"] = $"127.0.0.1:{Daemon.Text(Hl7Port)}" };
        Settings = new()
        {
            ["DataDirectory"] = Folder["data"],
            ["Dicom"] = Dicom,
            ["Hl7"] = Hl7,
            ["Web"] = new { Listen = $"127.0.0.1:{Daemon.Text(WebPort)}" },
            ["Analysis"] = new { Workers = 1 },
            ["Delivery"] = new { MaxRetrySeconds = 2 },
        };
    }

    public TemporaryFolder Folder { get; } = new();

    public Daemon Daemon { get; }

    public int DicomPort { get; } = Daemon.FreePort();

    public int Hl7Port { get; } = Daemon.FreePort();

    public int WebPort { get; } = Daemon.FreePort();

    public Dictionary<string, object> Settings { get; }

    public Dictionary<string, object> Dicom { get; }

    public Dictionary<string, object> Hl7 { get; }

    public string SettingsFile => Folder["settings.json"];

    /// <summary>The arguments by which a DCMTK tool calls it.</summary>
    public string[] Address => ["-aec", "ECGPACS", "127.0.0.1", Daemon.Text(DicomPort)];

    public void SaveSettings() => File.WriteAllText(SettingsFile, JsonSerializer.Serialize(Settings));

    /// <summary>Starts it, after killing it if it runs, and waits until it is healthy.</summary>
    public async Task StartAsync()
    {
        SaveSettings();
        Daemon.Restart();
        await Daemon.WaitAsync("/healthz", async () => await StatusOfAsync("/healthz") == 200);
    }

    public async Task<int> StatusOfAsync(string path)
    {
        using var response = await Http.GetAsync(new Uri($"http://127.0.0.1:{Daemon.Text(WebPort)}{path}"));
        return (int)response.StatusCode;
    }

    public Task<Command> StoreAsync(params IEnumerable<string> filesAndOptions) =>
        Command.RunAsync(Prerequisite.Tool("storescu"), ["-R", .. Address, .. filesAndOptions]);

    /// <summary>Runs another command with the service's settings.</summary>
    public Task<Command> RunAsync(params string[] arguments) =>
        Command.RunAsync(Command.EcgPacs, [.. arguments, "--config", SettingsFile]);

    /// <summary>Writes a text file, and gives its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(Folder[name], text);
        return Folder[name];
    }

    public async Task<T> ReadAsync<T>(Func<Records, Task<T>> query)
    {
        var settings = SettingsReader.Read(SettingsFile, "NO_VARIABLES_");
        using var folder = new DataFolder(settings.DataDirectory, settings.Storage);
        using var database = new Database(settings.Storage, folder, TimeProvider.System);
        return await database.ReadAsync(query);
    }

    public Task WaitAsync(string what, Func<Records, Task<bool>> isDone) =>
        Daemon.WaitAsync(what, () => ReadAsync(isDone));

    public void Dispose()
    {
        Daemon.Dispose();
        Folder.Dispose();
    }
}
