using CsCheck;
using EcgPacs.Dicom;
using static EcgPacs.Formats.Tests.SampleFiles;

namespace EcgPacs.Formats.Tests;

/// <summary>How several objects and groups become one recording.</summary>
public class DicomStudyTests : StudyFixture
{
    [Fact]
    public void Joins_consecutive_objects_in_any_order_with_duplicates_and_times_cut_to_the_second() =>
        Gen.Select(Gen.Int[500, 1500].Array[2, 6], Gen.Int[0, 199], Gen.Int)
            .Check(
                25,
                drawn =>
                {
                    var (lengths, lateBySamples, seed) = drawn;
                    var paths = lengths
                        .Select((length, index) => (length, First: lengths[..index].Sum()))
                        .Select(
                            (part, index) =>
                                Save(
                                    Ecg(
                                        (part.First + lateBySamples) / RateHz,
                                        Group(part.First, part.length, index % 2 == 0 ? ["II", "V5"] : ["V5", "II"]))))
                        .ToArray();
                    string[] shuffled = [.. paths, paths[1]];
                    new Random(seed).Shuffle(shuffled);

                    var study = Read(shuffled);

                    Assert.Equal(Expected("V5", 0, lengths.Sum()), Samples(study, "V5"));
                    Assert.Equal(paths.Length, study.Header.Sources.Count);
                    Assert.Empty(study.Warnings);
                });

    [Fact]
    public void Keeps_the_gaps_between_strips() => Assert.Equal(
        [(0, 2000), (11, 2000), (180, 2000)],
        SegmentsOf(Read(Ecg(180, Group(0, 2000, "II")), Ecg(0, Group(1, 2000, "II")), Ecg(11, Group(2, 2000, "II")))));

    [Fact]
    public void Keeps_a_short_gap_when_the_clock_has_fractions() => Assert.Equal(
        [(0, 2000), (10.25, 2000)], SegmentsOf(Read(Ecg(0, Group(0, 2000, "II")), Ecg(10.25, Group(0, 2000, "II")))));

    [Theory]
    [InlineData(1000, 5)]
    [InlineData(1130, 5)]
    [InlineData(1900, 9)]
    [InlineData(400, 2)]
    public void Takes_overlapping_samples_once(int firstSample, int statedSeconds)
    {
        var study = Read(Ecg(0, Group(0, 2000, "II")), Ecg(statedSeconds, Group(firstSample, 1500, "II")));

        Assert.Equal(Expected("II", 0, Math.Max(2000, firstSample + 1500)), Samples(study, "II"));
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Says_so_when_one_uid_is_on_different_content()
    {
        var uid = new DicomDataset { { Tags.SOPInstanceUID, "1.2" } };
        DicomDataset Strip(int seconds, int first) => Ecg(seconds, Group(first, 600, "II")).With(uid);

        Assert.Contains(
            "differ from 0:00 of the recording on", Assert.Single(Read(Strip(0, 0), Strip(0, 5000)).Warnings));
        Assert.Contains("same SOP Instance UID", Assert.Single(Read(Strip(0, 0), Strip(60, 5000)).Warnings));
    }

    [Fact]
    public void Places_objects_by_utc_when_the_clock_changes()
    {
        DicomDataset Strip(string time) =>
            Ecg(0, Group(0, 600, "II")).With(new() { { Tags.AcquisitionDateTime, time } });

        Assert.Equal(
            [(0, 600), (120, 600)],
            SegmentsOf(Read(Strip("20241027020100+0100"), Strip("20241027025900+0200"))));
    }

    [Fact]
    public void A_day_with_a_zone_is_not_taken_for_midnight()
    {
        var ecg = Ecg(0, Group(0, 600, "II")).With(new()
        {
            { Tags.AcquisitionDateTime, "20240305+0100" },
            { Tags.ContentDate, Start },
            { Tags.ContentTime, Start },
        });

        Assert.Equal(Start, Read(ecg).Header.StartedAt);
    }

    [Theory]
    [InlineData(TransferSyntaxes.DeflatedExplicitLittleEndian)]
    [InlineData(TransferSyntaxes.ExplicitBigEndian)]
    public void Refuses_objects_that_together_unpack_past_the_limit(string syntax)
    {
        var ecg = Ecg(0, Group(new short[200_000], Channel("II")));
        var (packed, plain) = (Save("packed", new DicomFile(ecg, syntax).ToBytes()), Save(ecg));

        Assert.Equal(5, DicomEcgReader.Open([packed, packed, plain, plain, plain], 1 << 20).Count);
        var refusal = Record.Exception(() => DicomEcgReader.Open([packed, packed, packed], 1 << 20));
        Assert.Contains("unpack to more than 1 MiB", Assert.IsType<UnreadableStudyException>(refusal).Cause);
    }

    [Theory]
    [InlineData(3000.0)]
    [InlineData(null)]
    public void Joins_consecutive_groups(double? offsetMs) =>
        Assert.Equal(
            Expected("II", 0, 1200),
            Samples(
                Read(
                    Ecg(
                        0,
                        Group(0, 600, "II"),
                        Group(600, 600, "II").With(new() { { Tags.MultiplexGroupTimeOffset, offsetMs } }))),
                "II"));

    [Fact]
    public void Merges_simultaneous_groups_of_other_leads()
    {
        var study = Read(
            Ecg(0, Group(0, 700, "V1"), Group(0, 700, "V2")), Ecg(3, Group(700, 700, "V1"), Group(700, 700, "V2")));

        Assert.Equal(Expected("V1", 0, 1400), Samples(study, "V1"));
        Assert.Equal(Expected("V2", 0, 1400), Samples(study, "V2"));
    }

    [Fact]
    public void A_lead_that_a_strip_lacks_is_flat_there()
    {
        var study = Read(Ecg(0, Group(0, 600, "II")), Ecg(60, Group(0, 600, "V5", "II")));

        Assert.Equal(["II", "V5"], LeadsOf(study));
        Assert.Equal(new float[600], Samples(study, "V5"));
        Assert.Equal(Expected("V5", 0, 600), Samples(study, "V5", segment: 1));
        Assert.Contains("3 s in V5", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Leaves_out_a_strip_of_another_rate()
    {
        var study = Read(
            Ecg(0, Group(0, 2000, "II").With(new() { { Tags.SamplingFrequency, 500 } })),
            Ecg(60, Group(0, 2000, "II")));

        Assert.Equal((RateHz, Start.AddSeconds(60)), (study.Recording.SamplingRateHz, study.Header.StartedAt));
        Assert.Contains("500 Hz were left out", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Refuses_two_patients_unless_they_are_known_to_be_one()
    {
        string[] paths =
        [
            Save(Ecg(0, Group(0, 600, "II"))),
            Save(Ecg(60, Group(0, 600, "II")).With(new() { { Tags.PatientID, "P2" } })),
        ];

        AssertRefused("different patients", paths);
        Assert.Equal(2, StudyReader.Read(paths, new ReadOptions { IsOnePatient = true }).Recording.Segments.Count);
    }

    [Fact]
    public void Refuses_strips_that_are_days_apart() =>
        AssertRefused("hours apart", Save(Ecg(0, Group(0, 600, "II"))), Save(Ecg(200_000, Group(0, 600, "II"))));

    [Fact]
    public void Names_the_object_that_is_cut_short()
    {
        var cut = Save("cut.dcm", new DicomFile(Ecg(60, Group(0, 6000, "II"))).ToBytes()[..^500]);

        Assert.Equal(cut, AssertRefused("cut short", Save(Ecg(0, Group(0, 600, "II"))), cut).Path);
    }

    [Fact]
    public void Takes_little_more_memory_than_the_floats()
    {
        const int Length = 100_000;
        string[] paths =
        [
            Save(Ecg(0, Group(0, Length, "V1", "V2"))),
            Save(Ecg(Length / RateHz, Group(0, Length, "V1", "V2"))),
        ];
        Read(paths);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Read(paths);

        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / (4.0 * Length * sizeof(float)), 1, 1.5);
    }
}
