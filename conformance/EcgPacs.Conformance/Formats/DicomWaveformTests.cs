using System.Text.Json;
using System.Text.Json.Nodes;
using EcgPacs.Formats;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Conformance.Formats;

public class DicomWaveformTests
{
    [Fact]
    public void Every_foreign_waveform_decodes_to_its_expected_values()
    {
        var files = JsonNode.Parse(File.ReadAllText(Prerequisite.Data("dicom-ecg", "expected.json")))!["files"]!;

        Assert.NotEmpty(files.AsObject());
        Assert.All(
            files.AsObject(),
            file =>
            {
                var recording = Read("dicom-ecg", file.Key).Recording;
                var rhythm = file.Value!["groups"]!
                    .AsArray()
                    .Single(group => (string)group!["originality"]! == "ORIGINAL")!;
                Assert.Equal((double)rhythm["rate_hz"]!, recording.SamplingRateHz);
                Assert.Equal((int)rhythm["sample_count"]!, Assert.Single(recording.Segments).SampleCount);
                Assert.Equal(rhythm["leads"]!.AsArray().Count, recording.Leads.Count);
                Assert.Null(recording.CalibrationProblem);
                foreach (var (index, lead) in rhythm["leads"]!.AsArray().Index())
                {
                    var samples = recording.Segments[0].Microvolts(index).ToArray();
                    Assert.Equal((string)lead!["meaning"]!, $"Lead {recording.Leads[index].Name}");
                    AssertNear(
                        [
                            .. lead["first5_uV"].Deserialize<double[]>()!,
                            (double)lead["min_uV"]!,
                            (double)lead["max_uV"]!,
                        ],
                        [.. samples[..5], samples.Min(), samples.Max()]);
                }
            });
    }

    [Fact]
    public void A_real_exercise_strip_gives_its_protocol_stage_and_filters()
    {
        var study = Read("dicom-ecg", "ge-cardiosoft-exercise-bruce.dcm");

        Assert.Equal(("Bruce", 41, Sex.Male), (study.Clinical.Protocol, study.Clinical.AgeYears, study.Clinical.Sex));
        Assert.Equal([new Stage(0, StageKind.Exercise) { Number = 2 }], study.Clinical.Stages);
        Assert.All(study.Recording.Leads, lead => Assert.Equal((0.01, 40), (lead.HighPassHz, lead.LowPassHz)));
    }

    [Fact]
    public void A_real_pdf_report_has_no_waveform() => Assert.True(Assert.Throws<UnreadableStudyException>(
        () => Read("dicom-codec", "ge-cardiosoft-encapsulated-pdf.dcm")).HasNoWaveform);

    [Theory]
    [InlineData("ptb", "s0010_re.hea", 1000)]
    [InlineData("ludb", "1.hea", 500)]
    [InlineData("ludb", "1.hea", 125)]
    public async Task Our_objects_pass_dciodvfy_and_give_pydicom_the_same_samples(string set, string name, int rateHz)
    {
        using var folder = new TemporaryFolder();
        var source = Read(set, name).Recording;
        var study = new Study(
            new StudyHeader { Patient = new Patient { Id = "P1001", Name = "Sämple^Alex" }, UtcOffset = TimeSpan.Zero },
            new Recording(rateHz, source.Leads, source.Segments),
            new ClinicalData
            {
                AgeYears = 60,
                Protocol = "Bruce",
                Stages =
                [
                    new(0, StageKind.Exercise) { Number = 1, SpeedKmPerHour = 2.7, GradePercent = 10, Mets = 4.6 },
                    new(600, StageKind.Recovery),
                ],
                Pressures = [new(-30, 120, 80), new(2, 140, 85)],
            });
        Assert.Single(DicomEcgWriter.ToFiles(study)).Save(folder["a.dcm"]);

        var check = await Command.RunAsync(Prerequisite.Tool("dciodvfy"), folder["a.dcm"]);
        var decoded = JsonSerializer.Deserialize<double[][]>(await Command.OutputOfAsync(
            await Prerequisite.PythonAsync("pydicom", "numpy"),
            Path.Combine(AppContext.BaseDirectory, "Formats", "pydicom_waveform.py"),
            folder["a.dcm"]))!;

        Assert.True(check.ExitCode == 0 && !check.Error.Contains("Error", StringComparison.Ordinal), check.Error);
        Assert.Equal(source.Leads.Count, decoded.Length);
        Assert.All(decoded, (lead, index) => AssertNear(lead, source.Segments[0].Microvolts(index).ToArray()));
    }

    private static Study Read(string set, string name) => StudyReader.Read([Prerequisite.Data(set, name)], new());

    private static void AssertNear(double[] expected, float[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max(), 0, 0.001);
    }
}
