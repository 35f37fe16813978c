using EcgPacs.Dicom;
using EcgPacs.Server.Hosting;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Network;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Conformance;

public sealed class DicomWebPathTests
{
    [Fact]
    public async Task A_study_is_fetched_reported_and_withdrawn_by_DICOMweb_alone()
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort, hasDicomWeb: true);
        var archive = orthanc.DicomWebSettings;
        archive["Watch"] = new { IntervalSeconds = 1 };
        service.Settings["Archives"] = new[] { archive };
        await orthanc.StoreAsync(SmallStudies.Write(service.Folder, "P1", DateTime.Today));
        await service.StartAsync();
        await DeliveredAsync(2);

        await using var parts = Service
            .AddParts(new ServiceCollection(), SettingsReader.Read(service.SettingsFile, "NO_VARIABLES_"))
            .BuildServiceProvider();
        var study = await service.ReadAsync(records => records.WholeStudies.SingleAsync());
        await parts.GetRequiredService<ReportActions>()
            .WithdrawAsync(new SeenStudy(study.Id, study.Revision, "nurse"), "Sample reason");
        await DeliveredAsync(3);

        var ecg = Assert.Single(await orthanc.InstancesAsync(SopClasses.GeneralEcg));
        string[] sent = [SopClasses.ComprehensiveSr, SopClasses.EncapsulatedPdf, SopClasses.KeyObjectSelection];
        foreach (var sopClass in sent)
        {
            Assert.Equal(ecg.Study, Assert.Single(await orthanc.InstancesAsync(sopClass)).Study);
        }

        var destination = parts.GetRequiredService<Destinations>().All.Single();
        Assert.Contains("QIDO-RS", await destination.CheckAsync(TestContext.Current.CancellationToken));
        archive["Authorization"] = new { UserName = "ecgpacs", Password = "another-sample" };
        service.SaveSettings();
        var doctor = await service.RunAsync("doctor");
        Assert.Equal(1, doctor.ExitCode);
        Assert.Contains("401", doctor.Output);
        Assert.DoesNotContain("another-sample", doctor.Output + doctor.Error);

        Task DeliveredAsync(int count) => service.WaitAsync(
            "the deliveries",
            async records => await records.Deliveries.CountAsync(one => one.State == DeliveryState.Delivered) == count);
    }

    [Theory]
    [InlineData(0, 105)]
    [InlineData(2, 6)]
    public async Task Every_study_is_fetched_past_a_page_and_past_the_archives_limit(int findLimit, int count)
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort, findLimit: findLimit, hasDicomWeb: true);
        var archive = orthanc.DicomWebSettings;
        archive["Watch"] = new { IntervalSeconds = 3600 };
        service.Settings["Archives"] = new[] { archive };
        service.Dicom["StudyQuietSeconds"] = 3600;
        const int LateObjects = 4;
        var files = Enumerable.Range(0, count)
            .Select(index => Write(service, index, DateTime.Today.AddDays(-index * findLimit), index))
            .Concat(Enumerable.Range(count, LateObjects).Select(index => Write(service, 0, DateTime.Today, index)));
        await orthanc.StoreAsync([.. files]);

        await service.StartAsync();
        await service.WaitAsync("the studies", async records =>
            await records.WatchedStudies.CountAsync(study => study.DueAt == null) == count);

        Assert.Equal(count + LateObjects, await service.ReadAsync(records => records.Objects.CountAsync()));
        Assert.Null((await service.ReadAsync(records => records.Peers.SingleAsync(peer => peer.IsWatch))).Failure);
    }

    /// <summary>Orthanc refuses an instance that is posted to another study's address.</summary>
    [Fact]
    public async Task Orthancs_conflict_is_read_as_a_failure_of_the_instance()
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort, hasDicomWeb: true);
        service.Settings["Archives"] = new[] { orthanc.DicomWebSettings };
        service.SaveSettings();
        var archive = new DicomWebDestination(SettingsReader.Read(service.SettingsFile, "NO_VARIABLES_").Archives[0]);
        var file = File.ReadAllBytes(Write(service, 1, DateTime.Today, 1));
        using var session = await archive.Peer.ConnectAsync(TestContext.Current.CancellationToken);

        var answer = await session.AskAsync(
            new WebCall("studies/1.2.999", DicomWebDestination.JsonType) { Content = () => Stow.Request(file) },
            TestContext.Current.CancellationToken);

        var receipt = Stow.ReceiptOf(answer, new("cloud", DeliveryKind.Pdf, "1.2.3.1.1.1", DateTime.UtcNow));
        Assert.Equal(Outcome.Refused, receipt.Outcome);
        Assert.Equal("HTTP 409. The instance failed with status 0110.", receipt.Remark);
        Assert.Empty(await orthanc.InstancesAsync(SopClasses.GeneralEcg));
    }

    private static string Write(ServiceProcess service, int study, DateTime day, int number)
    {
        var ecg = Server.Tests.Samples.Ecg(number, study: $"1.2.3.{Daemon.Text(study)}");
        ecg.Add(Tags.StudyDate, day);
        ecg.Add(Tags.Modality, "ECG");
        var path = service.Folder[$"{Daemon.Text(number)}.dcm"];
        new DicomFile(ecg).Save(path);
        return path;
    }
}
