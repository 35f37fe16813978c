using System.Net;
using System.Net.Sockets;
using EcgPacs.Dicom;
using EcgPacs.Hl7;

namespace EcgPacs.Cli;

/// <summary>A small archive and EHR on loopback. They accept everything, and keep the first of each kind.</summary>
internal sealed class DemoPeers : IDisposable
{
    private const TaskCreationOptions Detached = TaskCreationOptions.RunContinuationsAsynchronously;

    private readonly TcpListener archive = new(IPAddress.Loopback, 0);
    private readonly TcpListener ehr = new(IPAddress.Loopback, 0);
    private readonly TaskCompletionSource<DicomDataset> report = new(Detached);
    private readonly TaskCompletionSource<DicomDataset> pdf = new(Detached);
    private readonly TaskCompletionSource<Hl7Message> result = new(Detached);

    public DemoPeers()
    {
        _ = AcceptAsync(archive, ServeArchiveAsync);
        _ = AcceptAsync(ehr, ServeEhrAsync);
    }

    public int ArchivePort => ((IPEndPoint)archive.LocalEndpoint).Port;

    public int EhrPort => ((IPEndPoint)ehr.LocalEndpoint).Port;

    public Task<DicomDataset> StructuredReport => report.Task;

    public Task<DicomDataset> EncapsulatedPdf => pdf.Task;

    public Task<Hl7Message> Result => result.Task;

    public void Dispose()
    {
        archive.Dispose();
        ehr.Dispose();
    }

    /// <summary>Ends when the port is closed. A connection that fails is the sender's to try again.</summary>
    private static async Task AcceptAsync(TcpListener port, Func<Stream, Task> serve)
    {
        port.Start();
        while (true)
        {
            var client = await port.AcceptTcpClientAsync();
            _ = serve(client.GetStream()).ContinueWith(_ => client.Dispose(), TaskScheduler.Default);
        }
    }

    private Task ServeArchiveAsync(Stream stream) => DicomServer.ServeAsync(
        stream,
        new() { StorageClasses = [SopClasses.ComprehensiveSr, SopClasses.EncapsulatedPdf], Store = StoreAsync },
        new(),
        CancellationToken.None);

    private async Task<DicomStatus> StoreAsync(StoreRequest request, CancellationToken cancellation)
    {
        using var file = new MemoryStream();
        await request.WriteFileAsync(file, cancellation);
        (request.SopClassUid == SopClasses.EncapsulatedPdf ? pdf : report)
            .TrySetResult(DicomFile.Parse(file.ToArray()).Dataset);
        return DicomStatus.Success;
    }

    private async Task ServeEhrAsync(Stream stream)
    {
        var connection = new MllpConnection(stream);
        while (await connection.ReadAsync(CancellationToken.None) is { } frame)
        {
            var message = Hl7Message.Parse(frame);
            await connection.WriteAsync(
                Acknowledgement.Build(message, null, DateTimeOffset.Now).ToBytes(), CancellationToken.None);
            result.TrySetResult(message);
        }
    }
}
