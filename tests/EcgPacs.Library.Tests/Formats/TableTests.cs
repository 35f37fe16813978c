using System.Text;
using CsCheck;
using static System.FormattableString;

namespace EcgPacs.Formats.Tests;

public class TableTests : StudyFixture
{
    private const string Clean = "time (s),II (mV),V5 (µV)\n0,0.125,-20\n0.002,1.5,1250\n0.004,-0.5,30\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("Time Ms,Ii M V,V5 (uV),X (g)\nms,-,-,-\n0,0.125,-20,1\n2,1.5,1250,1\n4,-0.5,30,1")]
    [InlineData(
        "sep=;\r\nExercise test\r\n\r\nZeit [ms];Ableitung II [mV];V5 [uV];\r\n"
            + "0;0,125;-20;\r\n;;;\r\n2;1,5;1.250;\r\n4;-0,5;30;\r\n")]
    [InlineData(
        "\"t\",\"Lead II (mV)\",\"v5_uV\",\"note\"\r\"0\",\"0.125\",\"\u221220\",\r\"2e-3\",\"1.5\",\"1,250\","
            + "\"a, b\"\r0.004,-.5,+30,")]
    [InlineData(
        "'Elapsed time','II','V5'\n'hh:mm:ss.mmm','mV','uV'\n"
            + "'0:00.000',0.125,-20\n'0:00.002',1.5,1250\n'0:00.004',-0.5,30")]
    [InlineData("# time_s  II_mV  V5_uV\n  0.000   0.125  -20\n  0.002   1.5  1250\n  0.004  -0.5  30\n")]
    [InlineData(
        "# Sampling rate: 500 Hz\nsample\tECG II (mV)\tV5 (uV)\tHR\n"
            + "0\t0.125\t-20\t60\n1\t1.5\t1250\t60\n2\t-0.5\t30\t60\n")]
    [InlineData(
        "timestamp,II (mV),V5 (uV)\n2024-03-05T09:30:00.000Z,0.125,-20\n"
            + "2024-03-05T09:30:00.002Z,1.5,1250\n2024-03-05T09:30:00.004Z,-0.5,30")]
    [InlineData("Sample Rate,500 hertz\nUnit,µV\nII,V5\n125,-20\n1500,1250\n# a remark\n-500,30")]
    [InlineData("ms,II_uV,V5_uV,ECG_Rate,Lead off\n0,125,-20,60,0\n2,1500,1250,60,0\n4,-500,30,61,1")]
    [InlineData("Time（s）,Ⅱ（mV）,V5（µV）\n0,0.125,-20\n0.002,1.5,1250\n0.004,-0.5,30")]
    public void Reads_a_table_however_it_is_spelt(string text) => AssertIsTheCleanTable(Save("a.txt", text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void Reads_each_encoding(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);

        AssertIsTheCleanTable(Save("a.csv", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Fact]
    public void Finds_the_rate_in_rounded_times_and_the_gaps_in_lost_rows()
    {
        var rows = Enumerable.Range(0, 3600).Where(row => row is not (500 or 501) and not (>= 1800 and < 2160))
            .Select(row => Invariant($"{row / 360.0:F3},{row}"));

        var study = Read(Save("a.csv", string.Join('\n', ["time,II (uV)", .. rows])));

        Assert.Equal(360, study.Recording.SamplingRateHz);
        Assert.Equal([(0, 1800), (6, 1440)], SegmentsOf(study));
        Assert.Equal(501, Samples(study, "II")[501], 0.01);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(900)]
    public void A_stray_delimiter_is_not_read_as_two_samples(int faultyRow)
    {
        var rows = Enumerable.Range(0, 1000)
            .Select(row => Invariant($"{2 * row},{(row == faultyRow ? "1,5" : "1")},2"));

        AssertRefused("has 4 columns, and not 3", Save("a.csv", string.Join('\n', ["ms,II_mV,V5_mV", .. rows])));
    }

    [Fact]
    public void Any_samples_survive_a_table_in_any_spelling() =>
        Gen.Select(Gen.Short.Array[3, 40], Gen.Char[",;\t| "], Gen.OneOf("\n", "\r", "\r\n"), Gen.Bool).Check(
            100,
            (microvolts, delimiter, lineEnd, hasComma) =>
            {
                var rows = microvolts.Select((value, row) => Invariant($"{row / 500.0:F3}{delimiter}{value / 1e3:F3}"))
                    .Select(row => hasComma && delimiter != ',' ? row.Replace('.', ',') : row);

                var study = Read(Save("a.csv", string.Join(lineEnd, [$"time_s{delimiter}II_mV", .. rows])));

                Assert.Equal(500, study.Recording.SamplingRateHz);
                Assert.Equal(microvolts.Select(value => (float)value), Samples(study, "II"));
            });

    [Theory]
    [InlineData("0,0.5\n2,\u22121.201", ',')]
    [InlineData("0;0,5\n2;\u22121,201", ';')]
    public void A_typeset_minus_does_not_turn_decimals_into_thousands(string rows, char delimiter) =>
        Assert.Equal([500, -1201], Samples(Read(Save("a.csv", $"ms{delimiter}II_mV\n{rows}")), "II"));

    [Fact]
    public void Cuts_an_endless_heading_short() =>
        Assert.Equal(["ECG"], LeadsOf(Read(Save("a.csv", $"ms,ECG{new string(' ', 15_000)}x\n0,1\n2,900"))));

    [Fact]
    public void Keeps_a_lead_that_starts_late()
    {
        var rows = Enumerable.Range(0, 1000).Select(row => Invariant($"{2 * row},{row},{(row < 900 ? "" : "70")}"));

        Assert.Equal(70, Samples(Read(Save("a.csv", string.Join('\n', ["ms,II_uV,V5_uV", .. rows]))), "V5")[^1]);
    }

    [Fact]
    public void One_lead_of_two_in_a_wrong_unit_is_noticed() => Assert.Contains(
        "too much", Read(Save("a.csv", "ms,II_uV,V5_mV\n0,0,0\n2,900,200")).Recording.CalibrationProblem);

    [Fact]
    public void The_options_give_the_rate_and_the_unit_that_a_table_lacks()
    {
        var path = Save("a.csv", "0.1,0.2\n0.9,\n0.3,0.1\n");

        var study = StudyReader.Read([path], new ReadOptions { SamplingRateHz = 250, Unit = "mV" });

        AssertRefused("--sampling-rate", path);
        Assert.Contains(
            "--unit",
            StudyReader.Read([path], new ReadOptions { SamplingRateHz = 250 }).Recording.CalibrationProblem);
        Assert.Equal((250, null), (study.Recording.SamplingRateHz, study.Recording.CalibrationProblem));
        Assert.Equal([200, 150, 100], Samples(study, "ECG 2"));
    }

    [Theory]
    [InlineData("title\n\n" + Clean + "\n0.006,high,1\n", "Line 8: \"high\"")]
    [InlineData(Clean + "0.006,1", "Line 5 has 2 columns, and not 3")]
    [InlineData("ms,II\n0,1\n2,1\n4,1\n40,1\n42,1\n80,1\n82,1", "too uneven")]
    [InlineData("PK\u0003\u0004", "workbook")]
    [InlineData("time,II,V5\n0,x,y\n0.002,1,2\n", "not a number")]
    [InlineData("t (ms);II (uV)\n0;900\n2;1,250\n", "can be read as two")]
    [InlineData("time,II\n0,1\n1,2\n2,3\n", "counts in ones")]
    [InlineData("time,II\n0.004,1\n0.002,2\n0.006,3\n", "do not rise")]
    [InlineData("Dear colleague,\nthis is no table.\n", "not DICOM")]
    [InlineData(Clean + "#DIV/0!,1,2", "Line 5: \"#DIV/0!\"")]
    [InlineData(Clean + "0.006,1.234.567,1", "Line 5: \"1.234.567\"")]
    [InlineData("", "empty")]
    public void Names_what_is_wrong_with_a_table(string text, string cause) =>
        AssertRefused(cause, Save("a.csv", text));

    [Theory]
    [InlineData("I", "II", 300, 500)]
    [InlineData("II", "III", 500, 200)]
    [InlineData("aVF", "aVR", 350, -400)]
    public void Derives_the_limb_leads_from_any_two(string first, string second, int firstValue, int secondValue)
    {
        var study = Read(
            Save("a.csv", Invariant($"ms,V1 (uV),{first} (uV),{second} (uV)\n0,7,{firstValue},{secondValue}\n2,0,0,0"))
        );

        Assert.Equal(["I", "II", "III", "aVR", "aVL", "aVF", "V1"], LeadsOf(study));
        Assert.Equal(
            [300, 500, 200, -400, 50, 350, 7],
            LeadsOf(study).Select(lead => MathF.Round(Samples(study, lead)[0], 2)));
        Assert.Contains("derived", Assert.Single(study.Warnings));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0.3")]
    [InlineData("300000")]
    public void Derives_nothing_from_a_lead_that_is_dead_or_in_another_unit(string value)
    {
        var study = Read(Save("a.csv", $"ms,I_uV,II_uV,V1_uV\n0,0,0,0\n2,{value},500,700"));

        Assert.Equal(["I", "II", "V1"], LeadsOf(study));
        Assert.StartsWith("Lead I is", Assert.Single(study.Warnings));
    }

    [Fact]
    public void Derives_nothing_for_the_time_in_which_a_source_is_off()
    {
        static int Wave(int sample) => sample % 100 == 50 ? 1000 : sample % 7;
        var rows = Enumerable.Range(0, 2000).Select(at =>
            Invariant($"{10 * at},{(at is >= 1000 and < 1500 ? 40 + at % 12 : Wave(at))},{3 * Wave(at)}"));

        var study = Read(Save("a.csv", string.Join('\n', rows.Prepend("ms,I_uV,II_uV"))));

        var third = Samples(study, "III");
        Assert.Equal([2000, 2000], [third[850], third[1650]]);
        Assert.Single(third[1000..1500].Distinct());
        Assert.Contains(study.Warnings, warning => warning.Contains("6.25 s in III, aVR, aVL, aVF"));
    }

    [Theory]
    [InlineData("Lead_III", "III")]
    [InlineData("DII", "II")]
    [InlineData("MDC_ECG_LEAD_AVL", "aVL")]
    [InlineData("Lead I (Einthoven)", "I")]
    [InlineData("aVF, augmented voltage, foot", "aVF")]
    [InlineData("ECG-aVR", "aVR")]
    [InlineData("Lead -aVR", "-aVR")]
    [InlineData("v4r", "V4R")]
    [InlineData("EKG C3", "V3")]
    [InlineData("C3", null)]
    [InlineData("Ch 5", null)]
    [InlineData("ECG1", null)]
    [InlineData("V1-V2", null)]
    public void Knows_the_usual_spellings_of_leads(string label, string? name) =>
        Assert.Equal(name, LeadNames.FromLabel(label));

    private static void AssertIsTheCleanTable(string path)
    {
        var study = Read(path);

        Assert.Equal(["II", "V5"], LeadsOf(study));
        Assert.Equal([125, 1500, -500, -20, 1250, 30], LeadsOf(study).SelectMany(lead => Samples(study, lead)));
        Assert.Equal((500, null), (study.Recording.SamplingRateHz, study.Recording.CalibrationProblem));
    }
}
