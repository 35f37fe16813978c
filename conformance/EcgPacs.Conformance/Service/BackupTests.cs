using EcgPacs.Hl7;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Conformance;

/// <summary>Follows "Backup and restore" in docs/integration.md.</summary>
public sealed class BackupTests : IDisposable
{
    private readonly ServiceProcess service = new();

    public void Dispose() => service.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_backup_under_traffic_is_restored_whole_with_what_was_still_to_be_sent(bool isPostgreSql)
    {
        using var ehr = await ForeignEhr.StartAsync();
        ehr.Kill();
        service.Settings["Ehrs"] = new[] { ehr.Settings };
        service.Settings["Storage"] =
            new { PostgreSql = isPostgreSql ? await PostgreSqlServer.NewDatabaseAsync() : null };
        await service.StartAsync();
        await service.StoreAsync(SmallStudies.Write(service.Folder, "P1"));
        await service.WaitAsync("the queued result", records => records.Deliveries.AnyAsync());
        var queued = await service.ReadAsync(records => records.Deliveries.SingleAsync());

        var backup = service.RunAsync("backup", "--out", service.Folder["backup"]);
        await Task.WhenAll(StoreUntilAsync(backup), OrderUntilAsync(backup));
        Assert.Equal((0, ""), ((await backup).ExitCode, (await backup).Error));

        service.Daemon.Kill();
        Directory.Delete(service.Folder["data"], recursive: true);
        await Command.OutputOfAsync("cp", "-a", service.Folder["backup"], service.Folder["data"]);
        if (isPostgreSql)
        {
            var restored = await PostgreSqlServer.RestoreBackupAsync(service.Folder["data/ecgpacs.dump"]);
            service.Settings["Storage"] = new { PostgreSql = restored };
        }

        await ehr.RestartAsync();
        service.SaveSettings();
        Assert.Equal(0, (await service.RunAsync("doctor")).ExitCode);
        Assert.NotEmpty(Directory.GetFiles(service.Folder["data/keys"]));
        await service.StartAsync();

        await service.WaitAsync("a report of each study", records =>
            records.Studies.AllAsync(study => study.State == StudyState.Reported));
        await service.Daemon.WaitAsync("the result", () =>
            Task.FromResult(ehr.Received.Any(message => message["MSH", 10] == queued.Identifier)));
    }

    private async Task StoreUntilAsync(Task end)
    {
        for (var number = 0; !end.IsCompleted; number++)
        {
            var ecg = SmallStudies.Write(service.Folder, $"T{Daemon.Text(number)}");
            Assert.Equal(0, (await service.StoreAsync(ecg)).ExitCode);
            await Task.Delay(200, TestContext.Current.CancellationToken);
        }
    }

    /// <summary>Writes to the database without a pause.</summary>
    private async Task OrderUntilAsync(Task end)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var sender = new System.Net.Sockets.TcpClient("127.0.0.1", service.Hl7Port);
        var connection = new MllpConnection(sender.GetStream());
        for (var number = 0; !end.IsCompleted; number++)
        {
            var order = ForeignEhr.Order("OTHER", $"O{Daemon.Text(number)}");
            await connection.WriteAsync(System.Text.Encoding.ASCII.GetBytes(order), cancellation);
            Assert.NotNull(await connection.ReadAsync(cancellation));
        }
    }
}
