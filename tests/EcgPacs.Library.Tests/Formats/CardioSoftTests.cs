using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EcgPacs.Sdk;
using EcgPacs.Studies;

namespace EcgPacs.Formats.Tests;

public partial class CardioSoftTests : StudyFixture
{
    private static readonly SampleExport Bicycle = SampleExport.Of(19, "I", "2", "3");
    private static readonly SampleExport Limbs = SampleExport.Of(19, "I", "II", "III", "V5");

    [Fact]
    public void Reads_the_full_disclosure_with_its_patient_and_course()
    {
        var study = Read(Save("a.xml", (Bicycle with { StripSeconds = [1] }).ToString()));

        Assert.Equal(["I", "2", "3"], LeadsOf(study));
        Assert.All([0, 1, 2], lead =>
            Assert.Equal(Bicycle.Microvolts(lead, ..), Samples(study, Bicycle.Leads[lead].Label)));
        Assert.Equal(
            new Patient { Id = "P1001", Name = "Sämple^Alex", BirthDate = new(1951, 8, 2), Sex = Sex.Female },
            study.Header.Patient);
        Assert.Equal("A77", study.Header.AccessionNumber);
        Assert.Equal(SampleFiles.Start.AddSeconds(0.5), study.Header.StartedAt);
        Assert.Equal(
            [
                new(-0.5, StageKind.Rest) { PowerWatts = 0 },
                new(3.5, StageKind.Exercise) { Number = 1, PowerWatts = 50 },
                new(9.5, StageKind.Exercise) { Number = 2, PowerWatts = 100 },
                new Stage(15.5, StageKind.Recovery) { PowerWatts = 0 },
            ],
            study.Clinical.Stages);
        Assert.Equal([new BloodPressure(5.5, 140, 80)], study.Clinical.Pressures);
        Assert.Equal(("WHO", "Fatigue"), (study.Clinical.Protocol, study.Clinical.ReasonForStopping));
        Assert.Equal(165.1, study.Clinical.HeightCm!.Value, 0.01);
        Assert.Equal((0.05, 150), (study.Recording.Leads[2].HighPassHz, study.Recording.Leads[2].LowPassHz));
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void Keeps_the_values_of_the_device_without_its_marks_for_none()
    {
        var values = Read(Save("a.xml", Bicycle.ToString())).DeviceValues!;

        Assert.Equal(
            (71, 162, 163), (values.Rest!.BeatsPerMinute, values.Peak!.BeatsPerMinute, values.MaxBeatsPerMinute));
        Assert.Equal([new("I", -170), new("2", -170), new DeviceStLevel("3", -170)], values.Peak.StLevels);
        Assert.Equal(60, values.StPointMilliseconds);
        Assert.Equal(
            [(1.5, 72, 0), (3.5, 74, 3)],
            values.Trend.Take(2)
                .Select(one => (one.TimeSeconds!.Value, one.BeatsPerMinute!.Value, one.StLevels.Count)));
    }

    [Fact]
    public void A_treadmill_has_its_speed_in_kilometres_and_its_grade()
    {
        var text = Bicycle.ToString()
            .Replace("<Grade units=\"rpm\">", "<Speed units=\"MPH\">2.5</Speed><Grade units=\"%\">");

        var stage = Read(Save("a.xml", text)).Clinical.Stages[1];

        Assert.Equal((4.02, 6), (Math.Round(stage.SpeedKmPerHour!.Value, 2), stage.GradePercent));
    }

    [Fact]
    public void Phases_in_another_language_are_known_by_their_order()
    {
        var text = Bicycle.ToString().Replace(">Pretest<", ">Vorphase<").Replace(">Exercise<", ">Belastung<");

        Assert.Equal(
            [StageKind.Rest, StageKind.Exercise, StageKind.Exercise, StageKind.Recovery],
            Read(Save("a.xml", text)).Clinical.Stages.Select(stage => stage.Kind));
    }

    [Fact]
    public void Among_more_phases_exercise_is_known_by_its_load_or_not_at_all()
    {
        const string First = "<Phase><PhaseName>Liegen</PhaseName><PhaseDuration><Minute>0</Minute>"
            + "<Second>0</Second></PhaseDuration></Phase>";
        var text = Bicycle.ToString().Replace(">Pretest<", ">Vorphase<").Replace(">Exercise<", ">Belastung<")
            .Replace("<Protocol>", "<Protocol>" + First);

        var unloaded = Read(Save("b.xml", text.Replace("Load", "Other")));

        Assert.Equal(
            [StageKind.Rest, StageKind.Exercise, StageKind.Exercise, StageKind.Recovery],
            Read(Save("a.xml", text)).Clinical.Stages.Select(stage => stage.Kind));
        Assert.Empty(unloaded.Clinical.Stages);
        Assert.Contains(unloaded.Warnings, warning => warning.Contains("which phase"));
    }

    [Fact]
    public void Without_full_disclosure_the_strips_are_read_and_never_spliced()
    {
        var study = Read(Save("a.xml", (Limbs with { BlockLength = 0, StripSeconds = [12, 1, 13] }).ToString()));

        Assert.Equal([(0, 400), (11, 400), (13.1, 180)], SegmentsOf(study));
        Assert.Equal(Limbs.Microvolts(3, 2400..2800), Samples(study, "V5", segment: 1));
        Assert.Equal((3, 0), (study.Clinical.Stages[1].StartSeconds, study.Recording.MissingEndSeconds));
        Assert.Contains(study.Warnings, warning => warning.Contains("only its strips"));
    }

    [Fact]
    public void An_export_with_no_waveform_names_the_option() => Assert.True(
        AssertRefused("full disclosure", Save("a.xml", (Bicycle with { BlockLength = 0 }).ToString())).HasNoWaveform);

    [Theory]
    [InlineData(1, "I", "2", "3")]
    [InlineData(1, "I", "II", "III", "V5")]
    [InlineData(1, "V1", "V5")]
    [InlineData(10, "I", "2", "3")]
    public void Samples_in_another_order_are_refused(int blockLength, params string[] leads) => AssertRefused(
        "not in the known order",
        Save("a.xml", (SampleExport.Of(19, leads) with { BlockLength = blockLength }).ToString()));

    [Fact]
    public void Blocks_of_another_length_are_read_only_if_the_lines_show_it()
    {
        var text = (Bicycle with { BlockLength = 950 }).ToString();

        Assert.Equal(Bicycle.Microvolts(1, ..), Samples(Read(Save("a.xml", text)), "2"));
        AssertRefused("not in the known order", Save("b.xml", text.Replace(",\n", ",")));
    }

    [Fact]
    public void Mains_hum_is_not_taken_for_another_order()
    {
        // With four leads at 200 Hz, 50 Hz repeats itself after as many values as a frame would have.
        var humming = SampleExport.Of(19, "V1", "V2", "V4", "V5").Leads.Select(lead =>
            (lead.Label, lead.Steps.Select((step, at) => step + (int)(20 * Math.Sin(at * Math.PI / 2))).ToArray()));
        var export = new SampleExport(200, [.. humming]);

        Assert.Equal(export.Microvolts(3, ..), Samples(Read(Save("a.xml", export.ToString())), "V5"));
    }

    [Fact]
    public void Leads_under_wrong_names_and_lost_lines_are_refused()
    {
        var lines = Bicycle.ToString().Split('\n').ToList();
        lines.RemoveAt(lines.Count - 20);

        AssertRefused("not the sum", Save("a.xml", Limbs.ToString().Replace("I,II,III,V5", "I,III,V5,II")));
        AssertRefused("not continuous", Save("b.xml", string.Join('\n', lines)));
        AssertRefused("states 3 channels and names 2", Save("c.xml", Bicycle.ToString().Replace("I,2,3", "I,2")));
    }

    [Fact]
    public void A_count_after_the_samples_is_no_sample()
    {
        const string End = "</FullDisclosureData>";
        var text = Bicycle.ToString().Replace(",\n" + End, "<SampleCountTotal>11400</SampleCountTotal>" + End);

        Assert.Equal(Bicycle.Microvolts(2, ..), Samples(Read(Save("a.xml", text)), "3"));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encoding_line_ends_and_letter_case_make_no_difference(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        var clean = Read(Save("a.xml", Limbs.ToString()));
        var upper = Tag().Replace(Limbs.ToString(), tag => tag.Value.ToUpperInvariant())
            .Replace("I,II,III,V5", "i,ii,iii,v5");

        Assert.All(["\r\n", "\r", ""], lineEnd =>
        {
            var bytes = encoding.GetBytes(upper.ReplaceLineEndings(lineEnd));
            AssertSame(clean, Read(Save("a.xml", [.. hasMark ? encoding.GetPreamble() : [], .. bytes])));
        });
    }

    [Fact]
    public void A_declared_code_page_is_used()
    {
        var text = Bicycle.ToString().Replace("ISO8859-1", "windows-1251").Replace("Sämple", "Образец");

        var study = Read(Save("a.xml", CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(text)));

        Assert.Equal("Образец^Alex", study.Header.Patient.Name);
    }

    [Theory]
    [InlineData(200, 80.5)]
    [InlineData(0, 0)]
    public void The_values_of_the_device_and_a_lost_end_survive_in_dicom(int blockLength, double missingSeconds)
    {
        var export = Bicycle with { RecoverySeconds = 84, BlockLength = blockLength, StripSeconds = [1, 12] };
        var study = Read(Save("a.xml", export.ToString()));

        var copy = Read([.. DicomEcgWriter.ToFiles(study).Reverse().Select(file => file.Dataset)]);

        Assert.Equal(missingSeconds, copy.Recording.MissingEndSeconds);
        Assert.Single(copy.Warnings);
        AssertSame(study, copy);
    }

    [Fact]
    public void An_order_number_that_dicom_cannot_hold_is_left_out_of_it()
    {
        var study = Read(Save("a.xml", Bicycle.ToString().Replace("A77", "A7777777777777777")));

        Assert.Equal("A7777777777777777", study.Header.AccessionNumber);
        Assert.Null(Read(DicomEcgWriter.ToFiles(study).Single().Dataset).Header.AccessionNumber);
    }

    [Fact]
    public void Picked_channels_rename_the_values_of_the_device_too()
    {
        var options = new ReadOptions { Channels = ChannelChoice.ParseList("3=V5, i") };

        var study = StudyReader.Read([Save("a.xml", Bicycle.ToString())], options);

        Assert.Equal(["V5", "I"], LeadsOf(study));
        Assert.Equal(Bicycle.Microvolts(2, ..), Samples(study, "V5"));
        Assert.Equal(["I", "V5"], study.DeviceValues!.Peak!.StLevels.Select(level => level.Lead));
    }

    private static void AssertSame(Study expected, Study actual)
    {
        static string Facts(Study study) => JsonSerializer.Serialize(
            new object?[] { study.Header.Patient, study.Clinical.Stages, study.DeviceValues, study.Warnings });
        Assert.Equal(Facts(expected), Facts(actual));
        Assert.Equal(LeadsOf(expected), LeadsOf(actual));
        Assert.All(LeadsOf(expected), lead => Assert.Equal(Samples(expected, lead), Samples(actual, lead)));
    }

    [GeneratedRegex("<[^?>]+>")]
    private static partial Regex Tag();
}
