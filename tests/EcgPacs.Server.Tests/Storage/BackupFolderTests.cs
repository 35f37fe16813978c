using EcgPacs.Storage.Files;
using EcgPacs.Workflow.Upkeep;

namespace EcgPacs.Server.Tests;

public sealed class BackupFolderTests : Site
{
    [Fact]
    public async Task A_backup_has_the_files_of_each_study_and_of_no_other()
    {
        using var backup = new TemporaryFolder();
        await StoreAsync(Samples.Ecg());
        await AnalyseAsync();
        var files = FilesIn(Settings.DataDirectory);
        var installation = $"format 1\nid {Get<DataFolder>().InstallationId}\n";
        File.WriteAllText(Get<DataFolder>()["installation"], installation);
        var removed = Directory.CreateDirectory(Get<DataFolder>()["studies/2020-01/removed"]);
        File.WriteAllText(Path.Combine(removed.FullName, "object.dcm"), "left");

        Assert.Equal(new(Studies: 1, Damage: null), await Backup.WriteAsync(Settings, backup.Path, Cancellation));

        Assert.Equal(files, FilesIn(backup.Path));
        Assert.Equal(installation, File.ReadAllText(backup["installation"]));
        await Assert.ThrowsAsync<InvalidDataException>(() => Backup.WriteAsync(Settings, backup.Path, Cancellation));
        await Assert.ThrowsAsync<InvalidDataException>(() =>
            Backup.WriteAsync(Settings, Get<DataFolder>()["studies/backup"], Cancellation));
        Assert.Equal(files, FilesIn(backup.Path));
    }

    [Theory]
    [InlineData("*.dcm")]
    [InlineData(ReportFiles.Analysis)]
    public async Task A_lost_or_empty_file_is_named(string pattern)
    {
        await StoreAsync(Samples.Ecg());
        await AnalyseAsync();
        var folder = Get<DataFolder>()[(await StudyAsync()).Folder];
        var file = Directory.EnumerateFiles(folder, pattern, SearchOption.AllDirectories).First();
        Assert.Equal(CheckResult.Ok, (await CheckAsync()).Result);

        File.WriteAllText(file, "");
        Assert.Contains(Path.GetFileName(file), (await CheckAsync()).Finding);

        Directory.Delete(Get<DataFolder>()[DataFolder.Studies], recursive: true);
        Assert.Equal(CheckResult.Failed, (await CheckAsync()).Result);

        async Task<Check> CheckAsync() =>
            (await Doctor.CheckFilesAsync(Get<EcgPacs.Storage.Databases.Database>(), Get<DataFolder>())).Single();
    }

    private static List<string> FilesIn(string root) =>
    [
        .. Directory.GetFiles(Path.Combine(root, DataFolder.Studies), "*", SearchOption.AllDirectories)
            .Select(file => $"{Path.GetRelativePath(root, file)} {Convert.ToBase64String(File.ReadAllBytes(file))}")
            .Order(StringComparer.Ordinal),
    ];
}
