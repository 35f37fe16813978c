using System.Net;
using System.Net.Sockets;
using System.Text;
using EcgPacs.Dicom;
using static EcgPacs.Conformance.Limits.Excess;
using static EcgPacs.Dicom.Tests.Wire;

namespace EcgPacs.Conformance.Limits;

/// <summary>The service, with little memory, on what is past the limits of its ports and on lengths that lie.</summary>
public sealed class PortLimitTests : IDisposable
{
    /// <summary>Pieces of half a MiB that together exceed the cap.</summary>
    private const int ManyPieces = 300;

    private const string Msh = "\vMSH|^~\\&|HIS||||||ORM^O01|M1|P|2.5.1\r";

    private static readonly byte[] Piece = Ascii(new string('x', 512 << 10));

    private readonly ServiceProcess service = new();

    public void Dispose() => service.Dispose();

    [Fact]
    public async Task Each_peer_is_refused_with_the_cause_and_the_service_goes_on()
    {
        MemoryCap.ToList().ForEach(variable => service.Daemon.Environment.Add(variable.Key, variable.Value));
        service.Dicom["MaxObjectMegabytes"] = 140;
        await service.StartAsync();

        await SendPdusAsync();
        await SendObjectsAsync();
        await SendMessagesAsync();

        Assert.Contains("MSA|AA|M1", await SendAsync(service.Hl7Port, [Frame("PID|||P1\rORC|NW|O1")]));
        Assert.Equal(200, await service.StatusOfAsync("/healthz"));
        Assert.DoesNotMatch("(?i)out ?of ?memory", service.Daemon.Output);
    }

    private static byte[] Frame(string segments) => Ascii($"{Msh}{segments}\u001c\r");

    private static byte[] Associate() =>
        Request("SCU", SopClasses.GeneralEcg, TransferSyntaxes.ImplicitLittleEndian, 0);

    /// <summary>Sends all that the service will take, and gives its answer.</summary>
    private static async Task<string> SendAsync(int port, IEnumerable<byte[]> pieces)
    {
        using var client = new TcpClient();
        using var answer = new MemoryStream();
        await client.ConnectAsync(IPAddress.Loopback, port);
        var stream = client.GetStream();
        var reading = stream.CopyToAsync(answer);
        try
        {
            foreach (var piece in pieces.TakeWhile(_ => !reading.IsCompleted))
            {
                await stream.WriteAsync(piece);
            }

            client.Client.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            // It has refused, and closed the connection.
        }

        await reading.WaitAsync(TimeSpan.FromMinutes(2)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return Encoding.Latin1.GetString(answer.ToArray());
    }

    /// <summary>An abort has no room for words, so the cause is in the log.</summary>
    private async Task SendPdusAsync()
    {
        (string Cause, IEnumerable<byte[]> Pieces)[] cases =
        [
            ("PDU of 4294967295 bytes", [[1, 0, 0xFF, 0xFF, 0xFF, 0xFF], .. Enumerable.Repeat(Piece, ManyPieces)]),
            ("does not fit in its PDU", [Associate(), Pdu(4, 0x7F, 0xFF, 0xFF, 0xFF, 1, 3)]),
            ("command", [Associate(), .. Enumerable.Repeat(Pdu(4, Fragment(1, Piece)), ManyPieces)]),
        ];
        foreach (var (cause, pieces) in cases)
        {
            var before = service.Daemon.Output.Length;
            await SendAsync(service.DicomPort, pieces);
            await service.Daemon.WaitAsync(
                cause, () => Task.FromResult(service.Daemon.Output[before..].Contains(cause)));
        }
    }

    private async Task SendObjectsAsync()
    {
        byte[] level = [.. Header(0x5400_0100, Undefined), .. Header(0xFFFE_E000, Undefined)];
        (string Cause, IEnumerable<byte[]> Pdus)[] cases =
        [
            ("larger than", Enumerable.Repeat(Pdu(4, Fragment(0, Piece)), ManyPieces)),
            ("cut short", [Pdu(4, Fragment(0, Header(0x5400_1010, 500_000_000)))]),
            ("32 deep", [Pdu(4, Fragment(0, Repeat(level, 20_000)))]),
        ];
        foreach (var (cause, pdus) in cases)
        {
            byte[][] start = [Associate(), Pdu(4, Fragment(3, StoreCommand()))];
            byte[][] end = [Pdu(4, Fragment(2)), Pdu(5, 0, 0, 0, 0)];
            Assert.Contains(cause, await SendAsync(service.DicomPort, [.. start, .. pdus, .. end]));
        }
    }

    private async Task SendMessagesAsync()
    {
        (string Cause, IEnumerable<byte[]> Pieces)[] cases =
        [
            ("larger than the limit", [Ascii(Msh), .. Enumerable.Repeat(Piece, ManyPieces)]),
            ("before the end of the MLLP frame", [Ascii(Msh)]),
            ("20000 segments", [Frame(Repeat("NTE\r", 1_000_000))]),
            ("500 fields", [Frame("NTE" + Repeat("|", 4_000_000))]),
            ("200 ORC and PID", [Frame("PID|||P1" + Repeat("\rORC|NW|O1", 200))]),
            ("400 OBR and IPC", [Frame("PID|||P1\rORC|NW|O1" + Repeat("\rOBR|1", 401))]),
            ("32 patient IDs", [Frame("PID|||" + Repeat("1~", 2_000_000) + "\rORC|NW|O1")]),
            ("256 characters", [Frame("PID|||" + Repeat("1", 4_000_000) + "\rORC|NW|O1")]),
        ];
        foreach (var (cause, pieces) in cases)
        {
            Assert.Matches($@"MSA\|AE\|M1\|.*{cause}", await SendAsync(service.Hl7Port, pieces));
        }
    }
}
