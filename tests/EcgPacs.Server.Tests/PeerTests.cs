using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Hl7;
using EcgPacs.Storage.Databases;
using EcgPacs.Storage.Files;
using EcgPacs.Storage.Rows;
using EcgPacs.Workflow.Deliveries;
using EcgPacs.Workflow.Intake;
using static EcgPacs.Server.Tests.Samples;

namespace EcgPacs.Server.Tests;

/// <summary>What the service makes of its peers' answers, over real connections.</summary>
public sealed class PeerTests : Site
{
    private const string Host = "127.0.0.1";

    private readonly TcpListener port = new(IPAddress.Loopback, 0);

    public override ValueTask DisposeAsync()
    {
        port.Dispose();
        return base.DisposeAsync();
    }

    [Theory]
    [InlineData("MSA|CA|{id}", "Accepted")]
    [InlineData("MSA|AE|{id}|No such patient", "Rejected")]
    [InlineData("MSA|AR|{id}|Database down", "Refused")]
    [InlineData("MSA|AR|{id}\rERR|||207", "Refused")]
    [InlineData("MSA|AR|{id}\rERR|||200", "Rejected")]
    [InlineData("MSA|CE|{id}\rERR|PID^1^3^101", "Rejected")]
    [InlineData("MSA|AA|another", "Unavailable")]
    [InlineData("NTE|no acknowledgement", "Unavailable")]
    public async Task Judges_an_ehrs_answer(string answer, string outcome)
    {
        var number = Listen(async stream =>
        {
            var connection = new MllpConnection(stream);
            var id = Hl7Message.Parse(await connection.ReadAsync(Cancellation)).ControlId;
            var text = $"MSH|^~\\&|\r{answer.Replace("{id}", id)}";
            await connection.WriteAsync(Encoding.UTF8.GetBytes(text), Cancellation);
        });
        var ehr = new EhrDestination(new() { Name = "peer", Host = Host, Port = number });

        Assert.Equal(outcome, await AttemptAsync(ehr, DeliveryKind.Result, Encoding.UTF8.GetBytes(Order())));
    }

    [Theory]
    [InlineData(0xB000, false, "Accepted")]
    [InlineData(0xA700, false, "Unavailable")]
    [InlineData(0x0110, false, "Refused")]
    [InlineData(0xC000, false, "Rejected")]
    [InlineData(0x0000, true, "Rejected")]
    public async Task Judges_an_archives_answer(int status, bool isUnsupportedClass, string outcome)
    {
        var archive = Archive(new()
        {
            StorageClasses = [isUnsupportedClass ? SopClasses.ComprehensiveSr : SopClasses.EncapsulatedPdf],
            Store = (_, _) => Task.FromResult(new DicomStatus(status)),
        });
        var pdf = new DicomFile(Ecg().With(Tags.SOPClassUID, SopClasses.EncapsulatedPdf)).ToBytes();

        Assert.Equal(outcome, await AttemptAsync(archive, DeliveryKind.Pdf, pdf));
    }

    [Fact]
    public async Task Searches_on_from_its_last_position_and_past_an_archives_limit_on_answers()
    {
        var held = new List<DicomDataset>();
        var archive = Archive(new()
        {
            FindClasses = [SopClasses.StudyRootFind],
            Find = (request, _) => held.Where(_ => request.Query.GetString(Tags.QueryRetrieveLevel) == "STUDY")
                .Select(study => DicomQuery.Answer(request.Query, study)).OfType<DicomDataset>()
                .Take(100).ToAsyncEnumerable(),
        });
        await Get<ArchiveWatch>().SearchIfDueAsync(archive, Cancellation);

        // One study a day while the service is down, for far longer than it looks back.
        for (var day = 1; day <= 150; day++)
        {
            Clock.Advance(TimeSpan.FromDays(1));
            held.Add(new()
            {
                { Tags.StudyInstanceUID, $"1.{day.ToString(CultureInfo.InvariantCulture)}" },
                { Tags.StudyDate, Clock.GetLocalNow().DateTime },
            });
        }

        await Get<ArchiveWatch>().SearchIfDueAsync(archive, Cancellation);

        Assert.Equal(150, (await AllAsync<WatchedStudy>()).Count);
    }

    [Theory]
    [InlineData(0xFE00, 3)]
    [InlineData(0xA700, 3)]
    [InlineData(0xC001, 3)]
    [InlineData(0x0000, 100)]
    public async Task Finds_all_days_past_a_limit_and_tells_of_one_that_is_cut_until_it_is_whole(int status, int limit)
    {
        var today = Clock.GetLocalNow().DateTime;
        var days = Enumerable.Range(2, 6).Concat(Enumerable.Repeat(30, limit + 1));
        var held = days.Select((daysAgo, index) => new DicomDataset
        {
            { Tags.StudyInstanceUID, $"1.{index.ToString(CultureInfo.InvariantCulture)}" },
            { Tags.StudyDate, today.AddDays(-daysAgo) },
        }).ToList();
        var archive = Archive(new() { FindClasses = [SopClasses.StudyRootFind], Find = (request, _) => Find(request) });

        await Get<ArchiveWatch>().SearchIfDueAsync(archive, Cancellation);
        Assert.Equal(6 + limit, (await AllAsync<WatchedStudy>()).Count);
        Assert.Contains("cut short for 2026-01-30, so", Assert.Single(await AllAsync<PeerStatus>()).Failure);

        // By now that day is older than the watch looks back.
        Clock.Advance(TimeSpan.FromDays(2));
        await Get<ArchiveWatch>().SearchIfDueAsync(archive, Cancellation);
        limit = 1000;
        Clock.Advance(TimeSpan.FromDays(2));
        await Get<ArchiveWatch>().SearchIfDueAsync(archive, Cancellation);

        Assert.Equal(held.Count, (await AllAsync<WatchedStudy>()).Count);
        Assert.Null(Assert.Single(await AllAsync<PeerStatus>()).Failure);

        IAsyncEnumerable<DicomDataset> Find(FindRequest request) => Limited(request.Query).ToAsyncEnumerable();

        IEnumerable<DicomDataset> Limited(DicomDataset query)
        {
            var answers = held.Where(_ => query.GetString(Tags.QueryRetrieveLevel) == "STUDY")
                .Select(study => DicomQuery.Answer(query, study)).OfType<DicomDataset>().ToList();
            foreach (var answer in answers.Take(limit))
            {
                yield return answer;
            }

            if (answers.Count > limit)
            {
                throw new DicomStatusException(new(status));
            }
        }
    }

    [Fact]
    public async Task An_archive_that_refuses_every_query_is_not_asked_for_each_day()
    {
        var queries = 0;
        var archive = Archive(new()
        {
            FindClasses = [SopClasses.StudyRootFind],
            Find = (_, _) =>
            {
                queries++;
                throw new DicomStatusException(DicomStatus.CannotUnderstand("Not allowed"));
            },
        });

        await Get<ArchiveWatch>().SearchIfDueAsync(archive, Cancellation);

        Assert.InRange(queries, 1, 6);
        Assert.EndsWith("C000: Not allowed", Assert.Single(await AllAsync<PeerStatus>()).Failure);
    }

    private ArchiveDestination Archive(DicomServices services)
    {
        var number = Listen(stream => DicomServer.ServeAsync(stream, services, new(), Cancellation));
        return new(new() { Name = "peer", AeTitle = "PACS", Host = Host, Port = number, Watch = new() }, "ECGPACS");
    }

    private async Task<string?> AttemptAsync(Destination peer, DeliveryKind kind, byte[] content)
    {
        File.WriteAllBytes(Get<DataFolder>()["content"], content);
        await Get<Database>().StepAsync(records =>
            Task.FromResult(records.Deliveries.Add(new(peer.Name, kind, "1", records.Now) { Path = "content" })));
        return (await Get<DeliveryQueue>().SendNextAsync(peer, Cancellation))?.ToString();
    }

    private int Listen(Func<Stream, Task> serve)
    {
        port.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                using var client = await port.AcceptTcpClientAsync(Cancellation);
                client.NoDelay = true;
                await serve(client.GetStream());
            }
        });
        return ((IPEndPoint)port.LocalEndpoint).Port;
    }
}
