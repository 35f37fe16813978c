using System.Net;
using System.Net.Sockets;
using EcgPacs.Dicom;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Intake;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>Storage Commitment in both roles, against a peer on a loopback port.</summary>
public sealed class CommitmentTests : Site
{
    private const string Host = "127.0.0.1";

    private readonly TcpListener port = new(IPAddress.Loopback, 0);

    private ArchiveDestination Archive => Get<Destinations>().All.OfType<ArchiveDestination>().Single();

    public override ValueTask DisposeAsync()
    {
        port.Dispose();
        return base.DisposeAsync();
    }

    [Fact]
    public async Task Commits_only_to_what_is_on_disk_under_the_class_that_is_named()
    {
        await StoreAsync(Ecg());
        await StoreAsync(Ecg(2));
        var study = await StudyAsync();
        File.Delete(Get<DataFolder>()[study.Folder, study.Objects.MaxBy(item => item.Id)!.FileName]);

        var answer = await AskAsync(Stored(1), Stored(2), Stored(3), Stored(1) with { ClassUid = "1.2.9" });

        var result = CommitmentResult.Read(answer.FollowUp!.Information)!;
        Assert.Equal(2, answer.FollowUp.TypeId);
        Assert.Equal([Stored(1)], result.Committed);
        Assert.Equal([0x0110, 0x0112, 0x0119], result.Failed.Select(failure => (int)failure.Reason));
        Assert.Equal(0x0115, (await AskAsync()).Status.Code);
    }

    [Fact]
    public async Task Reports_to_a_listed_device_on_a_new_association_until_it_accepts()
    {
        var reports = new List<NormalizedRequest>();
        var number = Listen(report =>
        {
            reports.Add(report);
            return new(reports.Count == 1 ? DicomStatus.ProcessingFailure("Busy") : DicomStatus.Success);
        });
        Settings.Dicom.Devices = [new() { Name = "cart", AeTitle = "CART", Host = Host, Port = number }];
        await StoreAsync(Ecg());

        Assert.Null((await AskAsync(Stored(1))).FollowUp);
        while (await Get<CommitmentProvider>().ReportNextAsync("CART", Cancellation))
        {
            Clock.Advance(TimeSpan.FromMinutes(1));
        }

        Assert.Equal([1, 1], reports.Select(report => report.TypeId));
        Assert.Equal([Stored(1)], CommitmentResult.Read(reports[1].Dataset)!.Committed);
    }

    [Fact]
    public async Task A_report_that_the_archive_lost_is_parked_and_committed_after_a_retry()
    {
        var hasLostPdf = true;
        await DeliverAsync(action =>
        {
            var (uid, objects) = CommitmentRequest.Read(action.Dataset)!;
            var result = hasLostPdf && objects[0].ClassUid == SopClasses.EncapsulatedPdf
                ? new CommitmentResult(uid, [], [(objects[0], CommitmentFailure.NoSuchObjectInstance)])
                : new CommitmentResult(uid, objects, []);
            return new(DicomStatus.Success) { FollowUp = result.ToEvent() };
        });
        var parked = Assert.Single(await ToArchiveAsync(), delivery => delivery.State == DeliveryState.Parked);
        Assert.Equal(DeliveryKind.Pdf, parked.Kind);
        Assert.Contains("does not have the object", parked.Remark);

        hasLostPdf = false;
        await Get<DeliveryActions>().RetryAsync(parked.Id, "nurse");
        await SendAndAskAsync();

        Assert.All(await ToArchiveAsync(), delivery => Assert.Contains("has committed", delivery.Remark));
        Assert.Empty(await AllAsync<AwaitedCommitment>());
    }

    [Theory]
    [InlineData(0x0000, "no result came in time")]
    [InlineData(0x0213, "status 0213")]
    public async Task A_report_with_no_result_is_parked_after_the_time_limit(int status, string cause)
    {
        // The result of another transaction does not count.
        var other = new CommitmentResult("1.2.9", [Stored(1)], []).ToEvent();
        await DeliverAsync(_ => new(new DicomStatus(status)) { FollowUp = status == 0 ? other : null });
        Assert.All(await ToArchiveAsync(), delivery => Assert.Equal(DeliveryState.Delivered, delivery.State));

        Clock.Advance(TimeSpan.FromHours(1));
        await SendAndAskAsync();

        Assert.Equal([DeliveryState.Parked, DeliveryState.Parked], (await ToArchiveAsync()).Select(one => one.State));
        Assert.All(await ToArchiveAsync(), delivery => Assert.Contains(cause, delivery.Remark));
    }

    private static SopReference Stored(int number) =>
        new(SopClasses.GeneralEcg, Ecg(number).GetString(Tags.SOPInstanceUID)!);

    private Task<NormalizedAnswer> AskAsync(params SopReference[] objects)
    {
        var information = new CommitmentRequest("1.2.7", objects).ToDataset();
        return Get<CommitmentProvider>().TakeAsync(
            new("CART", NormalizedOperation.Action, CommitmentRequest.InstanceUid, 1, information), "device");
    }

    private async Task DeliverAsync(Func<NormalizedRequest, NormalizedAnswer> commit)
    {
        Settings.Archives =
            [new() { Name = "pacs", AeTitle = "PACS", Host = Host, Port = Listen(commit), RequestCommitment = true }];
        await StoreAsync(Ecg());
        await AnalyseAsync();
        await SendAndAskAsync();
    }

    private async Task SendAndAskAsync()
    {
        while (await Get<DeliveryQueue>().SendNextAsync(Archive, Cancellation) == Outcome.Accepted
            || await Get<ArchiveCommitments>().AskNextAsync(Archive, Cancellation))
        {
        }
    }

    private async Task<List<Delivery>> ToArchiveAsync() =>
        (await AllAsync<Delivery>()).FindAll(delivery => delivery.Peer == "pacs");

    private int Listen(Func<NormalizedRequest, NormalizedAnswer> answer)
    {
        var services = new DicomServices
        {
            StoresAnything = true,
            Store = (_, _) => Task.FromResult(DicomStatus.Success),
            Normalized = new Dictionary<string, NormalizedHandler>
            {
                [SopClasses.StorageCommitment] = (request, _) => Task.FromResult(answer(request)),
            },
        };
        port.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                using var client = await port.AcceptTcpClientAsync(Cancellation);
                client.NoDelay = true;
                await DicomServer.ServeAsync(client.GetStream(), services, new(), Cancellation);
            }
        });
        return ((IPEndPoint)port.LocalEndpoint).Port;
    }
}
