using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Conformance;

/// <summary>Studies that reach the service through Orthanc.</summary>
public sealed class ArchiveTests
{
    [Theory]
    [InlineData("Get")]
    [InlineData("Move")]
    public async Task Fetches_new_studies_and_what_the_archive_got_late_or_while_the_service_was_down(string method)
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort);
        var archive = orthanc.Settings;
        archive["Watch"] = new { Method = method, IntervalSeconds = 1 };
        service.Settings["Archives"] = new[] { archive };
        var first = SmallStudies.Write(service.Folder, "TODAY");
        await orthanc.StoreAsync(first, SmallStudies.Write(service.Folder, "TOO-OLD", DateTime.Now.AddDays(-60)));
        await service.StartAsync();
        await WaitForReportsAsync(service, orthanc, 1);

        service.Daemon.Kill();
        await orthanc.StoreAsync(
            SmallStudies.WriteLateObject(first), SmallStudies.Write(service.Folder, "LATE", DateTime.Now.AddDays(-20)));
        await service.StartAsync();
        await WaitForReportsAsync(service, orthanc, 3);

        // Each study is looked at once more, since our reports have added to its count of objects.
        await service.WaitAsync("a look at the reports", async records =>
            await records.WatchedStudies.Where(study => study.DueAt == null)
                .SumAsync(study => study.ObjectCount) == 3 + 6);
        var studies = await service.ReadAsync(records => records.WholeStudies.ToListAsync());
        Assert.Equal(
            [("TODAY", 2, 2), ("LATE", 1, 1)],
            studies.Select(study => (study.PatientId, study.Objects.Count, study.Versions.Count)));
        Assert.DoesNotMatch(": (own|duplicate)", service.Daemon.Output);
    }

    [Fact]
    public async Task A_move_that_went_to_another_host_is_a_failure_that_names_the_cause()
    {
        using var service = new ServiceProcess();
        using var other = new Dicom.DcmtkServer("storescp", "--ignore");
        using var orthanc = await OrthancArchive.StartAsync(other.Port);
        var archive = orthanc.Settings;
        archive["Watch"] = new { Method = "Move", IntervalSeconds = 1 };
        service.Settings["Archives"] = new[] { archive };
        await orthanc.StoreAsync(SmallStudies.Write(service.Folder, "TODAY"));

        await service.StartAsync();

        await service.WaitAsync("the failure", records =>
            records.WatchedStudies.AnyAsync(study => study.Failure!.Contains("nothing came")));
    }

    [Fact]
    public async Task Reports_that_a_forwarding_archive_sends_back_start_nothing()
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort, forwards: true);
        service.Settings["Archives"] = new[] { orthanc.Settings };
        await service.StartAsync();

        await orthanc.StoreAsync(SmallStudies.Write(service.Folder, "P1"));
        await WaitForReportsAsync(service, orthanc, 1);
        var sentBack = await service.StoreAsync(
            await orthanc.DownloadAsync((await orthanc.InstancesAsync(SopClasses.ComprehensiveSr))[0].Id));

        var study = await service.ReadAsync(records => records.WholeStudies.SingleAsync());
        Assert.Equal(
            (0, StudyState.Reported, 1, 1),
            (sentBack.ExitCode, study.State, study.Objects.Count, study.Versions.Count));
    }

    [Fact]
    public async Task Fetches_past_a_limit_on_answers_at_each_level_and_tells_of_the_day_that_is_still_cut()
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort, findLimit: 2);
        var archive = orthanc.Settings;
        archive["Watch"] = new { IntervalSeconds = 3600 };
        service.Settings["Archives"] = new[] { archive };
        service.Dicom["StudyQuietSeconds"] = 3600;
        int[] daysAgo = [1, 2, 9, 20, 20, 20];
        var files = daysAgo.Select((days, index) =>
            SmallStudies.Write(service.Folder, Daemon.Text(index), DateTime.Today.AddDays(-days))).ToList();
        await orthanc.StoreAsync(
            [.. files, .. Copies(files[0], Tags.SOPInstanceUID), .. Copies(files[1], Tags.SeriesInstanceUID)]);

        await service.StartAsync();
        await service.WaitAsync("the studies", async records =>
            await records.WatchedStudies.CountAsync(study => study.DueAt == null) == 3 + 2);

        Assert.Equal(3 + 2 + 4, await service.ReadAsync(records => records.Objects.CountAsync()));
        var watch = await service.ReadAsync(records => records.Peers.SingleAsync(peer => peer.IsWatch));
        var day = DateTime.Today.AddDays(-20);
        Assert.Contains(FormattableString.Invariant($"cut short for {day:yyyy-MM-dd},"), watch.Failure);

        static IEnumerable<string> Copies(string path, DicomTag renewed) => Enumerable.Range(1, 2).Select(number =>
        {
            var file = DicomFile.Read(path);
            file.Dataset.Add(Tags.SOPInstanceUID, DicomUid.Generate());
            file.Dataset.Add(renewed, DicomUid.Generate());
            file.Save(path + Daemon.Text(number));
            return path + Daemon.Text(number);
        });
    }

    [Fact]
    public async Task Orthanc_commits_to_both_reports()
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort);
        var archive = orthanc.Settings;
        archive["RequestCommitment"] = true;
        service.Settings["Archives"] = new[] { archive };
        await service.StartAsync();

        await service.StoreAsync(SmallStudies.Write(service.Folder, "P1"));

        await service.WaitAsync("the commitments", async records =>
            await records.Deliveries.CountAsync(delivery => delivery.Remark!.Contains("has committed")) == 2);
        Assert.False(await service.ReadAsync(records => records.AwaitedCommitments.AnyAsync()));
    }

    private static Task WaitForReportsAsync(ServiceProcess service, OrthancArchive orthanc, int count) =>
        service.Daemon.WaitAsync(
            "the reports", async () => (await orthanc.InstancesAsync(SopClasses.EncapsulatedPdf)).Count == count);
}
