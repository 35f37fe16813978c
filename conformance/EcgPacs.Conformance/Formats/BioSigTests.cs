using System.Globalization;
using System.Text.Json.Nodes;
using EcgPacs.Formats;
using EcgPacs.Formats.Tests;
using EcgPacs.Sdk;
using EcgPacs.Studies;
using static EcgPacs.Formats.Tests.SampleFiles;

namespace EcgPacs.Conformance.Formats;

/// <summary>BioSig's save2gdf as a foreign reader and writer.</summary>
public sealed class BioSigTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Real_edf_samples_agree()
    {
        var path = Prerequisite.Data("exercise-wrist", "s3_run.edf");

        var expected = (await ColumnsAsync(path))[0];

        // The last 255 samples are padding.
        var recording = StudyReader.Read([path], new ReadOptions { Unit = "uV" }).Recording;
        Assert.Equal((256, 1), (recording.SamplingRateHz, recording.Leads.Count));
        AssertSamples(expected[..^255], 1, recording, 0);
    }

    /// <summary>Of a record with no baseline in brackets, which BioSig 2.5 does not read.</summary>
    [Fact]
    public async Task Real_wfdb_samples_agree()
    {
        var path = Prerequisite.Data("mitdb", "101.hea");

        var (expected, recording) = (await ColumnsAsync(path), Read(path).Recording);

        AssertSamples(expected[0], 1000, recording, 0);
        AssertSamples(expected[1], 1000, recording, 1);
    }

    [Fact]
    public async Task The_patient_and_the_notes_of_edf_plus_agree()
    {
        File.WriteAllBytes(folder["a.edf"], Edf("EDF+C", "uV", "+0||", "+1||\0+1.5|Stage 1|"));

        var (header, study) = (await HeaderAsync(folder["a.edf"]), Read(folder["a.edf"]));

        AssertHeader(header, study);
        var note = Assert.Single(header["EVENT"]!.AsArray(), note => (string?)note!["Description"] == "Stage 1")!;
        Assert.Equal((double)note["POS"]!, Assert.Single(study.Clinical.Stages).StartSeconds, 0.01);
        AssertSamples((await ColumnsAsync(folder["a.edf"]))[1], 1, study.Recording, 0);
    }

    [Fact]
    public async Task Ishne_agrees_and_so_does_the_edf_plus_that_biosig_makes_of_it()
    {
        // BioSig 2.5 looks for the samples at byte 4096, whatever the header says, and misnames III to aVF.
        const int Offset = 4096;
        short[] codes = [5, 6, 11, 12, 13, 14, 15, 16];
        var samples = Enumerable.Range(0, 400 * codes.Length).Select(index => SampleFiles.Signal("II", index));
        byte[] file = [.. Ishne(400), .. new byte[Offset - 526], .. Bytes([.. samples])];
        Bytes(Offset - 522, 0, 400, 0, 522, 0, Offset).CopyTo(file, 10);
        Bytes([(short)codes.Length, .. codes]).CopyTo(file, 156);
        Bytes([.. codes.Select(code => (short)(250 * code))]).CopyTo(file, 206);
        File.WriteAllBytes(folder["a.ecg"], file);

        var (header, expected) = (await HeaderAsync(folder["a.ecg"]), await ColumnsAsync(folder["a.ecg"]));
        await ConvertAsync("--anon=no", "-f=EDF", folder["a.ecg"], folder["a.edf"]);

        AssertHeader(header, Read(folder["a.ecg"]));
        foreach (var (study, tolerance) in new[] { (Read(folder["a.ecg"]), 0.01), (Read(folder["a.edf"]), 0.5) })
        {
            Assert.Equal(("P1001", RateHz), (study.Header.Patient.Id, study.Recording.SamplingRateHz));
            foreach (var (index, channel) in header["CHANNEL"]!.AsArray().Index())
            {
                var lead = study.Recording.IndexOfLead((string)channel!["Label"]!)!.Value;
                AssertSamples(expected[index], 0.001, study.Recording, lead, tolerance);
            }
        }
    }

    [Fact]
    public async Task A_real_aecg_agrees()
    {
        var path = Prerequisite.Data("exports", "hl7-aecg.xml");

        var (header, expected, study) = (await HeaderAsync(path), await ColumnsAsync(path), Read(path));

        Assert.Equal(12, study.Recording.Leads.Count);
        foreach (var (index, channel) in header["CHANNEL"]!.AsArray().Index())
        {
            var label = ((string)channel!["Label"]!).Replace("MDC_ECG_LEAD_", "").Replace("AV", "aV");
            AssertSamples(expected[index], 1, study.Recording, study.Recording.IndexOfLead(label)!.Value);
        }
    }

    [Fact]
    public async Task Bdf_agrees()
    {
        File.WriteAllBytes(folder["a.bdf"], Bdf("+0||", "+1||"));

        AssertSamples((await ColumnsAsync(folder["a.bdf"]))[1], 1, Read(folder["a.bdf"]).Recording, 0);
    }

    private static Study Read(string path) => StudyReader.Read([path], new());

    private static void AssertHeader(JsonNode expected, Study study)
    {
        var patient = expected["Patient"]!;
        Assert.Equal(
            ((string?)patient["Id"], (string?)patient["Gender"], (double?)patient["Age"]),
            (study.Header.Patient.Id, $"{study.Clinical.Sex}", study.Clinical.AgeYears));
        Assert.Equal((double)expected["Samplingrate"]!, study.Recording.SamplingRateHz);
        Assert.Equal(
            DateTime.Parse((string)expected["StartOfRecording"]!, CultureInfo.InvariantCulture),
            study.Header.StartedAt!.Value,
            TimeSpan.FromMilliseconds(1));
    }

    /// <summary>BioSig prints six digits.</summary>
    private static void AssertSamples(
        double[] expected, double microvoltsPerUnit, Recording recording, int lead, double tolerance = 0.01)
    {
        var samples = Assert.Single(recording.Segments).Microvolts(lead).ToArray();
        Assert.Equal(expected.Length, samples.Length);
        Assert.InRange(expected.Zip(samples, (a, b) => Math.Abs(a * microvoltsPerUnit - b)).Max(), 0, tolerance);
    }

    private static Task<string> ConvertAsync(params string[] arguments) =>
        Command.OutputOfAsync("/usr/bin/env", ["TZ=UTC", Prerequisite.Tool("save2gdf"), .. arguments]);

    /// <summary>BioSig parts a name with a control character, which JSON forbids.</summary>
    private static async Task<JsonNode> HeaderAsync(string path) =>
        JsonNode.Parse((await ConvertAsync("--anon=no", "-JSON", path)).Replace('\u001F', ' '))!;

    private async Task<double[][]> ColumnsAsync(string path)
    {
        await ConvertAsync("-CSV", path, folder["biosig.csv"]);
        var rows = File.ReadLines(folder["biosig.csv"]).Skip(1).Where(line => line.Contains(','))
            .Select(line => line.Split(',')).ToList();
        return [.. rows[0].Select((_, column) =>
            rows.Select(row => double.Parse(row[column], CultureInfo.InvariantCulture)).ToArray())];
    }
}
