namespace EcgPacs.Formats.Tests;

/// <summary>Tables whose headings are not one plain row. Each holds the same two leads at 500 Hz.</summary>
public class TableHeaderTests : StudyFixture
{
    private const string Tabs = "0.125\t-0.02\n1.5\t1.25\n-0.5\t0.03\n";
    private const string Commas = "0.125,-0.02\n1.5,1.25\n-0.5,0.03\n";
    private const string Timed = "0\t0.125\t-0.02\n0.002\t1.5\t1.25\n0.004\t-0.5\t0.03\n";

    [Theory]
    [InlineData("Interval=\t0.002 s\nChannelTitle=\tII\tV5\nRange=\t2.000 mV\t2.000 mV\n" + Tabs)]
    [InlineData("Interval=\t2 ms\nChannelTitle=\tII\tV5\nRange=\t10 V\t10 V\nUnitName=\tmV\tmV\nTop=\t5\t5\n" + Timed)]
    [InlineData("Sampling rate,500\nChannel,II,V5\nUnit,mV,mV\n" + Commas)]
    [InlineData("Abtastrate: 0,5 kHz\nKanal,II,V5\nEinheit,mV,mV\n" + Commas)]
    [InlineData("a.acq\n2 msec/sample\n2 channels\nII\nmV\nV5\nmV\nsec\tCH1\tCH2\n\t300\t300\n" + Timed)]
    [InlineData("a.acq\n500 samples/sec\n2 channels\nII\nmV\nV5\nmV\nCH1\tCH2\n300\t300\n" + Tabs)]
    [InlineData("\"2 msec/sample\",\n\"2 channels\",\n\"II\",\n\"mV\",\nV5,\nmV,\nCH1,CH2\n" + Commas)]
    [InlineData("2 msec/sample\n2 channels\nII\nmV\nV5\nmV\nCH1\tCH5\n" + Tabs)]
    [InlineData("500 Hz\nUnit: mV\nTraces\tII\tV5\t\n0.125\t-0.02\t\n1.5\t1.25\t\n-0.5\t0.03\t")]
    [InlineData("Sampling: 500 Hz\nChannel 1: II, mV\nChannel 2: V5, mV\n" + Tabs)]
    [InlineData("Rate 500 Hz\nUnit: mV\nChannel names: II V5\n0.125 -0.02\n1.5 1.25\n-0.5 0.03")]
    [InlineData("'sample interval','II','V5'\n'0.002 sec','uV','uV'\n0,125,-20\n1,1500,1250\n2,-500,30")]
    [InlineData(
        "Time,II_uV,V5_uV\n05.03.2024 09:30:00.000,125,-20\n05.03.2024 09:30:00.002,1500,1250\n"
            + "05.03.2024 09:30:00.004,-500,30")]
    [InlineData("# Sampling Rate (Hz):= 500.00\n# Labels:= II\tV5\n# Units: mV\n" + Tabs)]
    [InlineData("Low-pass frequency: 150 Hz\nfs = 500\nLeads: II, V5\nUnits: mV, mV\n" + Tabs)]
    [InlineData("Sample interval [ms]: 2\nChannel 1: II (mV)\nChannel 2: V5 (mV)\n2024\t3\t5\nData\n" + Tabs)]
    [InlineData("Sample rate: 500 Hz\nResolution: 5 uV/LSB\nII;V5\n25;-4\n300;250\n-100;6")]
    [InlineData(
        "# {\"a\": {\"sensor\": [\"II\", \"V5\"], \"column\": [\"I1\", \"A1\", \"A2\"], \"sampling rate\": 500, "
            + "\"label\": [\"A1\", \"A2\"], \"unit\": \"uV\"}}\n# End\n0\t125\t-20\t\n0\t1500\t1250\t\n0\t-500\t30\t")]
    [InlineData("Time\tECG\t\n\tII\tV5\ns\tmV\tmV\n" + Timed)]
    [InlineData("Time\tLead\tLead\n\tII\tV5\n\tCAL\tCAL\n(s)\t(mV)\t(mV)\n" + Timed)]
    [InlineData("Elapsed time   II   V5\n(seconds) (mV) (mV)\n0 0.125 -0.02\n0.002 1.5 1.25\n0.004 -0.5 0.03")]
    [InlineData("Time (s) Lead II (mV) Lead V5 (mV)\n0 0.125 -0.02\n0.002 1.5 1.25\n0.004 -0.5 0.03")]
    [InlineData("# fs: 500\n\"II_mV\" \"V5_mV\"\n\"1\" 0.125 -0.02\n\"2\" 1.5 1.25\n\"3\" -0.5 0.03")]
    [InlineData(
        "Dev_Timestamp_Unix,Dev_ECG_LL-RA_CAL,V5\nms,uV,uV\n"
            + "1709629200000,125,-20\n1709629200002,1500,1250\n1709629200004,-500,30")]
    [InlineData(
        "Phone time;sensor timestamp;II [uV];V5 [uV]\n09:30:00;1709629200000000000;125;-20\n"
            + "09:30:00;1709629200002000000;1500;1250\n09:30:00;1709629200004000000;-500;30")]
    [InlineData("Sampling rate: 500 Hz\ntime,II_uV,V5_uV\n0,125,-20\n1,1500,1250\n2,-500,30")]
    [InlineData("Sampling rate,500,500\nUnit,mV,mV\nLabel,II,V5\n" + Commas)]
    [InlineData("ACC sampling rate: 100 Hz\nECG sampling rate: 500 Hz\nUnit: mV\nII,V5\n" + Commas)]
    [InlineData("fs: 500\nGain: 200 adu/mV\nII;V5\n25;-4\n300;250\n-100;6")]
    [InlineData("fs: 500\nUnit: 5 uV\nII;V5\n25;-4\n300;250\n-100;6")]
    [InlineData("fs: 500\nUnit: mV\nResolution: 16\nGain: 1000\nII,V5\n" + Commas + "End of data\n")]
    [InlineData("time,II_uV,V5_uV\n23:59:59.998,125,-20\n00:00:00.000,1500,1250\n00:00:00.002,-500,30")]
    public void Finds_the_rate_the_unit_and_the_leads(string text)
    {
        var study = Read(Save("a.txt", text));

        Assert.Equal(["II", "V5"], LeadsOf(study));
        Assert.Equal([125, 1500, -500, -20, 1250, 30], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
        Assert.Equal((500, null), (study.Recording.SamplingRateHz, study.Recording.CalibrationProblem));
    }

    [Theory]
    [InlineData("Name,Sample\nSample Rate,500 hertz\nLead,Lead I\nUnit,µV\n\n125.5\n1500.5\n-500.5", "I")]
    [InlineData("Name,Sample\nSample Rate,500 hertz\nLead,Lead I\nUnit,µV\n\n125,5\n1500,5\n-500,5", "I")]
    [InlineData("ECG of a sample\nSampling frequency: 500 Hz\nLead II (uV)\n125.5\n1500.5\n-500.5", "II")]
    [InlineData("Rate: 500 Hz\nECG\nuV\n125.5\n1500.5\n-500.5", "ECG")]
    [InlineData("Rate: 500 Hz\nUnit: uV\n125.5\n1500.5\n-500.5", "ECG")]
    public void Reads_one_column(string text, string lead)
    {
        var study = Read(Save("a.txt", text));

        Assert.Equal([lead], LeadsOf(study));
        Assert.Equal([125.5f, 1500.5f, -500.5f], Samples(study, lead));
        Assert.Equal((500, null), (study.Recording.SamplingRateHz, study.Recording.CalibrationProblem));
    }

    [Theory]
    [InlineData("Original sampling rate: 1 000 Hz\nExport sampling rate: 500 Hz", "1000 and 500 Hz")]
    [InlineData("Sampling rate,100,500", "100 and 500 Hz")]
    [InlineData("Sampling rate: 250 Hz; 500 Hz", "250 and 500 Hz")]
    public void Rates_that_disagree_are_refused(string lines, string cause) =>
        AssertRefused(cause, Save("a.txt", $"{lines}\nII (mV),V5 (mV)\n{Commas}"));

    [Theory]
    [InlineData("Unit: mV\nScale factor: 2.5", "already scaled")]
    [InlineData("Unit: mV\nResolution: 2.5", "already scaled")]
    [InlineData("Unit: mV\nGain,1,2", "already scaled")]
    [InlineData("Resolution: 500 uV/LSB, 250 uV/LSB", "several units")]
    [InlineData("Unit: mV\nUnit: uV", "several units")]
    public void A_scale_that_is_in_doubt_is_no_calibration(string lines, string cause)
    {
        var path = Save("a.txt", $"fs: 500\n{lines}\nII,V5\n{Commas}");

        Assert.Contains(cause, Read(path).Recording.CalibrationProblem);
        Assert.Null(StudyReader.Read([path], new ReadOptions { Unit = "mV" }).Recording.CalibrationProblem);
    }

    [Fact]
    public void A_late_row_settles_the_decimal_mark()
    {
        var rows = string.Concat(Enumerable.Repeat("-229.125\n", 400));

        var study = Read(Save("a.txt", $"fs: 500\nII (uV)\n{rows}0.500\n"));

        Assert.Equal((-229.125f, 0.5f), (Samples(study, "II")[0], Samples(study, "II")[^1]));
    }

    [Fact]
    public void Text_among_the_samples_is_refused() =>
        AssertRefused("Line 6", Save("a.txt", $"fs: 500\nII_mV,V5_mV\n{Commas}Paused\n{Commas}"));

    [Fact]
    public void Milliseconds_since_1970_may_count_in_ones() => Assert.Equal(
        1000,
        Read(Save("a.csv", "timestamp,II\n1709629200000,1\n1709629200001,9\n1709629200002,1"))
            .Recording.SamplingRateHz);

    [Fact]
    public void Times_that_contradict_the_stated_rate_count_with_a_warning()
    {
        var study = Read(Save("a.txt", "Sampling rate: 250 Hz\ntime\tII_mV\tV5_mV\n" + Timed));

        Assert.Equal(500, study.Recording.SamplingRateHz);
        Assert.Contains("states 250 Hz", Assert.Single(study.Warnings));
    }

    [Theory]
    [InlineData("fs: 500\nPatient\tII\tAux\n" + Tabs)]
    [InlineData("fs: 500\nSample\tII\tAux\n" + Tabs)]
    [InlineData("fs: 500\nTraces,II,V5\n1,2,\n3,1,\n0,0,")]
    public void Headings_that_could_be_shifted_are_refused(string text) =>
        AssertRefused("3 headings over 2 columns", Save("a.txt", text));

    [Theory]
    [InlineData("3=V5,a=II", null)]
    [InlineData("4", "no channel \"4\". It has 1 \"time\", 2 \"A\", 3 \"B\"")]
    [InlineData("2=II,3=Lead II", "twice")]
    public void The_option_picks_and_names_columns(string list, string? cause)
    {
        var path = Save("a.txt", "time\tA (mV)\tB (mV)\n" + Timed);
        var options = new ReadOptions { Channels = ChannelChoice.ParseList(list) };

        if (cause is null)
        {
            var study = StudyReader.Read([path], options);
            Assert.Equal([-20, 1250, 30, 125, 1500, -500], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
            Assert.Equal(["V5", "II"], LeadsOf(study));
        }
        else
        {
            var refusal = Assert.Throws<UnreadableStudyException>(() => StudyReader.Read([path], options));
            Assert.Contains(cause, refusal.Cause);
        }
    }
}
