using EcgPacs.Sdk;
using EcgPacs.Studies;
using static EcgPacs.Formats.Tests.SampleFiles;

namespace EcgPacs.Formats.Tests;

public class EdfAndIshneTests : StudyFixture
{
    [Fact]
    public void Reads_the_ecg_of_an_edf_file_with_its_patient_filters_and_stages()
    {
        var study = Read(Save("a.bin", Edf("EDF+C", "uV", "+0||", "+1||\0+1.5|Stage 1|")));

        Assert.Equal(["V5"], LeadsOf(study));
        Assert.Equal(Expected("V5", 0, 400).Select(stored => stored / 2 + 10), Samples(study, "V5"));
        Assert.Equal((0.05, 150), (study.Recording.Leads[0].HighPassHz, study.Recording.Leads[0].LowPassHz));
        Assert.Equal(
            ("P1001", 72, Sex.Female, Start),
            (study.Header.Patient.Id, study.Clinical.AgeYears, study.Clinical.Sex, study.Header.StartedAt));
        Assert.Equal([new Stage(1.5, StageKind.Exercise) { Number = 1 }], study.Clinical.Stages);
    }

    [Fact]
    public void The_records_of_a_discontinuous_edf_file_are_segments()
    {
        var study = Read(Save("a.edf", Edf("EDF+D", "uV", "+0.5||", "+1.5||", "+60||")));

        Assert.Equal([(0, 400), (59.5, 200)], SegmentsOf(study));
        Assert.Equal(Start.AddSeconds(0.5), study.Header.StartedAt);
    }

    [Theory]
    [InlineData("mV", "too much for an ECG")]
    [InlineData("nV", "too little for an ECG")]
    [InlineData("", "no unit")]
    public void A_wrong_unit_is_named_and_the_option_corrects_it(string unit, string cause)
    {
        var path = Save("a.edf", Edf("EDF+C", unit, "+0||"));

        var (stated, corrected) = (Read(path), StudyReader.Read([path], new ReadOptions { Unit = "uV" }));

        Assert.Contains(cause, stated.Recording.CalibrationProblem);
        Assert.Contains("--unit", stated.Recording.CalibrationProblem);
        Assert.Null(corrected.Recording.CalibrationProblem);
        Assert.Equal(SampleFiles.Signal("V5", 0) / 2f + 10, Samples(corrected, "V5")[0]);
    }

    [Theory]
    [InlineData("EDF+C", 1, 400, 0)]
    [InlineData("EDF+C", 241, 299, 0.505)]
    [InlineData("EDF+C", 450, 200, 1)]
    [InlineData("EDF+D", 1, 200, 1)]
    public void An_edf_file_that_ends_early_is_read_as_far_as_it_goes(string kind, int cut, int count, double lost)
    {
        var study = Read(Save("a.edf", Edf(kind, "uV", "+0||", "+1||")[..^cut]));

        Assert.Equal(Expected("V5", 0, count).Select(stored => stored / 2 + 10), Samples(study, "V5"));
        Assert.Equal(lost, study.Recording.MissingEndSeconds);
        Assert.Equal(lost > 0 ? 1 : 0, study.Warnings.Count(warning => warning.Contains("cut short")));
    }

    [Fact]
    public void An_ishne_file_that_ends_early_is_read_with_its_loss()
    {
        var study = Read(Save("a.ecg", Ishne(2 + 30 * RateHz, 1, 2, 3, 400, 5)));

        Assert.Equal([5, 1000], Samples(study, "V5"));
        Assert.Contains("the last 30 s", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Reads_the_24_bits_of_bdf()
    {
        var study = Read(Save("a.bdf", Bdf("+0||", "+1||\0+1.5|Stage 1|")));

        Assert.Equal(Expected("V5", 0, 400), Samples(study, "V5").Select(microvolts => MathF.Round(microvolts, 2)));
        Assert.Equal(("BDF", 1.5), (study.Header.Sources[0].Format, study.Clinical.Stages[0].StartSeconds));
    }

    [Fact]
    public void Signals_that_are_only_numbered_are_read_and_others_must_be_picked()
    {
        const int Labels = 256;
        var file = Edf("EDF+C", "uV", "+0||").With(Labels + 16, "Ch 2  ");
        var path = Save("a.edf", file);

        AssertRefused("1 \"Pleth\", 2 \"Ch 2\". Pick the leads with --channels", path);
        Assert.Equal(["II"], LeadsOf(StudyReader.Read([path], new() { Channels = [new("2", "ii")] })));
        Assert.Equal(["Ch 2"], LeadsOf(Read(Save("b.edf", file.With(Labels, "Ch 1 ")))));
    }

    [Fact]
    public void Refuses_an_edf_file_whose_records_cannot_be_placed()
    {
        AssertRefused("out of order", Save("b.edf", Edf("EDF+D", "uV", "+5||", "+1||")));
        AssertRefused("the limit is 26", Save("d.edf", Edf("EDF+C", "uV", "-999999999999||")));
        AssertRefused("hours apart", Save("c.edf", Edf("EDF+D", "uV", "+0||", "+50000||")));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    public void Reads_ishne_whether_it_counts_the_samples_of_one_lead_or_of_all(int statedSamples)
    {
        var study = Read(Save("a.ecg", Ishne(statedSamples, 1, 2, -3, 4, 5, 600)));

        Assert.Equal(["II", "V5"], LeadsOf(study));
        Assert.Equal([2.5f, -7.5f, 12.5f, 5, 10, 1500], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
        Assert.Equal(
            new Patient
            {
                Id = "P1001",
                Name = "Sample^Alex",
                Sex = Sex.Female,
                BirthDate = new(1951, 8, 2),
            },
            study.Header.Patient);
        Assert.Equal((RateHz, Start), (study.Recording.SamplingRateHz, study.Header.StartedAt));
    }

    [Theory]
    [InlineData("Startdate 05-MAR-1984", "05.03.8409.30.00", 1984)]
    [InlineData("Startdate 05-MAR-2085", "05.03.yy09.30.00", 2085)]
    [InlineData("Exercise test", "05.03.8409.30.00", 2084)]
    [InlineData("Exercise test", "05/03/8509:30:00", 1985)]
    [InlineData("Startdate X ", "01.01.8509.30.00", null)]
    public void The_year_of_an_edf_file_is_the_full_one_if_it_has_one(string recording, string start, int? year) =>
        Assert.Equal(
            year is { } known ? Start.AddYears(known - Start.Year) : null,
            Read(Save("a.edf", Edf("EDF+C", "uV", "+0||").With(88, recording).With(168, start))).Header.StartedAt);

    [Theory]
    [InlineData("-1", 400, 0)]
    [InlineData("0", 400, 0)]
    [InlineData("1", 200, 1)]
    public void Records_that_the_header_does_not_count_are_read_or_named(string count, int samples, int warnings)
    {
        var study = Read(Save("a.edf", Edf("EDF+C", "uV", "+0||", "+1||").With(236, count)));

        Assert.Equal([(0, samples)], SegmentsOf(study));
        Assert.Equal(warnings, study.Warnings.Count(warning => warning.Contains("1 s longer")));
        Assert.Equal("Sample Cart", study.Header.Device);
    }

    [Fact]
    public void A_cut_file_that_counts_no_records_may_have_lost_any_amount()
    {
        var study = Read(Save("a.edf", Edf("EDF+C", "uV", "+0||", "+1||").With(236, "-1")[..^10]));

        Assert.True(study.Recording.MissingEndSeconds > Sdk.Recording.NegligibleLossSeconds);
        Assert.Contains(study.Warnings, warning => warning.Contains("any amount"));
    }

    [Fact]
    public void The_option_gives_the_unit_of_an_ishne_file_that_has_no_resolution()
    {
        var file = Ishne(2, 1, 2, 500, 600);
        var (none, one) = (Save("a.ecg", file.With(206, "\0\0\0\0")), Save("b.ecg", file.With(206, "\0\0")));

        var corrected = StudyReader.Read([none], new ReadOptions { Unit = "uV" });

        Assert.Contains("--unit", Read(none).Recording.CalibrationProblem);
        Assert.Equal((null, 600), (corrected.Recording.CalibrationProblem, Samples(corrected, "V5")[1]));
        Assert.NotNull(StudyReader.Read([one], new ReadOptions { Unit = "nV" }).Recording.CalibrationProblem);
    }

    [Fact]
    public void Refuses_an_ishne_length_that_lies() =>
        AssertRefused("cut short", Save("a.ecg", Ishne(int.MaxValue, 1, 2)));
}
