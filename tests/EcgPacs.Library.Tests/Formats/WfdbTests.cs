using EcgPacs.Sdk;
using static EcgPacs.Formats.Tests.SampleFiles;

namespace EcgPacs.Formats.Tests;

public class WfdbTests : StudyFixture
{
    [Theory]
    [InlineData("16", "0100FFFF2C01")]
    [InlineData("16+3", "AAAAAA0100FFFF2C01")]
    [InlineData("61", "0001FFFF012C")]
    [InlineData("160", "0180FF7F2C81")]
    [InlineData("212", "01F0FF2C01")]
    [InlineData("310", "0260FE4F")]
    [InlineData("311", "01FCCF12")]
    [InlineData("24", "010000FFFFFF2C0100")]
    [InlineData("32", "01000000FFFFFFFF2C010000")]
    public void Reads_each_format(string format, string hex) =>
        Assert.Equal(
            [1, -1, 300],
            Samples(Read(Record($"r 1 360 3\nr.dat {format} 1000 12 0 0 0 0 II", Convert.FromHexString(hex))), "II"));

    [Theory]
    [InlineData("0 8 0", 500)]
    [InlineData("200 8 20", 400)]
    [InlineData("200(-20) 8 20", 600)]
    [InlineData("0.5(0)/uV 8 0", 200)]
    [InlineData("1e5/V 8 0", 1000)]
    public void Applies_gain_baseline_and_unit(string fields, float expected) =>
        Assert.Equal([expected], Samples(Read(Record($"r 1 360\nr.dat 80 {fields} 0 0 0 II", [228])), "II"));

    [Fact]
    public void Reads_several_files_and_only_their_ecg_signals()
    {
        Save("r.xyz", Bytes(7, 8));
        var header = Record(
            "# a comment\r\nr 4 250/360 2 9:30:00 05/03/2024\r\nr.dat 16x2 10/mmHg 0 0 0 0 0 ABP\r\n"
                + "r.dat 16 1000 0 0 0 0 0 ECG\r\n"
                + "r.dat 16 1000 0 0 0 0 0 ECG\r\nr.xyz 16 1000 0 0 0 0 0 vx\r\n",
            Bytes(9, 9, 1, 2, 9, 9, 3, 400));

        var study = Read(header);

        Assert.Equal(["ECG 1", "ECG 2", "X"], LeadsOf(study));
        Assert.Equal([1, 3, 2, 400, 7, 8], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
        Assert.Equal((250, Start), (study.Recording.SamplingRateHz, study.Header.StartedAt));
    }

    [Theory]
    [InlineData("")]
    [InlineData(" 0 12 0")]
    public void A_signal_without_a_gain_is_uncalibrated_until_the_user_vouches_for_it(string fields)
    {
        var path = Record($"r 1 360\nr.dat 16{fields}", Bytes(0, 200));

        var vouched = StudyReader.Read([path], new ReadOptions { Unit = "mV" });

        Assert.Contains("no gain", Read(path).Recording.CalibrationProblem);
        Assert.Null(vouched.Recording.CalibrationProblem);
        Assert.Equal([0, 1000], Samples(vouched, "ECG"));
    }

    [Fact]
    public void Passes_over_lines_after_the_stated_signals() =>
        Assert.Equal([1, 2], Samples(Read(Record("r 1\nr.dat 16 1000\nExported on Monday", Bytes(1, 2))), "ECG"));

    [Fact]
    public void Invalid_samples_are_a_gap() => Assert.Equal(
        [(0, 2), (1.02, 1)],
        SegmentsOf(Read(Record("r 1 100\nr.dat 16", Bytes([1, 2, .. Enumerable.Repeat(short.MinValue, 100), 3])))));

    [Theory]
    [InlineData("#<age>: 51\n#<sex>: F", 51.0, Sex.Female)]
    [InlineData("# age: 81\n# sex: male\n# Stage: 3", 81.0, Sex.Male)]
    [InlineData("#Age: 56  Sex: M", 56.0, Sex.Male)]
    [InlineData("# 69 M 1085 1629 x1", 69.0, Sex.Male)]
    [InlineData("# -1 F 1085", null, Sex.Female)]
    [InlineData("# age: n/a\n# sex: n/a", null, null)]
    public void Reads_age_and_sex_from_the_comments(string comments, double? age, Sex? sex)
    {
        var clinical = Read(Record($"r 1\nr.dat 16\n{comments}", Bytes(1, 200))).Clinical;

        Assert.Equal((age, sex), (clinical.AgeYears, clinical.Sex));
    }

    [Theory]
    [InlineData("r 1 360 99999999999\nr.dat 16", "cut short")]
    [InlineData("r 1 360\nother.dat 16", "other.dat is missing")]
    [InlineData("r 1 360\n../r.dat 16", "beside its header")]
    [InlineData("r 2 360\nr.dat 16", "states 2 signals and describes 1")]
    [InlineData("r 1 360\nr.dat 16\nr.dat 16", "states 1 signals and describes 2")]
    [InlineData("r 99999999 360\nr.dat 16", "channels")]
    [InlineData("r 1 0\nr.dat 16", "sampling rate")]
    [InlineData("r 1 360\nr.dat 516", "FLAC")]
    [InlineData("r 1 360\nr.dat 16 2,000", "not a plain number")]
    [InlineData("r/2 1 360\nr_1 100\nr_2 100", "segment r_1 is missing")]
    [InlineData("r/1 1 360\nr 100", "segments of its own")]
    public void Names_what_is_wrong_with_a_record(string header, string cause) =>
        AssertRefused(cause, Record(header, Bytes(1, 2)));

    [Fact]
    public void Format_8_adds_up_the_steps_of_each_signal_from_its_initial_value()
    {
        const string Header = "r 2 360\nr.dat 8 1000 10 0 500 0 0 V1\nr.dat 8 1000 10 7 -9 0 0 V5";

        var study = Read(Record(Header, [0, 0, 127, 1, 128, 1]));

        Assert.Equal([500, 627, 499, -16, -15, -14], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
    }

    [Theory]
    [InlineData("310")]
    [InlineData("311")]
    public void Groups_of_three_samples_stay_whole_through_a_long_file_of_two_signals(string format)
    {
        static int Value(int index) => index % 1021 - 510;
        static int Packed(string format, int a, int b, int c) => format == "311"
            ? a | (b << 10) | (c << 20)
            : (a << 1) | ((c & 31) << 11) | (b << 17) | (c >> 5 << 27);
        var groups = Enumerable.Range(0, 120_003).Select(index => Value(index) & 1023).Chunk(3)
            .SelectMany(three => BitConverter.GetBytes(Packed(format, three[0], three[1], three[2])));

        var study = Read(Record($"r 2 360\nr.dat {format} 1000\nr.dat {format} 1000", [.. groups]));

        Assert.Equal(Enumerable.Range(0, 60_001).Select(at => (float)Value(2 * at + 1)), Samples(study, "ECG 2"));
    }

    [Fact]
    public void Several_samples_a_frame_raise_the_rate_and_a_skew_is_undone()
    {
        const string Rest = "1000 16 0 0 0 0";
        var header = $"r 3 100 2\nr.dat 16x2 {Rest} V1\nr.dat 16 {Rest} V2\nr.dat 16x2:1 {Rest} V5";

        var study = Read(Record(header, Bytes(1, 2, 9, 0, 0, 3, 400, 9, 11, 12, 0, 0, 9, 13, 140)));

        Assert.Equal(200, study.Recording.SamplingRateHz);
        Assert.Equal([1, 2, 3, 400, 11, 12, 13, 140], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
        Assert.Contains("V2 has a lower sampling rate", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Segments_are_one_study_whatever_their_gains_and_the_order_of_their_signals()
    {
        Save("layout.hea", "layout 2 100 0\n~ 0 1 16 0 0 0 0 V1\n~ 0 1 16 0 0 0 0 V5");
        Save("a.hea", "a 2 100 2\na.dat 16 1000 16 0 0 0 0 V1\na.dat 16 1000 16 0 0 0 0 V5");
        Save("a.dat", Bytes(1, 2, 3, 400));
        Save("b.hea", "b 2 100 1\nb.dat 16 500 16 0 0 0 0 V5\nb.dat 16 500 16 0 0 0 0 V1");
        Save("b.dat", Bytes(5, 6));
        var path = Save("r.hea", "r/5 2 100 105\nlayout 0\na 2\nb 1\n~ 100\na 2");

        var study = Read(path);

        Assert.Equal([(0, 3), (1.03, 2)], SegmentsOf(study));
        Assert.Equal([1, 3, 12, 2, 400, 10], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
        Assert.All<string[]>([[Folder.Path], Directory.GetFiles(Folder.Path)], inputs =>
            Assert.Equal([path], Assert.Single(StudyFinder.Find(inputs).Studies).Paths));

        Save("a.dat", Bytes(1, 2, 3));
        Assert.Equal(1.04, Read(path).Recording.MissingEndSeconds);
    }

    [Fact]
    public void An_end_of_invalid_samples_or_a_last_gap_is_a_loss()
    {
        var samples = Bytes([1, 200, .. Enumerable.Repeat(short.MinValue, 300)]);
        var invalid = Record("r 1 100 302\nr.dat 16 1000", samples);
        Save("a.hea", "a 1 100 2\nr.dat 16 1000");
        var gap = Save("g.hea", "g/2 1 100 302\na 2\n~ 300");

        Assert.All([invalid, gap], path => Assert.Equal(3, Read(path).Recording.MissingEndSeconds, 6));
    }

    [Fact]
    public void A_record_that_ends_early_is_read_with_its_loss()
    {
        var study = Read(Record("r 1 100 6002\nr.dat 16 1000", [.. Bytes(1, 200), 7]));

        Assert.Equal([1, 200], Samples(study, "ECG"));
        Assert.Contains("the last 60 s", Assert.Single(study.Warnings));
    }

    [Fact]
    public void The_option_picks_a_signal_that_is_named_as_another()
    {
        var path = Record("r 2 100\nr.dat 16 1000\nr.dat 16 1000 16 0 0 0 0 EMG", Bytes(1, 2, 3, 400));

        Assert.Equal([2, 400], Samples(StudyReader.Read([path], new() { Channels = [new("emg", "V5")] }), "V5"));
    }

    private string Record(string header, byte[] samples)
    {
        Save("r.dat", samples);
        return Save("r.hea", header);
    }
}
