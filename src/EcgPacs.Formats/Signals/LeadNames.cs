using System.Text.RegularExpressions;
using EcgPacs.Sdk;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>Recognises leads by their codes and by the labels that files give them.</summary>
internal static partial class LeadNames
{
    private const string Mdc = "MDC";
    private const string MdcPrefix = "2:";
    private const string ScpPrefix = "5.6.3-9-";
    private const int MaxLabelLength = 48;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>
    /// DICOM CID 3001. The older SCPECG scheme has the same numbers for these leads, and only for these.
    /// </summary>
    private static readonly (string Name, string Number)[] SharedNumbers =
    [
        ("I", "1"), ("II", "2"), ("III", "61"), ("aVR", "62"), ("aVL", "63"), ("aVF", "64"), ("-aVR", "65"),
        ("V1", "3"), ("V2", "4"), ("V3", "5"), ("V4", "6"), ("V5", "7"), ("V6", "8"), ("V7", "9"), ("V8", "66"),
        ("V9", "67"), ("V3R", "11"), ("V4R", "12"), ("X", "16"), ("Y", "17"), ("Z", "18"),
    ];

    private static readonly (string Name, string Number)[] MdcNumbers =
    [
        .. SharedNumbers, ("CC5", "19"), ("CM5", "20"), ("CH5", "122"), ("CS5", "123"), ("MCL", "91"),
        ("MCL1", "92"), ("MCL2", "93"), ("MCL3", "94"), ("MCL4", "95"), ("MCL5", "96"), ("MCL6", "97"),
        ("V2R", "10"), ("V5R", "13"), ("V6R", "14"),
    ];

    /// <summary>Leads that the device computed from others go by the names of the measured ones.</summary>
    private static readonly string[] MdcDerivedNumbers =
        ["31", "32", "111", "112", "113", "114", "33", "34", "35", "36", "37", "38"];

    private static readonly string[] Names = [.. MdcNumbers.Select(lead => lead.Name), "MLI", "MLII", "MLIII"];

    public static Code Unspecified { get; } = new(MdcPrefix + "0", Mdc, "Unspecified lead");

    /// <summary>The usual spelling of the lead that a label names; null if it names none.</summary>
    public static string? FromLabel(string? label)
    {
        var text = Clean(label).ToUpperInvariant().Replace('\u2212', '-');
        var bare = Decoration().Replace(text, "");
        var pair = ElectrodePair().Match(text) is { Success: true } found && !IsOtherSignal(text) ? found.Value : null;
        var name = string.Concat(bare.Where(character => character is not (' ' or '_' or '.'))) switch
        {
            "DI" or "D1" or "\u2160" => "I",
            "DII" or "D2" or "\u2161" => "II",
            "DIII" or "D3" or "\u2162" => "III",
            "ML2" => "MLII",
            ['V', ('X' or 'Y' or 'Z') and var axis] => $"{axis}",

            _ when pair == "LA-RA" => "I",
            _ when pair == "LL-RA" => "II",
            _ when pair == "LL-LA" => "III",

            // As a label this is far more often the fifth channel than the lead from head to chest.
            "CH5" => null,

            // Alone, C3 and C4 are electrodes of an EEG.
            ['C', (>= '1' and <= '6') and var position] when bare != text => $"V{position}",
            var other => other,
        };
        return Array.Find(Names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    public static string? FromCode(string value, string scheme) => scheme switch
    {
        Mdc => Array.Find(MdcNumbers, lead => MdcPrefix + lead.Number == value).Name
            ?? Lead.StandardNames.Where((_, index) => MdcPrefix + MdcDerivedNumbers[index] == value).FirstOrDefault(),
        "SCPECG" => Array.Find(SharedNumbers, lead => ScpPrefix + lead.Number == value).Name,
        _ => null,
    };

    public static bool IsLeadCode(string value, string scheme) =>
        value.StartsWith(scheme == Mdc ? MdcPrefix : ScpPrefix, StringComparison.Ordinal);

    /// <summary>Whether the label names a lead or says that the channel is an ECG, as "ECG rate" does not.</summary>
    public static bool IsEcg(string? label) =>
        FromLabel(label) is not null || (EcgWord().IsMatch(Clean(label)) && !IsOtherSignal(label));

    /// <summary>Whether the label says that the channel is something else, such as an EEG or a pressure.</summary>
    public static bool IsOtherSignal(string? label) => OtherSignalWord().IsMatch(Clean(label));

    /// <summary>A lead for each label, with a name that no other has and its code if it is known.</summary>
    public static Lead[] ToLeads(IEnumerable<string?> labels)
    {
        var names = labels
            .Select(label => FromLabel(label) ?? (Clean(label) is { Length: > 0 } text ? text : "ECG"))
            .ToList();
        var taken = new HashSet<string>(StringComparer.Ordinal);
        return [.. names.Select(name =>
        {
            var isNumbered = !Names.Contains(name) && names.Count(other => other == name) > 1;
            var unique = isNumbered ? name + " 1" : name;
            for (var number = 2; !taken.Add(unique); number++)
            {
                unique = Invariant($"{name} {number}");
            }

            return new Lead(unique) { Code = CodeOf(unique) };
        })];
    }

    /// <summary>A label as it can be shown: on one line, trimmed, and of a bounded length.</summary>
    public static string Clean(string? label) => string.Concat((label ?? "").EnumerateRunes()
        .Select(rune => System.Text.Rune.IsControl(rune) || System.Text.Rune.IsWhiteSpace(rune) ? " " : rune.ToString())
        .SkipWhile(character => character == " ")
        .Take(MaxLabelLength)).TrimEnd();

    private static Code? CodeOf(string name) => Array.Find(MdcNumbers, lead => lead.Name == name).Number is { } number
        ? new Code(MdcPrefix + number, Mdc, name switch
        {
            "aVR" => "aVR, augmented voltage, right",
            "aVL" => "aVL, augmented voltage, left",
            "aVF" => "aVF, augmented voltage, foot",
            _ => $"Lead {name}",
        })
        : null;

    [GeneratedRegex(
        @"^((MDC|ECG|EKG|LEAD|ABLEITUNG|ABL|DERIVATION)([ _.:]+|-)?)+|[ _-]+(ECG|EKG|LEAD|REF)$"
            + @"| *\(EINTHOVEN\)$|, AUGMENTED.*")]
    private static partial Regex Decoration();

    /// <summary>The positive electrode, then the negative one, anywhere in a label.</summary>
    [GeneratedRegex("(?<![A-Z])(LA-RA|LL-RA|LL-LA)(?![A-Z])")]
    private static partial Regex ElectrodePair();

    [GeneratedRegex("(?<![a-z])(ecg|ekg|lead(?![a-z])|electrocardiogra)", AnyCase)]
    private static partial Regex EcgWord();

    [GeneratedRegex(
        "(?<![a-z])(resp|pleth|press|accel|gyro|temp|marker|trigger|event|annot|status|quality|peak|phase|"
        + "(e[eom]g|ppg|[ac]?bp|art|pap|cvp|s[ap]o2|co2|hr|rr|acc|(heart)?rate|off)(?![a-z]))",
        AnyCase)]
    private static partial Regex OtherSignalWord();
}
