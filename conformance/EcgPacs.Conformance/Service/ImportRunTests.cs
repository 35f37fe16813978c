using EcgPacs.Dicom;
using EcgPacs.Server.Tests;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Conformance;

public sealed class ImportRunTests
{
    private const int FileCount = 20;
    private const int Kills = 3;

    [Fact]
    public async Task Each_file_ends_as_one_study_in_the_archive_though_the_service_is_killed_while_it_imports()
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort, forwards: true);
        var share = Directory.CreateDirectory(service.Folder["exports"]).FullName;
        service.Settings["ImportFolders"] = new[] { new { Name = "lab", Path = "exports", SettleSeconds = 0 } };
        service.Settings["Archives"] =
            new[] { new Dictionary<string, object>(orthanc.Settings) { ["SendImportedWaveforms"] = true } };
        service.Settings["Delivery"] = new { SendRestingEcgs = true };
        await service.StartAsync();
        new DicomFile(ImportSite.DevicePdf("A0", "P0")).Save(service.Folder["pdf.dcm"]);
        await orthanc.StoreAsync(service.Folder["pdf.dcm"]);
        await service.StoreAsync(service.Folder["pdf.dcm"]);

        foreach (var number in Enumerable.Range(0, FileCount).Select(Daemon.Text))
        {
            File.WriteAllText($"{share}/{number}.tmp", ImportSite.Export($"P{number}", $"A{number}"));
            File.Move($"{share}/{number}.tmp", $"{share}/{number}.xml");
        }

        for (var kill = 1; kill <= Kills; kill++)
        {
            var progress = kill * FileCount / (Kills + 2);
            await service.WaitAsync("progress", async records => await records.Imports.CountAsync() >= progress);
            await service.StartAsync();
        }

        await service.WaitAsync("every delivery", async records => await records.Deliveries
            .CountAsync(delivery => delivery.State == DeliveryState.Delivered) >= 3 * FileCount);

        Assert.Empty(Directory.GetFiles(share));
        Assert.Equal(FileCount, Directory.GetFiles(share, "*.xml", SearchOption.AllDirectories).Length);
        var waveforms = await orthanc.InstancesAsync(SopClasses.GeneralEcg);
        Assert.Equal((FileCount, FileCount), (waveforms.Count, (await orthanc.GetAsync("/studies")).GetArrayLength()));

        // Orthanc has forwarded each waveform back, which is no news.
        Assert.Equal(FileCount, await service.ReadAsync(records => records.Versions.CountAsync()));
        Assert.Matches("ok +files[^$]*ok +import folder lab", (await service.RunAsync("doctor")).Output);
        var check = await Command.RunAsync(Prerequisite.Tool("dciodvfy"), await orthanc.DownloadAsync(waveforms[0].Id));
        Assert.DoesNotContain("Error", check.Error);
    }
}
