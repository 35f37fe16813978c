using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Migrations;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

public sealed class SchemaTests : Site
{
    [Fact]
    public async Task The_migrations_match_the_model()
    {
        await using var records = Get<Database>().Open();

        Assert.False(records.Database.HasPendingModelChanges(), "Run src/EcgPacs.Storage/add-migration.");
    }

    [Fact]
    public async Task Refuses_the_folder_of_another_database()
    {
        Get<DataFolder>().InstallationId = Guid.NewGuid();

        Assert.Contains("is not the folder of this database", await RefusalAsync());
    }

    [Fact]
    public async Task Refuses_a_new_database_beside_stored_studies_and_leaves_the_folder_to_its_own()
    {
        await StoreAsync(Ecg());
        var id = Get<DataFolder>().InstallationId;
        await ReadAsync(records => records.Installation.ExecuteDeleteAsync());

        Assert.Contains("holds studies, but the database is new", await RefusalAsync());
        Assert.Equal(id, Get<DataFolder>().InstallationId);
    }

    [Fact]
    public async Task Refuses_a_database_of_a_later_version()
    {
        await ReadAsync(records => records.Database.ExecuteSqlRawAsync(
            records.GetService<IHistoryRepository>().GetInsertScript(new("29990101000000_Later", "99.0.0"))));

        Assert.Contains("newer version", await RefusalAsync());
    }

    [Theory]
    [InlineData("format 3\nanything else\n", "newer version")]
    [InlineData("", "damaged")]
    public async Task Refuses_a_folder_of_a_later_or_unknown_format(string installation, string cause)
    {
        File.WriteAllText(Get<DataFolder>()["installation"], installation);

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(Get<DataFolder>().Open).Message);
        Assert.Contains(cause, await RefusalAsync());
    }

    [Fact]
    public async Task A_snapshot_neither_sees_nor_blocks_a_step()
    {
        var counts = await Get<Database>().ReadSnapshotAsync(async records =>
        {
            var before = await records.Studies.CountAsync();
            await StoreAsync(Ecg());
            return (before, await records.Studies.CountAsync());
        });

        Assert.Equal((0, 0), counts);
        Assert.Single(await AllAsync<StoredStudy>());
    }

    private async Task<string> RefusalAsync() =>
        (await Assert.ThrowsAsync<InvalidDataException>(() => Get<Schema>().PrepareAsync(Cancellation))).Message;
}
