using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Conformance;

public sealed class BackupTests
{
    /// <summary>Follows docs/integration.md: the database first, then the files.</summary>
    [Fact]
    public async Task A_backup_of_the_running_service_is_restored_with_what_was_still_to_be_sent()
    {
        using var service = new ServiceProcess();
        using var ehr = await ForeignEhr.StartAsync();
        ehr.Kill();
        service.Settings["Ehrs"] = new[] { ehr.Settings };
        await service.StartAsync();
        await service.StoreAsync(SmallStudies.Write(service.Folder, "P1"));
        await service.WaitAsync("the queued result", records => records.Deliveries.AnyAsync());
        var queued = await service.ReadAsync(records => records.Deliveries.SingleAsync());

        var (data, backup) = (service.Folder["data"], Directory.CreateDirectory(service.Folder["backup"]).FullName);
        await Command.OutputOfAsync(Prerequisite.Tool("sqlite3"), $"{data}/ecgpacs.db", $".backup {backup}/ecgpacs.db");
        await Command.OutputOfAsync("cp", "-a", $"{data}/installation", $"{data}/studies", backup);
        service.Daemon.Kill();
        Directory.Delete(data, recursive: true);
        service.Settings["DataDirectory"] = backup;
        await ehr.RestartAsync();
        await service.StartAsync();

        await service.Daemon.WaitAsync("the result", () => Task.FromResult(ehr.Received.Count > 0));
        Assert.Equal(queued.Identifier, ehr.Received[0]["MSH", 10]);
    }
}
