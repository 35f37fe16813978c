using System.Net.Http.Json;
using System.Text.Json;

namespace EcgPacs.Conformance;

/// <summary>A real Orthanc with its own ports and folder, set up as docs/integration.md says.</summary>
internal sealed class OrthancArchive : IDisposable
{
    private const string DicomWebPlugin = "/usr/share/orthanc/plugins/libOrthancDicomWeb.so";
    private const string Password = "sample";

    private readonly TemporaryFolder folder = new();
    private readonly int httpPort = Daemon.FreePort();
    private readonly HttpClient http;

    private OrthancArchive(int servicePort, bool forwards, int findLimit, bool hasDicomWeb)
    {
        Daemon = new(Prerequisite.Tool("Orthanc"), folder["orthanc.json"]) { Environment = { ["TCP_NODELAY"] = "1" } };
        http = new(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{Daemon.Text(httpPort)}"),
            DefaultRequestHeaders = { Authorization = new("Basic", Convert.ToBase64String("ecgpacs:sample"u8)) },
        };
        File.WriteAllText(folder["forward.lua"], !forwards ? "" : """
            function OnStoredInstance(instanceId, tags, metadata)
              if tags['Modality'] == 'ECG' then
                SendToModality(instanceId, 'ecgpacs')
              end
            end
            """);
        File.WriteAllText(folder["orthanc.json"], JsonSerializer.Serialize(new
        {
            StorageDirectory = folder.Path,
            IndexDirectory = folder.Path,
            HttpPort = httpPort,
            DicomPort = Port,
            DicomAet = "ORTHANC",
            RemoteAccessAllowed = false,
            Plugins = hasDicomWeb ? [DicomWebPlugin] : Array.Empty<string>(),
            AuthenticationEnabled = hasDicomWeb,
            RegisteredUsers = new { ecgpacs = Password },
            SaveJobs = false,
            LimitFindResults = findLimit,
            LimitFindInstances = findLimit,
            DicomModalities = new { ecgpacs = new object[] { "ECGPACS", "127.0.0.1", servicePort } },
            LuaScripts = new[] { folder["forward.lua"] },
        }));
    }

    public Daemon Daemon { get; }

    public int Port { get; } = Daemon.FreePort();

    public Dictionary<string, object> Settings =>
        new() { ["Name"] = "pacs", ["AeTitle"] = "ORTHANC", ["Host"] = "127.0.0.1", ["Port"] = Port };

    public Dictionary<string, object> DicomWebSettings => new()
    {
        ["Name"] = "cloud",
        ["DicomWebUrl"] = $"{http.BaseAddress}dicom-web",
        ["Authorization"] = new { UserName = "ecgpacs", Password },
    };

    public string[] Address => ["-aec", "ORTHANC", "127.0.0.1", Daemon.Text(Port)];

    /// <param name="findLimit">The most answers to a query; 0 for any number.</param>
    public static async Task<OrthancArchive> StartAsync(
        int servicePort, bool forwards = false, int findLimit = 0, bool hasDicomWeb = false)
    {
        Assert.SkipWhen(hasDicomWeb && !File.Exists(DicomWebPlugin), "orthanc-dicomweb is not installed.");
        var orthanc = new OrthancArchive(servicePort, forwards, findLimit, hasDicomWeb);
        await orthanc.RestartAsync();
        return orthanc;
    }

    public async Task RestartAsync()
    {
        Daemon.Restart();
        await Daemon.WaitAsync(
            "Orthanc", async () => (await http.GetStringAsync(new Uri("/system", UriKind.Relative))).Length > 0);
    }

    public Task StoreAsync(params IEnumerable<string> files) =>
        Command.OutputOfAsync(Prerequisite.Tool("storescu"), ["-R", .. Address, .. files]);

    /// <summary>Each instance of a SOP class, with Orthanc's own ids of it and of its study.</summary>
    public async Task<List<(string Id, string Study)>> InstancesAsync(string sopClass)
    {
        var studies = (await GetAsync("/series?expand")).EnumerateArray()
            .ToDictionary(
                series => series.GetProperty("ID").GetString()!,
                series => series.GetProperty("ParentStudy").GetString()!);
        var instances = new List<(string, string)>();
        foreach (var instance in (await GetAsync("/instances?expand")).EnumerateArray())
        {
            var id = instance.GetProperty("ID").GetString()!;
            if (await http.GetStringAsync(
                new Uri($"/instances/{id}/metadata/SopClassUid", UriKind.Relative)) == sopClass
                && studies.TryGetValue(instance.GetProperty("ParentSeries").GetString()!, out var study))
            {
                instances.Add((id, study));
            }
        }

        return instances;
    }

    public async Task<string> DownloadAsync(string instanceId)
    {
        var path = folder[$"{instanceId}.dcm"];
        await File.WriteAllBytesAsync(
            path, await http.GetByteArrayAsync(new Uri($"/instances/{instanceId}/file", UriKind.Relative)));
        return path;
    }

    public Task<JsonElement> GetAsync(string path) => http.GetFromJsonAsync<JsonElement>(path);

    public async Task<JsonElement> PostAsync(string path, object body)
    {
        using var content = new StringContent(JsonSerializer.Serialize(body));
        using var response = await http.PostAsync(new Uri(path, UriKind.Relative), content);
        return await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
    }

    public void Dispose()
    {
        Daemon.Dispose();
        http.Dispose();
        folder.Dispose();
    }
}
