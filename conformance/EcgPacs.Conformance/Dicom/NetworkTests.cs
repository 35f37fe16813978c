using System.Net;
using System.Net.Sockets;
using EcgPacs.Dicom;
using static System.FormattableString;

namespace EcgPacs.Conformance.Dicom;

/// <summary>Both roles of each service against DCMTK.</summary>
public sealed class NetworkTests : IDisposable
{
    private static readonly NetworkLimits Limits = new();

    private readonly TemporaryFolder folder = new();
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly List<DicomFile> received = [];
    private readonly DicomDataset ecg = new()
    {
        { Tags.SOPClassUID, SopClasses.GeneralEcg },
        { Tags.SOPInstanceUID, "1.2.3.1.1" },
        { Tags.SeriesInstanceUID, "1.2.3.1" },
        { Tags.StudyInstanceUID, "1.2.3" },
        { Tags.PatientID, "P1001" },
        { Tags.PatientName, "Sämple^Alex" },
        { Tags.Modality, "ECG" },
        {
            Tags.WaveformSequence,
            new DicomDataset { { Tags.WaveformData, new Random(1).GetItems<byte>([1, 2, 3], 600_000) } }
        },
    };

    public NetworkTests() => listener.Start();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string Port => Invariant($"{((IPEndPoint)listener.LocalEndpoint).Port}");

    private DicomServices Services => new() { StorageClasses = SopClasses.Waveforms, Store = KeepAsync };

    public void Dispose()
    {
        listener.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Echoscu_is_answered_or_told_why_not()
    {
        var answered = await ServeAsync(Services, "echoscu");
        var refused = await ServeAsync(Services with { Admit = _ => Rejection.UnknownCalledTitle }, "echoscu");

        Assert.Equal((0, ""), (answered.ExitCode, answered.Error));
        Assert.Contains("Called AE Title Not Recognized", refused.Error);
    }

    [Theory]
    [InlineData("--propose-little", TransferSyntaxes.ExplicitLittleEndian)]
    [InlineData("--propose-implicit", TransferSyntaxes.ImplicitLittleEndian)]
    [InlineData("--propose-big", TransferSyntaxes.ExplicitBigEndian)]
    [InlineData("--propose-deflated", TransferSyntaxes.DeflatedExplicitLittleEndian)]
    public async Task Storescu_stores_in_each_syntax(string proposal, string syntax)
    {
        new DicomFile(ecg, syntax).Save(folder["a.dcm"]);

        var run = await ServeAsync(Services, "storescu", proposal, "--max-send-pdu", "4096", folder["a.dcm"]);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(syntax, Assert.Single(received).TransferSyntaxUid);
        AssertIsTheEcg(received[0]);
    }

    [Fact]
    public async Task Storescu_gets_our_refusal_with_its_comment()
    {
        new DicomFile(ecg).Save(folder["a.dcm"]);
        var full = Services with { Store = (_, _) => Task.FromResult(DicomStatus.OutOfResources("The disk is full.")) };

        var run = await ServeAsync(full, "storescu", "--debug", folder["a.dcm"]);

        Assert.Matches(@"(?s)0xa700.*The disk is full\.", run.Output + run.Error);
    }

    [Theory]
    [InlineData(3, "Success")]
    [InlineData(int.MaxValue, "Cancel")]
    public async Task Findscu_queries_the_worklist_and_can_cancel(int orders, string outcome)
    {
        var worklist = new DicomServices
        {
            FindClasses = [SopClasses.ModalityWorklistFind],
            Find = (request, _) =>
                Enumerable.Repeat(DicomQuery.Answer(request.Query, ecg)!, orders).ToAsyncEnumerable(),
        };

        var run = await ServeAsync(
            worklist, "findscu", "-v", "-W", "--cancel", "5", "-k", "PatientID=P1*", "-k", "PatientName");

        Assert.Contains("[Sämple^Alex", run.Output + run.Error);
        Assert.Contains($"Received Final Find Response ({outcome}", run.Output + run.Error);
    }

    [Theory]
    [InlineData("--prefer-little")]
    [InlineData("--implicit")]
    public async Task We_store_to_storescp_within_its_small_pdu(string syntax)
    {
        using var server = new DcmtkServer("storescp", syntax, "--max-pdu", "4096", "--output-directory", folder.Path);
        await using var stream = await server.ConnectAsync(Token);
        var request = AssociationRequest.For("ECGPACS", "ANY", SopClasses.Verification, SopClasses.GeneralEcg);
        await using var client = await DicomClient.AssociateAsync(stream, request, Limits, Token);

        Assert.Equal(DicomStatus.Success, await client.EchoAsync(Token));
        Assert.Equal(DicomStatus.Success, await client.StoreAsync(new DicomFile(ecg).ToBytes(), Token));
        AssertIsTheEcg(DicomFile.Read(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public async Task We_find_move_and_get_a_study_from_dcmqrscp()
    {
        await File.WriteAllTextAsync(folder["archive.cfg"], ArchiveSettings(), Token);
        using var archive = new DcmtkServer("dcmqrscp", "--config", folder["archive.cfg"]);
        var study = new DicomDataset { { Tags.QueryRetrieveLevel, "STUDY" }, { Tags.StudyInstanceUID, "1.2.3" } };
        var query = new DicomDataset
        {
            { Tags.QueryRetrieveLevel, "STUDY" }, { Tags.PatientID, "P1001" }, { Tags.StudyInstanceUID },
        };
        var request = AssociationRequest.For(
            "ECGPACS", "ARCHIVE", SopClasses.GeneralEcg, SopClasses.StudyRootFind, SopClasses.StudyRootMove);

        await using (var stream = await archive.ConnectAsync(Token))
        await using (var client = await DicomClient.AssociateAsync(stream, request, Limits, Token))
        {
            await client.StoreAsync(new DicomFile(ecg).ToBytes(), Token);
            var found = await client.FindAsync(SopClasses.StudyRootFind, query, Token).ToListAsync(Token);
            Assert.Equal("1.2.3", Assert.Single(found).GetString(Tags.StudyInstanceUID));

            Assert.Equal(0xA801, (await client.MoveAsync(study, "NOBODY", Token)).Status.Code);
            var serving = ServeOneAsync(Services);
            Assert.Equal(
                new RetrieveResult(DicomStatus.Success, 1, 0),
                await client.MoveAsync(study, "ECGPACS", Token));
            await serving;
        }

        var forGet = AssociationRequest.ForGet("ECGPACS", "ARCHIVE", SopClasses.Waveforms);
        await using (var stream = await archive.ConnectAsync(Token))
        await using (var client = await DicomClient.AssociateAsync(stream, forGet, Limits, Token))
        {
            Assert.Equal(new RetrieveResult(DicomStatus.Success, 1, 0), await client.GetAsync(study, KeepAsync, Token));
        }

        Assert.Collection(received, AssertIsTheEcg, AssertIsTheEcg);
    }

    private string ArchiveSettings() => $"""
        HostTable BEGIN
        ours = (ECGPACS, 127.0.0.1, {Port})
        HostTable END
        VendorTable BEGIN
        VendorTable END
        AETable BEGIN
        ARCHIVE {folder.Path} RW (10, 100mb) ANY
        AETable END

        """;

    private void AssertIsTheEcg(DicomFile file)
    {
        static byte[] Samples(DicomDataset any) =>
            any.GetItem(Tags.WaveformSequence)!.GetBytes(Tags.WaveformData).ToArray();
        Assert.Equal("Sämple^Alex", file.Dataset.GetString(Tags.PatientName));
        Assert.Equal(Samples(ecg), Samples(file.Dataset));
    }

    private async Task<DicomStatus> KeepAsync(StoreRequest request, CancellationToken cancellation)
    {
        using var file = new MemoryStream();
        await request.WriteFileAsync(file, cancellation);
        received.Add(DicomFile.Parse(file.ToArray()));
        return DicomStatus.Success;
    }

    private async Task ServeOneAsync(DicomServices services)
    {
        using var client = await listener.AcceptTcpClientAsync(Token).AsTask().WaitAsync(Limits.IdleTimeout, Token);
        (client.NoDelay, client.SendBufferSize) = (true, 8192);
        await DicomServer.ServeAsync(client.GetStream(), services, Limits, Token);
    }

    private async Task<Command> ServeAsync(DicomServices services, string tool, params string[] arguments)
    {
        var run = Command.RunAsync(Prerequisite.Tool(tool), ["127.0.0.1", Port, .. arguments]);
        await ServeOneAsync(services);
        return await run;
    }
}
