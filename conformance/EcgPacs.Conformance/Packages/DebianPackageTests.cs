using System.Diagnostics;
using EcgPacs.Dicom;

namespace EcgPacs.Conformance.Packages;

/// <summary>The life of the Debian package under a real systemd, on a machine that has no .NET.</summary>
public sealed class DebianPackageTests : IDisposable
{
    private const string Settings = "/etc/ecgpacs/ecgpacs.json";
    private const string SiteSettings = """
        {
          "DataDirectory": "/var/lib/ecgpacs",
          "Dicom": { "StudyQuietSeconds": 0.5 },
          "Archives": [{ "Name": "pacs", "AeTitle": "PACS", "Host": "127.0.0.1", "Port": 4242 }],
          "Ehrs": [{ "Name": "ehr", "Host": "127.0.0.1", "Port": 2576 }],
          "Delivery": { "MaxRetrySeconds": 1 }
        }
        """;

    private static readonly string Recipe = Path.Combine(Repository.Root, "build", "debian");
    private static readonly string Hl7Peer = Path.Combine(AppContext.BaseDirectory, "Hl7", "mllp_peer.py");

    private readonly TemporaryFolder folder = new();
    private readonly DebianMachine machine = new();

    [Fact]
    public async Task It_is_installed_reports_a_test_and_keeps_its_data_through_upgrade_and_removal()
    {
        var python = await Prerequisite.PythonAsync("hl7");
        await machine.BootAsync(Dependencies());
        await MakePackagesAsync();

        await machine.RunAsync("dpkg --install /srv/ecgpacs_*-1_*.deb");
        Assert.Equal("active enabled", await StateAsync());
        Assert.Equal("ecgpacs", await machine.RunAsync($"stat -c %U /proc/{await ShowAsync("MainPID")}"));
        Assert.Equal(
            "root:ecgpacs 750\necgpacs:ecgpacs 700",
            await machine.RunAsync("stat -c '%U:%G %a' /etc/ecgpacs /var/lib/ecgpacs"));
        await machine.WaitAsync(
            "the administrator's link", async () => (await machine.RunAsync("journalctl")).Contains("/welcome?code="));
        Assert.Equal("/opt/ecgpacs/libcoreclr.so", await machine.RunAsync("find /opt /usr -name libcoreclr.so"));
        ShippedLicenses.Check(machine["/opt/ecgpacs"]);
        Assert.Contains("SIL OPEN FONT LICENSE", await machine.RunAsync("cat /usr/share/doc/ecgpacs/copyright"));

        // The EHR is down until after the upgrade, so that its result has to outlast that in the queue.
        File.WriteAllText(machine[Settings], SiteSettings);
        await machine.RunAsync("systemctl restart ecgpacs");
        using var archive = StartPeer("pacs", Prerequisite.Tool("storescp"), "4242", "--output-directory");
        await SendTestAsync(python, "P1");
        await machine.WaitAsync("the archive's reports", () => HasAsync("pacs", "*", 2));
        var stored = await StoredFilesAsync();
        Assert.Contains("report.pdf", stored);

        var oldProcess = await ShowAsync("MainPID");
        await machine.RunAsync("dpkg --install /srv/ecgpacs_*-2_*.deb");
        Assert.Equal("active enabled", await StateAsync());
        Assert.NotEqual(oldProcess, await ShowAsync("MainPID"));
        Assert.Equal(SiteSettings, File.ReadAllText(machine[Settings]));
        using var ehr = StartPeer("ehr", python, Hl7Peer, "listen", "2576");
        await machine.WaitAsync("the EHR's result", () => HasAsync("ehr", "*.json", 1));

        await machine.RunAsync("dpkg --remove ecgpacs");
        Assert.Equal("inactive", await ShowAsync("ActiveState"));
        Assert.False(Path.Exists(machine["/opt/ecgpacs"]));
        Assert.Equal(SiteSettings, File.ReadAllText(machine[Settings]));
        Assert.Equal(stored, await StoredFilesAsync());

        await machine.RunAsync("dpkg --install /srv/ecgpacs_*-2_*.deb");
        await machine.RunAsync("systemctl kill --signal KILL ecgpacs");
        await machine.WaitAsync("a restart", async () => await ShowAsync("NRestarts,SubState") == "1 running");
        await SendTestAsync(python, "P2");
        await machine.WaitAsync("the second result", () => HasAsync("ehr", "*.json", 2));
        await machine.WaitAsync("the second reports", () => HasAsync("pacs", "*", 4));
        await machine.RunAsync($"runuser -u ecgpacs -- ecgpacs doctor --config {Settings}");

        await machine.RunAsync("systemctl disable --now ecgpacs && dpkg --install /srv/ecgpacs_*-2_*.deb");
        Assert.Equal("inactive disabled", await StateAsync());
        stored = await StoredFilesAsync();
        await machine.RunAsync("dpkg --purge ecgpacs");
        Assert.False(Path.Exists(machine["/etc/ecgpacs"]));
        Assert.True(Path.Exists(machine["/var/lib/ecgpacs/ecgpacs.db"]));
        Assert.Equal(stored, await StoredFilesAsync());
        CheckWhatThePeersGot();
    }

    public void Dispose()
    {
        machine.Dispose();
        folder.Dispose();
    }

    /// <summary>The first of each choice that the package names. The machine gets no more than these.</summary>
    private static IEnumerable<string> Dependencies() => File.ReadLines(Path.Combine(Recipe, "control"))
        .Single(line => line.StartsWith("Depends:", StringComparison.Ordinal))["Depends:".Length..]
        .Split(',').Select(choices => choices.Split('|')[0].Trim());

    /// <summary>Makes two revisions of one publish.</summary>
    private async Task MakePackagesAsync()
    {
        var first = await MakePackageAsync();
        await Command.OutputOfAsync("dpkg-deb", "--extract", first, folder["first"]);
        await MakePackageAsync("--revision", "2", "--app", folder["first/opt/ecgpacs"]);
    }

    private async Task<string> MakePackageAsync(params string[] options)
    {
        var start = new ProcessStartInfo(Path.Combine(Recipe, "make-package"), ["--out", machine["/srv"], .. options]);
        return (await InstalledPackages.BuildAsync(start)).Trim();
    }

    /// <summary>Starts a peer whose last argument is the folder for what it gets.</summary>
    private Daemon StartPeer(string inbox, params string[] command)
    {
        Directory.CreateDirectory(folder[inbox]);
        var peer = new Daemon(Prerequisite.Tool("nsenter"), [.. machine.Network, .. command, folder[inbox]]);
        peer.Restart();
        return peer;
    }

    private async Task SendTestAsync(string python, string patientId)
    {
        var nsenter = Prerequisite.Tool("nsenter");
        var order = folder["order.hl7"];
        File.WriteAllText(order, ForeignEhr.Order(patientId, patientId).Replace("1^", $"{patientId}^"));
        await Command.OutputOfAsync(nsenter, [.. machine.Network, python, Hl7Peer, "send", "2575", order]);
        string[] store = [Prerequisite.Tool("storescu"), "-R", "-aec", "ECGPACS", "127.0.0.1", "11112"];
        await Command.OutputOfAsync(nsenter, [.. machine.Network, .. store, SmallStudies.Write(folder, patientId)]);
    }

    private void CheckWhatThePeersGot()
    {
        var results = Directory.GetFiles(folder["ehr"]).Order()
            .Select(file => ForeignMessage.FromJson(File.ReadAllText(file))).ToList();
        Assert.Equal(["PLACERP1^HIS", "PLACERP2^HIS"], results.Select(result => result["OBR", 2]));

        // The peak heart rate shows that the worker and the plugins ran.
        Assert.All(results, result => Assert.Contains(result.All("OBX"), obx => obx[3].Split('^')[0] == "428630002"));
        var objects = Directory.GetFiles(folder["pacs"]).Select(file => DicomFile.Read(file).Dataset);
        Assert.Equal(
            ["P1 DOC", "P1 SR", "P2 DOC", "P2 SR"],
            objects.Select(one => $"{one.GetString(Tags.PatientID)} {one.GetString(Tags.Modality)}").Order());
    }

    private Task<bool> HasAsync(string inbox, string pattern, int count) =>
        Task.FromResult(Directory.GetFiles(folder[inbox], pattern).Length >= count);

    private Task<string> StoredFilesAsync() =>
        machine.RunAsync("find /var/lib/ecgpacs/studies -type f -exec sha256sum {} + | sort");

    private Task<string> StateAsync() => ShowAsync("ActiveState,UnitFileState");

    private async Task<string> ShowAsync(string properties) =>
        (await machine.RunAsync($"systemctl show ecgpacs --value --property {properties}")).Replace('\n', ' ');
}
