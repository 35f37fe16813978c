using System.Text.RegularExpressions;

namespace EcgPacs.Formats;

/// <summary>What the lines above a table state in words: its rate, its unit and its channels.</summary>
internal sealed partial class HeaderBlock(IEnumerable<string> preamble)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string Number = "(?<number>[0-9]{1,9}([.,][0-9]{1,12})?(e-?[0-9]{1,2})?)";

    /// <summary>What stands between a key and its value, where the unit may come first: "rate (Hz):= 500".</summary>
    private const string Link = @"([\W_]{1,3}(in )?(?<unit>[a-z\u00B5]{1,7})[)\]]?)??[^\w.-]{1,8}";

    private const string Ending = @"[ ,;\t]*((?<unit>[a-z\u00B5]+)|[""}]*([,;\t]|$))";

    private readonly List<string> lines = [.. preamble.Select(Bare)];

    /// <summary>
    /// From "Sampling rate: 500 Hz" or "500 samples/s", or else "Interval=0.002 s" or "2 msec/sample".
    /// There are several if the lines disagree.
    /// </summary>
    public List<double> RatesHz()
    {
        double[] Stated(Func<string, double?> read) =>
            [.. Statements(line => read(line) is { } hz && double.IsFinite(hz)).Select(line => read(line)!.Value)];
        var rates = Stated(RateIn) is [_, ..] stated ? stated : Stated(line => 1 / IntervalIn(line));
        return [.. rates.Select(rate => Math.Round(rate, 6)).Distinct()];
    }

    /// <summary>From "Unit: mV", or else "Resolution: 2.5 uV/LSB". There are several if the lines disagree.</summary>
    public List<VoltageUnit> Units()
    {
        VoltageUnit[] Stated(Func<string, VoltageUnit?> read) =>
            [.. Statements(line => read(line) is not null).Select(line => read(line)!)];
        var units = Stated(UnitIn) is [_, ..] stated ? stated : Stated(StepIn);
        return [.. units.DistinctBy(unit => unit.Microvolts)];
    }

    /// <summary>A line such as "Scale factor: 2.5", which does not say whether the values still need it.</summary>
    public string? UnclearFactor() => lines.SelectMany(OneForEachValue).FirstOrDefault(line =>
    {
        var match = FactorLine().Match(line);
        return Plausible.Number(match.Groups["number"].Value) switch
        {
            null or 0 or 1 => false,

            // Those are bits; and a large gain that was not undone shows in the amplitudes.
            8 or 10 or 12 or 14 or 16 or 18 or 20 or 22 or 24 or 32 when match.Groups["bits"].Success => false,
            >= 100 when match.Groups["gain"].Success => false,
            _ => true,
        };
    });

    /// <summary>The lines that one such as "2 channels" announces: a name, its unit, the next name and so on.</summary>
    public int[] CountedLines()
    {
        var at = lines.FindIndex(ChannelCount().IsMatch);
        var count = at < 0 ? 0 : (int)Plausible.Number(ChannelCount().Match(lines[at]).Groups["count"].Value)!;
        var announced = Enumerable.Range(at + 1, 2 * count).ToArray();
        return at + 2 * count < lines.Count && announced.Where((_, index) => index % 2 == 1).Any(IsVoltage)
            ? announced
            : [];

        bool IsVoltage(int line) => VoltageUnit.Parse(lines[line]) is not null;
    }

    /// <summary>Each list of the channels that is found, in the order of the columns.</summary>
    public IEnumerable<List<(string Heading, string? Unit)>> ChannelLists()
    {
        var lists = lines.SelectMany(line => NamedList().Matches(line)).ToLookup(
            match => match.Groups["key"].Value.ToUpperInvariant(), match => Items(match.Groups["items"].Value));
        var units = lists["UNIT"].FirstOrDefault() ?? [];

        // One list may name the columns by their sockets, and two more say which sensor each socket had.
        var sensors = (lists["LABEL"].FirstOrDefault() ?? []).Zip(lists["SENSOR"].FirstOrDefault() ?? []).ToList();
        var named = lists.Where(list => list.Key != "UNIT").SelectMany(list => list).Select(names => names
            .Select(name => sensors.Find(pair => pair.First == name).Second ?? name)
            .Select((name, index) => (name, units.Length == names.Length ? units[index] : null))
            .ToList());
        return new[] { Counted(), Numbered() }.Concat(named).Where(list => list.Count > 0);
    }

    /// <summary>Without the mark of a comment, and the quotes and empty cells that a spreadsheet adds.</summary>
    private static string Bare(string line)
    {
        var text = line.TrimStart('#', '%', '/', ' ', '\t').TrimEnd(',', ';', ' ', '\t');
        return text.StartsWith('"') && text.EndsWith('"') ? text.Replace("\"", "", StringComparison.Ordinal) : text;
    }

    /// <summary>"Rate,500,250" has a value for each channel. Its comma parts cells, so it is no decimal mark.</summary>
    private static IEnumerable<string> OneForEachValue(string line)
    {
        var match = KeyAndNumbers().Match(line);
        var key = match.Groups["key"].Value;
        string[] separators = [key.TrimEnd().EndsWith(',') ? "," : ", ", ";", "\t"];
        var values = match.Groups["values"].Value.Split(separators, StringSplitOptions.TrimEntries);
        return Array.TrueForAll(values, value => value is [>= '0' and <= '9', ..])
            ? values.Select(value => key + value)
            : [line];
    }

    private static VoltageUnit? UnitIn(string line) => VoltageUnit.Parse(UnitLine().Match(line).Groups["unit"].Value);

    private static double? RateIn(string line)
    {
        var match = RateLine().Match(BlankInThousands().Replace(line, ""));
        var hertz = match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "" or "HZ" or "HERTZ" or "SPS" or "SAMPLES" => 1,
            "KHZ" => 1000,
            _ => (double?)null,
        };

        // "1,000 Hz" can only be a thousand, since 1 Hz is no ECG's rate.
        var text = match.Groups["number"].Value;
        var isGrouped = hertz == 1 && text is [_, '.' or ',', _, _, _];
        return Plausible.Number(isGrouped ? text.Remove(1, 1) : text) * hertz;
    }

    private static double? IntervalIn(string line)
    {
        var match = IntervalLine().Match(line);
        return Plausible.Number(match.Groups["number"].Value) * TimeUnit.Seconds(match.Groups["unit"].Value);
    }

    private static VoltageUnit? StepIn(string line)
    {
        var match = StepLine().Match(line);
        var unit = VoltageUnit.Parse(match.Groups["unit"].Value);
        var number = Plausible.Number(match.Groups["number"].Value);
        var step = match.Groups["steps"].Success ? 1 / number : number;
        return step * unit?.Microvolts is > 0 and < 1e6 and var microvolts
            ? new VoltageUnit(match.Value, microvolts)
            : null;
    }

    private static string[] Items(string list)
    {
        char[] separators = list.AsSpan().ContainsAny(",;\t|") ? [',', ';', '\t', '|'] : [' '];
        var items = LeadNames.FromLabel(list) is null ? list.Split(separators) : [list];
        return [.. items.Select(item => item.Trim(' ', '"', '\'')).Where(item => item.Length > 0)];
    }

    /// <summary>The lines that state something; only those that name the ECG, if any does.</summary>
    private List<string> Statements(Func<string, bool> states)
    {
        var all = lines.SelectMany(OneForEachValue).Where(states).ToList();
        return all.FindAll(EcgKey().IsMatch) is [_, ..] ofEcg ? ofEcg : all;
    }

    private List<(string, string?)> Counted() =>
        [.. CountedLines().Chunk(2).Select(pair => (lines[pair[0]], (string?)lines[pair[1]]))];

    /// <summary>Lines such as "Channel 2: V5 (mV)", if their numbers rise by one.</summary>
    private List<(string, string?)> Numbered()
    {
        var matches = lines.Select(line => NumberedChannel().Match(line)).Where(match => match.Success).ToList();
        var offsets = matches.Select((match, index) => Plausible.Number(match.Groups["place"].Value) - index);
        return offsets.Distinct().ToList() is [0 or 1]
            ? matches.ConvertAll(match => (match.Groups["name"].Value.Trim(), (string?)match.Groups["unit"].Value))
            : [];
    }

    [GeneratedRegex(
        @"(\b(sampl[a-z]*[ _-]?(rate|freq[a-z]*)|samples[ _]per[ _]sec[a-z]*|abtast(rate|frequenz)|s?fs|srate)"
            + @"|^\W{0,2}(rate|frequency|sampling)(?=.*hz))" + Link + Number + Ending
            + "|" + Number + @" ?(samples ?(/|per) ?s(ec(ond)?)?|sps)\b|^" + Number + " ?(?<unit>k?hz)$",
        AnyCase)]
    private static partial Regex RateLine();

    [GeneratedRegex(
        @"(\b(sampl[a-z]*[ _-]?(interval|period)|time[ _]?step|delta[ _]?[tx])|^\W{0,2}(interval|dt))"
            + Link + Number + Ending + "|" + Number + @" ?(?<unit>[a-z\u00B5]+) ?(/|per) ?sample\b",
        AnyCase)]
    private static partial Regex IntervalLine();

    [GeneratedRegex(
        @"(^\W*((amplitude|signal|data|voltage|ecg|y)[ _-]?)?(units?|einheit)|^\W*(values|amplitudes?|data) in"
            + @"|""units?"")\W{1,8}(?<unit>\w+)(\W*$|"")",
        AnyCase)]
    private static partial Regex UnitLine();

    [GeneratedRegex(
        Number + @" ?(?<unit>\w?V) ?(/|per) ?(lsb|bit|count|digit|step)\b"
            + "|" + Number + @" ?(?<steps>adu|lsb|count|digit|step)s? ?(/|per) ?(?<unit>\w?V)\b"
            + @"|^units?\W{1,8}?" + Number + @" ?(?<unit>\w?V)$",
        AnyCase)]
    private static partial Regex StepLine();

    [GeneratedRegex(
        @"^((ecg|amplitude|adc)[ _])?((?<bits>resolution)|(?<gain>gain)|multiplier|factor|lsb"
            + @"|(scale|scaling|conversion|calibration)([ _]?factor)?)( ?\(\w?V\))?[ :=,;\t]+" + Number + "$",
        AnyCase)]
    private static partial Regex FactorLine();

    [GeneratedRegex(@"^(?<key>[^0-9]+[,;\t:=] *)(?<values>[0-9].*)$")]
    private static partial Regex KeyAndNumbers();

    [GeneratedRegex(@"(?<=\b[0-9]{1,2})[ '\u00A0\u202F](?=[0-9]{3} ?Hz)", AnyCase)]
    private static partial Regex BlankInThousands();

    [GeneratedRegex("^[^0-9:=,;\t]*e[ck]g", AnyCase)]
    private static partial Regex EcgKey();

    [GeneratedRegex(@"^(?<count>[0-9]{1,3}) channels?\W*$", AnyCase)]
    private static partial Regex ChannelCount();

    [GeneratedRegex(
        @"^(channel|ch|column|signal)[ _]?(?<place>[0-9]{1,3})( name| label)?\s*[:=]\s*"
            + @"(?<name>[^,;\t]+)([,;\t]\s*(?<unit>\w+)$)?",
        AnyCase)]
    private static partial Regex NumberedChannel();

    [GeneratedRegex(
        @"""(?<key>column|channel|lead|signal|label|sensor|unit)s?""\s*:\s*\[(?<items>[^\]]*)\]"
            + @"|^(?<key>column|channel|lead|signal|label|sensor|unit)s?([ _]?(name|title|label|order)s?)?"
            + @" *[:=,;\t]+\s*\[?(?<items>[^\]]+)",
        AnyCase)]
    private static partial Regex NamedList();
}
