using System.Text;
using EcgPacs.Dicom;
using EcgPacs.Sdk;
using static EcgPacs.Formats.Tests.SampleFiles;

namespace EcgPacs.Formats.Tests;

/// <summary>Whatever the damage, a file gives a finite recording or a refusal, and never another exception.</summary>
public class DamagedInputTests : StudyFixture
{
    private const int Count = 300;

    [Fact]
    public void Dicom()
    {
        var study = StudyOf(RateHz, ["I", "II"], new Segment(0, [Expected("I", 0, 30), Expected("II", 0, 30)])) with
        {
            Header = new() { StartedAt = Start, StudyInstanceUid = "1.2.3", Patient = new() { Id = "P1001" } },
            Clinical = new()
            {
                Stages = [new(0.1, StageKind.Exercise) { Number = 1 }],
                Pressures = [new(-5, 120, null)],
            },
        };
        var dataset = DicomEcgWriter.ToFiles(study).Single().Dataset
            .With(new() { { Tags.SOPInstanceUID, "1.2" }, { Tags.SeriesInstanceUID, "1.3" } });
        dataset
            .GetItem(Tags.WaveformSequence)!
            .With(new() { { Tags.MultiplexGroupTimeOffset, 0.125 }, { Tags.WaveformPaddingValue, Bytes(0) } });

        Survives(dataset.ToBytes(TransferSyntaxes.ImplicitLittleEndian), "a.dcm", Save(Ecg(0, Group(10, 30, "II"))));
    }

    [Fact]
    public void Wfdb()
    {
        Save("r.dat", Bytes([.. Enumerable.Range(0, 200).Select(index => SampleFiles.Signal("II", index))]));

        Survives(
            [
                .. "r 2 360/1 100 9:30:00 5/3/2024\nr.dat 212x1:0+2 200(5)/mV 12 0 0 0 0 I\n"u8,
                .. "r.dat 212 0 12 7 0 0 0 II\n# 69 M"u8,
            ],
            "r.hea");
    }

    [Fact]
    public void Edf() => Survives(SampleFiles.Edf("EDF+D", "uV", "+0||", "+60.0000||\0+60.5|Stage 1|"), "a.edf");

    [Fact]
    public void Wfdb_in_segments()
    {
        Save("a.dat", Bytes([.. Enumerable.Range(0, 200).Select(index => SampleFiles.Signal("II", index))]));
        var segment = "a 2 100 20\na.dat 310x2:1 200 10 0 0 0 0 V1\na.dat 310x2 200 10 0 0 0 0 V5"u8.ToArray();
        Save("a.hea", segment);

        Survives([.. "r/3 2 100 90\na 20\n~ 50\na 20"u8], "r.hea");
        Survives(segment, "a.hea");
    }

    [Fact]
    public void Bdf() => Survives(SampleFiles.Bdf("+0||", "+1||"), "a.bdf");

    [Theory]
    [InlineData(50)]
    [InlineData(0)]
    public void CardioSoft(int blockLength)
    {
        var leads = SampleExport.Of(1, "I", "2").Leads;
        var export = new SampleExport(50, leads) { BlockLength = blockLength, StripSeconds = [0], StageSeconds = 1 };

        Survives(Encoding.UTF8.GetBytes(export.ToString()), "a.xml");
    }

    [Fact]
    public void Aecg()
    {
        var lead = XmlTests.Lead("V5", "1 -20 300");

        Survives(Encoding.UTF8.GetBytes(XmlTests.Aecg(XmlTests.Set(0, lead), XmlTests.Set(900, lead))), "a.xml");
    }

    [Fact]
    public void Table_with_a_header_block() => Survives(
        [.. "2 msec/sample\n2 channels\nII\nmV\nV5\nmV\nTitle=\tA\tB\n\t300\t300\n0\t1\t2\n2\t3\t1\n4\t0\t1\n"u8],
        "a.txt");

    [Fact]
    public void Ishne() => Survives(SampleFiles.Ishne(3, 1, 2, 3, 4, 5, 600), "a.ecg");

    [Fact]
    public void Table() =>
        Survives(
            Encoding.UTF8.GetBytes("Test\ntime (s);I (mV);II\n0;0,125;-20\n0,002;1,5;1.250\n0,004;;30\n0,5;1;2\n"),
            "a.csv");

    private void Survives(byte[] sound, string name, params string[] others)
    {
        Read([Save(name, sound), .. others]);
        foreach (var bytes in Mutations.Of(sound, Count))
        {
            var path = Save(name, bytes);
            var failure = Record.Exception(() =>
            {
                StudyFinder.Find([path]);
                var study = Read([path, .. others]);
                Assert.All(LeadsOf(study), lead => Assert.True(Array.TrueForAll(Samples(study, lead), float.IsFinite)));
                Assert.All(study.Clinical.Stages, stage => Assert.True(double.IsFinite(stage.StartSeconds)));
            });
            Assert.True(failure is null or UnreadableStudyException, $"{failure}\n{Convert.ToBase64String(bytes)}");
        }
    }
}
