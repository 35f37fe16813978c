using EcgPacs.Dicom;
using EcgPacs.Server.Hosting;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Reporting;
using EcgPacs.Workflow.Review;
using EcgPacs.Workflow.Settings;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace EcgPacs.Conformance;

public sealed class RetractionPathTests
{
    [Fact]
    public async Task A_test_in_two_studies_is_reported_as_one_and_then_withdrawn_from_foreign_peers()
    {
        using var service = new ServiceProcess();
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort);
        using var ehr = await ForeignEhr.StartAsync();
        service.Settings["Archives"] = new[] { orthanc.Settings };
        var withDocuments = new Dictionary<string, object>(ehr.Settings) { ["Results"] = new { Pdf = "Document" } };
        service.Settings["Ehrs"] = new[] { withDocuments };
        await service.StartAsync();
        await using var parts = Service
            .AddParts(new ServiceCollection(), SettingsReader.Read(service.SettingsFile, "NO_VARIABLES_"))
            .BuildServiceProvider();
        var start = new DateTime(2026, 3, 1, 9, 30, 0);

        await ForeignEhr.SendAsync(service.Hl7Port, service.Write("order.hl7", ForeignEhr.Order("P1", "P1")));
        await service.StoreAsync(SmallStudies.Write(service.Folder, "P1", start));
        await DeliveredAsync(4);
        await service.StoreAsync(SmallStudies.Write(service.Folder, "P1", start.AddMinutes(4)));
        await service.WaitAsync("the hold", records => records.Studies.AnyAsync(one => one.State == StudyState.Held));
        await parts.GetRequiredService<SecondTestActions>().SettleAsync(await SeenAsync(2), SecondTestRole.Continues);
        await DeliveredAsync(8);
        await parts.GetRequiredService<ReportActions>().WithdrawAsync(await SeenAsync(1), "Sample reason");
        await DeliveredAsync(11);

        var results = ehr.Received.Where(message => !message.All("TXA").Any());
        Assert.Equal(
            [("P", "20260301093300"), ("P", "20260301093700"), ("W", "20260301093700")],
            results.Select(result => (result.All("OBX").Select(obx => obx[11]).Distinct().Single(), result["OBR", 8])));
        Assert.All(results, result => Assert.Equal("FILLER1^RIS", result["OBR", 3]));
        var documents = ehr.Received.Where(message => message.All("TXA").Any()).ToList();
        Assert.Equal(
            ("MDM^T11^MDM_T01", documents[1]["TXA", 12], "CA"),
            (documents[2]["MSH", 9], documents[2]["TXA", 12], documents[2]["TXA", 19]));

        var note = Assert.Single(await orthanc.InstancesAsync(SopClasses.KeyObjectSelection));
        var reports = await orthanc.InstancesAsync(SopClasses.ComprehensiveSr);
        Assert.Equal([note.Study, note.Study], reports.Select(report => report.Study));
        foreach (var (id, _) in reports.Append(note))
        {
            var check = await Command.RunAsync(Prerequisite.Tool("dciodvfy"), await orthanc.DownloadAsync(id));
            Assert.DoesNotMatch("(?m)^Error|not present in standard", check.Error);
        }

        var dump = await Command.OutputOfAsync(
            Prerequisite.Tool("dsrdump"), "+Pc", "+Pu", await orthanc.DownloadAsync(note.Id));
        Assert.Contains("(113037,DCM,", dump);
        var versions = await service.ReadAsync(records => records.Versions.Where(one => one.IsIssued).ToListAsync());
        Assert.All(
            versions.SelectMany(version => new[] { version.Ids.SrInstanceUid, version.Ids.PdfInstanceUid }),
            uid => Assert.Contains(uid, dump));

        Task DeliveredAsync(int count) => service.WaitAsync(
            "the deliveries",
            async records => await records.Deliveries.CountAsync(one => one.State == DeliveryState.Delivered) == count);

        Task<SeenStudy> SeenAsync(long id) => service.ReadAsync(records => records.Studies
            .Where(study => study.Id == id).Select(study => new SeenStudy(id, study.Revision, "nurse")).SingleAsync());
    }
}
