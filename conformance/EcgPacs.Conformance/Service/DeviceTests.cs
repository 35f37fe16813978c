using EcgPacs.Dicom;
using EcgPacs.Storage.Rows;
using Microsoft.EntityFrameworkCore;

namespace EcgPacs.Conformance;

/// <summary>What a stress system does in a day, with DCMTK, Odil and Orthanc in its place.</summary>
public sealed class DeviceTests : IDisposable
{
    private static readonly string Script = Path.Combine(AppContext.BaseDirectory, "Service", "odil_device.py");

    private readonly ServiceProcess service = new();

    public void Dispose() => service.Dispose();

    [Fact]
    public async Task A_test_goes_from_a_batch_of_orders_to_its_commitment_with_no_quiet_time()
    {
        service.Dicom["StudyQuietSeconds"] = 3600;
        await service.StartAsync();
        var batch = $"BHS|^~\\&\r{ForeignEhr.Order("P1", "P1")}\r{ForeignEhr.Order("P1", "A2")}\rBTS|2\r";
        Assert.Matches(@"(?s)^BHS.*MSA\|AA\|MP1.*MSA\|AA\|MA2.*BTS\|2", await SendAsync(batch));
        Assert.Matches(@"(?s)0xff00.*\[P1\].*0xff00.*\[A2\]", await FindAsync("PatientWeight=0"));
        Assert.Contains("0xff01", await FindAsync("PatientComments=Any"));

        var ecg = SmallStudies.Write(service.Folder, "P1");
        var raw = Other(ecg, "1.2.840.10008.5.1.4.1.1.66");
        Assert.Equal(0, (await service.StoreAsync(raw, ecg)).ExitCode);
        Assert.Equal(0, (await service.StoreAsync("--propose-rle", await CompressedImageAsync(ecg))).ExitCode);
        Assert.Equal("0000\n0000\n0110\n", await RunOdilAsync("step", ecg));
        await service.WaitAsync("the report", records => records.Versions.AnyAsync());
        var commitment = await RunOdilAsync("commit", ecg, SmallStudies.Write(service.Folder, "UNSENT"));

        var study = await service.ReadAsync(records => records.WholeStudies.Include(one => one.Order).SingleAsync());
        Assert.Equal(OrderState.Completed, study.Order!.State);
        Assert.Equal([true, false, true], study.Objects.OrderBy(item => item.Id).Select(item => item.IsSetAside));
        var uid = study.ObjectsInUse().Single().SopInstanceUid;
        Assert.Equal($"0000\nevent 2\ncommitted {uid}\nfailed 0112\n", commitment);
        Assert.DoesNotContain("did not accept", service.Daemon.Output);
    }

    [Fact]
    public async Task Orthanc_gets_its_commitment_on_a_new_association()
    {
        using var orthanc = await OrthancArchive.StartAsync(service.DicomPort);
        service.Dicom["Devices"] = new[] { orthanc.Settings };
        await service.StartAsync();
        var ecg = SmallStudies.Write(service.Folder, "P1");
        await service.StoreAsync(ecg);
        var sent = DicomFile.Read(ecg).Dataset;
        var uid = sent.GetString(Tags.SOPInstanceUID);

        string?[][] objects = [[sent.GetString(Tags.SOPClassUID), uid], [SopClasses.GeneralEcg, "1.2.3"]];
        var request = await orthanc.PostAsync(
            "/modalities/ecgpacs/storage-commitment", new { DicomInstances = objects });
        var path = request.GetProperty("Path").GetString()!;
        await service.Daemon.WaitAsync(
            "the result", async () => (await orthanc.GetAsync(path)).GetProperty("Status").GetString() != "Pending");

        var result = await orthanc.GetAsync(path);
        var committed = Assert.Single(result.GetProperty("Success").EnumerateArray());
        var failed = Assert.Single(result.GetProperty("Failures").EnumerateArray());
        Assert.Equal(uid, committed.GetProperty("SOPInstanceUID").GetString());
        Assert.Equal(0x0112, failed.GetProperty("FailureReason").GetInt32());
    }

    /// <summary>Writes an object of another class for the same patient and study.</summary>
    private static string Other(string ecg, string sopClass, params DicomElement[] elements)
    {
        var dataset = new DicomDataset { { Tags.SOPClassUID, sopClass }, { Tags.SOPInstanceUID, DicomUid.Generate() } };
        dataset.CopyFrom(DicomFile.Read(ecg).Dataset, Tags.PatientID, Tags.StudyInstanceUID);
        Array.ForEach(elements, dataset.Add);
        new DicomFile(dataset).Save($"{ecg}.{sopClass}");
        return $"{ecg}.{sopClass}";
    }

    /// <summary>An ultrasound image of two by two pixels, which only the RLE transfer syntax can carry.</summary>
    private static async Task<string> CompressedImageAsync(string ecg)
    {
        var path = Other(ecg, "1.2.840.10008.5.1.4.1.1.6.1", new DicomElement(Tags.PixelData, DicomVr.OB, new byte[4]));
        string[] pixels =
        [
            "Rows=2", "Columns=2", "SamplesPerPixel=1", "PhotometricInterpretation=MONOCHROME2", "BitsAllocated=8",
            "BitsStored=8", "HighBit=7", "PixelRepresentation=0",
        ];
        await Command.OutputOfAsync(
            Prerequisite.Tool("dcmodify"), [.. pixels.SelectMany(value => new[] { "-i", value }), path]);
        await Command.OutputOfAsync(Prerequisite.Tool("dcmcrle"), path, $"{path}.rle");
        return $"{path}.rle";
    }

    private async Task<string> SendAsync(string frame)
    {
        var cancellation = TestContext.Current.CancellationToken;
        await using var stream = await DicomClient.ConnectAsync("127.0.0.1", service.Hl7Port, new(), cancellation);
        var connection = new EcgPacs.Hl7.MllpConnection(stream);
        await connection.WriteAsync(System.Text.Encoding.ASCII.GetBytes(frame), cancellation);
        return System.Text.Encoding.ASCII.GetString((await connection.ReadAsync(cancellation))!);
    }

    private async Task<string> FindAsync(string key)
    {
        var run = await Command.RunAsync(
            Prerequisite.Tool("findscu"), ["-d", "-W", "-k", "AccessionNumber", "-k", key, .. service.Address]);
        return run.Error + run.Output;
    }

    private async Task<string> RunOdilAsync(params string[] arguments) => await Command.OutputOfAsync(
        await Prerequisite.PythonAsync("odil", "pydicom"),
        [Script, Daemon.Text(service.DicomPort), .. arguments]);
}
