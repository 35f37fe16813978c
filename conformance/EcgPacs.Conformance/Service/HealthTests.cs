namespace EcgPacs.Conformance;

/// <summary>/healthz and doctor are green only while the service can do its work.</summary>
public sealed class HealthTests : IDisposable
{
    private readonly ServiceProcess service = new();

    public void Dispose() => service.Dispose();

    [Fact]
    public async Task A_read_only_database_is_unhealthy_until_it_can_be_written_again()
    {
        var database = await PostgreSqlServer.NewDatabaseAsync();
        service.Settings["Storage"] = new { PostgreSql = database };
        service.SaveSettings();
        await PostgreSqlServer.SetReadOnlyAsync(database, true);
        Assert.Matches("FAILED +database .*read-only", (await service.RunAsync("doctor")).Output);

        await PostgreSqlServer.SetReadOnlyAsync(database, false);
        await service.StartAsync();
        await PostgreSqlServer.SetReadOnlyAsync(database, true);
        await service.Daemon.WaitAsync("the cause", async () =>
            await service.StatusOfAsync("/healthz") == 503 && service.Daemon.Output.Contains("read-only"));
        Assert.Matches("FAILED +database .*read-only", (await service.RunAsync("doctor")).Output);
        Assert.Equal(503, await service.StatusOfAsync("/healthz"));

        await PostgreSqlServer.SetReadOnlyAsync(database, false);
        await service.Daemon.WaitAsync("health", async () => await service.StatusOfAsync("/healthz") == 200);
        Assert.Equal(0, (await service.StoreAsync(SmallStudies.Write(service.Folder, "P1"))).ExitCode);
    }

    [Fact]
    public async Task A_file_in_keys_that_breaks_the_sign_in_is_named_and_deleting_it_is_enough()
    {
        await service.StartAsync();
        var key = Assert.Single(Directory.GetFiles(service.Folder["data/keys"]));
        File.Copy(key, service.Folder["data/keys/copy.xml"]);
        Assert.Equal(503, await service.StatusOfAsync("/healthz"));

        File.Delete(service.Folder["data/keys/copy.xml"]);
        File.WriteAllText(key, "");
        service.Daemon.Restart();
        await service.Daemon.WaitAsync("ill health", async () => await service.StatusOfAsync("/healthz") == 503);
        var doctor = await service.RunAsync("doctor");
        Assert.Equal(1, doctor.ExitCode);
        Assert.Contains($"keys: {key} is damaged", doctor.Error);

        File.Delete(key);
        Assert.Equal((200, 200), (await service.StatusOfAsync("/healthz"), await service.StatusOfAsync("/sign-in")));
    }

    [Fact]
    public async Task An_output_that_nobody_reads_stalls_neither_the_ports_nor_the_stop()
    {
        // With every step of a connection logged, a few requests fill the pipe and the logger's queue.
        service.Settings["Logging"] = new { LogLevel = new { Default = "Trace", Microsoft = "Trace" } };
        service.Daemon.IsOutputRead = false;
        await service.StartAsync();
        for (var request = 0; request < 1000; request++)
        {
            Assert.Equal(404, await service.StatusOfAsync("/assets/none"));
        }

        var answers = await ForeignEhr.SendAsync(service.Hl7Port, service.Write("a.hl7", ForeignEhr.Order("P1", "P1")));

        Assert.Equal("AA", answers[0]["MSA", 1]);
        Assert.Equal(0, (await service.StoreAsync(SmallStudies.Write(service.Folder, "P1"))).ExitCode);
        Assert.Equal(0, await service.Daemon.StopAsync());
    }
}
