using System.CommandLine;
using EcgPacs.Formats;
using static EcgPacs.Cli.OptionValues;

namespace EcgPacs.Cli.Studies;

/// <summary>The options that say how to read files which are silent or wrong about themselves.</summary>
internal sealed class ReadingOptions
{
    private static readonly Dictionary<string, string> Units = new()
    {
        ["uV"] = "uV",
        ["µV"] = "uV",
        ["mV"] = "mV",
        ["V"] = "V",
    };

    private readonly Option<string> unit = One(
        "--unit", "uV|mV|V", "The unit of the samples, whatever the file states.", text => ParseChoice(text, Units));

    private readonly Option<double?> samplingRate = Number(
        "--sampling-rate", "Hz", "The sampling rate of a text file, in place of its time column.", 1, 100_000);

    private readonly Option<ChannelChoice[]> channels = One(
        "--channels", "list", "The only channels to read, by number or label, and their leads: 2=II,3=V5,V6.",
        ChannelChoice.ParseList);

    public ReadingOptions() => samplingRate.Aliases.Add("--rate");

    public IEnumerable<Option> All => [unit, samplingRate, channels];

    public ReadOptions Read(ParseResult call) => new()
    {
        Unit = call.GetValue(unit),
        SamplingRateHz = call.GetValue(samplingRate),
        Channels = call.GetValue(channels) ?? [],
    };
}
