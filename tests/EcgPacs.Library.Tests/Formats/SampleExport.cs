using System.Globalization;
using System.Text;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Formats.Tests;

/// <summary>
/// A CardioSoft export of a bicycle test: rest, two stages of equal length at 50 and 100 W, and recovery.
/// </summary>
/// <param name="Leads">The samples of each, in steps of 5 µV.</param>
internal sealed record SampleExport(int RateHz, IReadOnlyList<(string Label, int[] Steps)> Leads)
{
    public int RestSeconds { get; init; } = 4;

    public int StageSeconds { get; init; } = 6;

    public int RecoverySeconds { get; init; } = 4;

    /// <summary>When the full disclosure starts.</summary>
    public double StartSeconds { get; init; } = 0.5;

    /// <summary>How many samples of a lead stand in a row; 0 for no full disclosure.</summary>
    public int BlockLength { get; init; } = RateHz;

    /// <summary>When the strips start.</summary>
    public int[] StripSeconds { get; init; } = [];

    public int StripLengthSeconds { get; init; } = 2;

    /// <summary>A smooth signal on an offset, in which II is the sum of I and III.</summary>
    public static SampleExport Of(int seconds, params string[] labels)
    {
        int[] Steps(string label) => [.. Enumerable.Range(0, 200 * seconds).Select(index => Step(label, index))];
        return new(200, [.. labels.Select(label => (label, Steps(label)))]);
    }

    public static SampleExport Of(Recording recording, params string[] names)
    {
        int[] Steps(string name) => Array.ConvertAll(
            recording.Segments[0].Microvolts(recording.IndexOfLead(name)!.Value).ToArray(),
            microvolts => (int)Math.Round(microvolts / 5));
        return new((int)recording.SamplingRateHz, [.. names.Select(name => (name, Steps(name)))]);
    }

    public SampleExport CutAt(int seconds) =>
        this with { Leads = [.. Leads.Select(lead => (lead.Label, lead.Steps[..(seconds * RateHz)]))] };

    public float[] Microvolts(int lead, Range samples) =>
        Array.ConvertAll(Leads[lead].Steps[samples], step => 5f * step);

    public override string ToString()
    {
        var end = RestSeconds + 2 * StageSeconds + RecoverySeconds;
        var trend = Enumerable.Range(1, end / 2).Select(index => Entry(2 * index));
        return Invariant($"""
            <?xml version="1.0" encoding="ISO8859-1" ?>
            <CardiologyXML>
            <ObservationDateTime><Hour>9</Hour>{Time(30 * 60)}<Day>5</Day><Month>3</Month><Year>2024</Year>
            </ObservationDateTime>
            <PatientVisit><OrderNumber>A77</OrderNumber></PatientVisit>
            <PatientInfo><PID>P1001</PID><Name><FamilyName>Sämple</FamilyName><GivenName>Alex</GivenName></Name>
            <BirthDateTime><Day>2</Day><Month>8</Month><Year>1951</Year></BirthDateTime><Gender>FEMALE</Gender>
            <Height units="INCHES">65</Height><Weight units="KILOGRAMS">70.0</Weight></PatientInfo>
            <FilterSetting><HighPass units="Hz">0.05</HighPass><LowPass units="Hz">150</LowPass></FilterSetting>
            <ExerciseMeasurements><MaxHeartRate>163</MaxHeartRate>
            <RestingStats><RestHR>71</RestHR><RestST>{Level("Measurements", " 0.02")}</RestST></RestingStats>
            <PeakExStats><PeakExHR>162</PeakExHR><PeakExST>{Level("Measurements", "-0.17")}</PeakExST></PeakExStats>
            </ExerciseMeasurements>
            <Interpretation><ReasonForTermination>Fatigue</ReasonForTermination></Interpretation>
            <Protocol>{Phase("Pretest", RestSeconds)}{Phase("Exercise", StageSeconds, StageSeconds)}
            {Phase("Rest", RecoverySeconds)}</Protocol>
            <TrendData>{string.Concat(trend)}</TrendData>
            <MedianData>{Scale}<Median><J-Point>100</J-Point><JX-Point>{100 + RateHz * 60 / 1000}</JX-Point></Median>
            </MedianData>
            <StripData>{Scale}{string.Concat(StripSeconds.Select(Strip))}</StripData>
            <FullDisclosure><StartTime>{Time(StartSeconds)}</StartTime>
            <NumberOfChannels>{Leads.Count}</NumberOfChannels>{Scale}
            <LeadOrder>{string.Join(',', Leads.Select(lead => lead.Label))}</LeadOrder>
            <FullDisclosureData>{Blocks()}</FullDisclosureData></FullDisclosure>
            </CardiologyXML>
            """);
    }

    private string Scale =>
        Invariant($"""<SampleRate units="Hz">{RateHz}</SampleRate><Resolution units="uVperLsb">5.0</Resolution>""");

    private static int Step(string label, int index)
    {
        var seed = label.Sum(letter => letter);
        return label == "II"
            ? Step("I", index) + Step("III", index)
            : (int)(100 * Math.Sin(index * (0.03 + seed % 7 * 0.004) + seed)) + seed % 5 * 60;
    }

    private static string Time(double seconds) =>
        Invariant($"<Minute>{(int)seconds / 60}</Minute><Second>{seconds % 60}</Second>");

    private static string Phase(string name, params int[] stages) =>
        $"<Phase><ProtocolName>WHO</ProtocolName><PhaseName>{name}</PhaseName>"
        + $"<PhaseDuration>{Time(stages.Sum())}</PhaseDuration>"
        + string.Concat(stages.Select(seconds => $"<Stage><StageDuration>{Time(seconds)}</StageDuration></Stage>"))
        + "</Phase>";

    private static string Numbers(IEnumerable<int> steps) =>
        string.Join(',', steps.Select(step => step.ToString(CultureInfo.InvariantCulture)));

    private string Level(string element, string millivolts) => string.Concat(Leads.Select(lead =>
        $"""<{element} lead="{lead.Label}"><STAmplitude units="mV">{millivolts}</STAmplitude></{element}>"""));

    /// <summary>The load lags by an entry, and the one pressure is repeated once.</summary>
    private string Entry(int seconds)
    {
        var stage = (int)Math.Ceiling((seconds - 2.0 - RestSeconds) / StageSeconds);
        var pressure = seconds - RestSeconds is 2 or 4
            ? """<SystolicBP units="mmHg">140</SystolicBP><DiastolicBP units="mmHg">80</DiastolicBP>"""
            : "";
        return Invariant($"<TrendEntry><EntryTime>{Time(seconds)}</EntryTime>")
            + Invariant($"<HeartRate>{70 + seconds % 90}</HeartRate>")
            + Level("LeadMeasurements", seconds == 2 ? "-32.77" : "-0.05")
            + Invariant($"""<Load units="W">{(stage is 1 or 2 ? 50 * stage : 0)}</Load>""")
            + $"""<Grade units="rpm">6.0</Grade>{pressure}</TrendEntry>""";
    }

    private string Strip(int seconds) => $"<Strip><Time>{Time(seconds)}</Time>"
        + string.Concat(Leads.Select(lead => $"""<WaveformData lead="{lead.Label}">"""
            + $"{Numbers(lead.Steps.Skip(seconds * RateHz).Take(StripLengthSeconds * RateHz))}</WaveformData>"))
        + "</Strip>";

    private string Blocks()
    {
        var text = new StringBuilder("\n");
        for (var first = 0; BlockLength > 0 && first + BlockLength <= Leads[0].Steps.Length; first += BlockLength)
        {
            foreach (var (_, steps) in Leads)
            {
                text.Append(Numbers(steps[first..(first + BlockLength)])).Append(",\n");
            }
        }

        return text.ToString();
    }
}
