using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Conformance;

/// <summary>The service on a disk whose fsync fails. failing_disk.c stands between the two.</summary>
public sealed class FailingDiskTests : IDisposable
{
    private const string AnyIncomingFile = "*/incoming/*[!/]";

    private readonly ServiceProcess service = new();

    public void Dispose() => service.Dispose();

    [Fact]
    public async Task Nothing_is_acknowledged_unless_its_content_its_name_and_its_row_are_on_disk()
    {
        await StartAsync();
        var ecg = SmallStudies.Write(service.Folder, "P1");
        var order = service.Write("order.hl7", ForeignEhr.Order("P1", "P1"));

        // In the order in which an object meets them. Twice, since a first attempt may leave a folder behind.
        foreach (var part in new[] { AnyIncomingFile, "*/data/", "*/studies/", "*-??/", "*-??/?*/", "*.db-wal" })
        {
            Fail(part);
            Assert.Equal((part, "0xa700"), (part, await StatusOfStoringAsync()));
            Assert.Equal((part, "0xa700"), (part, await StatusOfStoringAsync()));
        }

        Assert.Equal("AR", (await ForeignEhr.SendAsync(service.Hl7Port, order))[0]["MSA", 1]);
        Assert.False(await service.ReadAsync(records => records.Studies.AnyAsync()));
        Assert.Contains("could not be written to disk: Input/output error", service.Daemon.Output);

        Fail(AnyIncomingFile);
        Assert.Equal(503, await service.StatusOfAsync("/healthz"));
        Fail("nothing");
        Assert.Equal((200, "0x0000"), (await service.StatusOfAsync("/healthz"), await StatusOfStoringAsync()));

        async Task<string> StatusOfStoringAsync()
        {
            var run = await service.StoreAsync("-d", ecg);
            return (run.Error + run.Output).Split("DIMSE Status")[^1].TrimStart(' ', ':')[..6];
        }
    }

    [Fact]
    public async Task A_report_is_not_delivered_to_a_folder_and_a_backup_is_not_made_until_they_are_on_disk()
    {
        await StartAsync();
        Fail("*/reports/");
        await service.StoreAsync(SmallStudies.Write(service.Folder, "P1"));

        await service.WaitAsync("two attempts", records => records.Deliveries.AnyAsync(item => item.Attempts >= 2));
        var delivery = await service.ReadAsync(records => records.Deliveries.SingleAsync());
        Assert.Equal(DeliveryState.Pending, delivery.State);

        Fail("*/backup/studies/*.dcm");
        var backup = await RunAsync("backup", "--out", service.Folder["backup"]);
        Assert.Equal((1, true), (backup.ExitCode, backup.Error.Contains("Input/output error")));
        Assert.Empty(Directory.GetFileSystemEntries(service.Folder["backup"]));
        await service.WaitAsync(
            "the report", records => records.Deliveries.AnyAsync(item => item.State == DeliveryState.Delivered));

        Fail("*/data/*");
        Assert.Matches("FAILED +disk .*Input/output error", (await RunAsync("doctor")).Output);
    }

    private async Task StartAsync()
    {
        var source = Path.Combine(AppContext.BaseDirectory, "Service", "failing_disk.c");
        var library = service.Folder["disk.so"];
        await Command.OutputOfAsync(Prerequisite.Tool("gcc"), "-shared", "-fPIC", "-o", library, source);
        service.Daemon.Environment["LD_PRELOAD"] = library;
        service.Daemon.Environment["FAILING_DISK"] = service.Folder["failing"];
        await service.StartAsync();
    }

    private void Fail(string pattern) => service.Write("failing", pattern);

    private Task<Command> RunAsync(params string[] arguments) => Command.RunAsync(
        "env",
        [
            .. service.Daemon.Environment.Select(variable => $"{variable.Key}={variable.Value}"),
            Command.EcgPacs, .. arguments, "--config", service.SettingsFile,
        ]);
}
