using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>One signal line of a WFDB header.</summary>
/// <param name="Gain">Stored units for each physical unit; null if the signal is uncalibrated.</param>
/// <param name="Baseline">The stored number that means 0.</param>
/// <param name="InitialValue">What the first difference of format 8 is added to.</param>
internal sealed record WfdbSignal(
    string FileName, int Format, int SamplesPerFrame, int Skew, long ByteOffset,
    double? Gain, double Baseline, int InitialValue, string Unit, string Description);

/// <summary>One line of the header of a record that has several segments.</summary>
internal sealed record WfdbSegment(string Name, long FrameCount)
{
    public bool IsGap => Name == "~";
}

/// <summary>A WFDB header file, as header(5) of the WFDB Applications Guide defines it.</summary>
/// <param name="FrameCount">Null if the header leaves it to the size of the signal files.</param>
internal sealed partial record WfdbHeader(
    double RateHz,
    long? FrameCount,
    DateTime? StartedAt,
    IReadOnlyList<WfdbSignal> Signals,
    IReadOnlyList<string> Comments)
{
    public const string Extension = ".hea";

    private const int MaxBytes = 1 << 20;
    private const double DefaultRateHz = 250;

    /// <summary>If there are any, their headers describe the signals.</summary>
    public IReadOnlyList<WfdbSegment> Segments { get; private init; } = [];

    public static string PathBeside(string headerPath, string fileName) => fileName.AsSpan().ContainsAny("/\\:\0")
        ? throw new InvalidDataException("A record's file must be named without a folder, and lie beside its header.")
        : Path.Combine(Path.GetDirectoryName(headerPath) ?? "", fileName);

    public static bool HasHeaderName(string path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    public static bool StartsLikeHeader(IEnumerable<string> lines) =>
        Rows(lines).Take(2).ToList() is [[_, var count, ..], [var fileName, var format, ..]]
        && count.All(char.IsAsciiDigit)
        && fileName.Contains('.', StringComparison.Ordinal)
        && char.IsAsciiLetter(fileName[^1])
        && FormatField().IsMatch(format);

    public static WfdbHeader Read(string path)
    {
        using var reader = TextFile.Open(path);
        var lines = reader.BaseStream.Length <= MaxBytes
            ? reader.ReadToEnd().Split(['\r', '\n', '\u001A'], StringSplitOptions.TrimEntries)
            : throw new InvalidDataException("The WFDB header is larger than 1 MiB.");
        var rows = Rows(lines).ToList();
        if (rows is not [[var name, var count, .. var rest], ..] || Plausible.Number(count) is not { } signalCount)
        {
            throw new InvalidDataException(
                "The WFDB header does not start with a record's name and its number of signals.");
        }

        RecordingLimits.CheckChannels((long)signalCount);
        var segments = name.Split('/') is [_, var segmentCount] ? ParseSegments(rows, segmentCount) : [];
        return new WfdbHeader(
            rest is [var rate, ..] ? Number(rate.Split('/', '(')[0], "sampling rate") : DefaultRateHz,
            rest is [_, var frames, ..] && Count(frames) is > 0 and var frameCount ? frameCount : null,
            rest is [_, _, var time, var date, ..] ? Plausible.Time($"{date} {time}", "d/M/yyyy H:m:s.FFFFFF") : null,
            segments.Count > 0 ? [] : ParseSignals(rows, signalCount),
            [.. lines.Where(line => line.StartsWith('#')).Select(line => line.TrimStart('#').Trim())])
        {
            Segments = segments,
        };
    }

    private static List<WfdbSegment> ParseSegments(List<string[]> rows, string statedCount)
    {
        var segments = rows.Skip(1).TakeWhile(fields => fields.Length == 2).ToList();
        RecordingLimits.CheckSegments(segments.Count);
        return segments.Count > 0 && segments.Count == Count(statedCount)
            ? segments.ConvertAll(fields => new WfdbSegment(fields[0], Math.Min(Count(fields[1]), uint.MaxValue)))
            : throw new InvalidDataException(
                Invariant($"The WFDB header states {Count(statedCount)} segments and lists {segments.Count}."));
    }

    private static List<WfdbSignal> ParseSignals(List<string[]> rows, double signalCount)
    {
        var signals = rows.Skip(1).Take((int)signalCount).ToList();

        // Further lines are not read. But one that names a file in use leaves the width of its frames in doubt.
        if (signals.Count != signalCount
            || rows.Skip(1 + signals.Count).Any(extra => signals.Exists(signal => signal[0] == extra[0])))
        {
            throw new InvalidDataException(
                Invariant($"The WFDB header states {signalCount} signals and describes {rows.Count - 1}."));
        }

        return signals.ConvertAll(ParseSignal);
    }

    private static IEnumerable<string[]> Rows(IEnumerable<string> lines) => lines
        .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        .Where(fields => fields is [not ['#', ..], ..]);

    private static WfdbSignal ParseSignal(string[] fields)
    {
        var (format, gain) = (
            FormatField().Match(fields.ElementAtOrDefault(1) ?? ""),
            GainField().Match(fields.ElementAtOrDefault(2) ?? "0"));
        if (!format.Success || !gain.Success)
        {
            throw new InvalidDataException(
                $"The format or the gain of {LeadNames.Clean(fields[0])} is unreadable in the WFDB header.");
        }

        int Optional(string group, int fallback) => (int)(Plausible.Number(format.Groups[group].Value) ?? fallback);
        var baseline = gain.Groups["baseline"].Success
            ? gain.Groups["baseline"].Value
            : fields.ElementAtOrDefault(4) ?? "0";
        return new WfdbSignal(
            fields[0],
            Optional("format", 0),
            Math.Max(1, Optional("samples", 1)),
            Optional("skew", 0),
            Optional("offset", 0),
            Number(gain.Groups["gain"].Value, "gain") is not 0 and var stated ? stated : null,
            Number(baseline, "baseline"),
            (int)(Plausible.Number(fields.ElementAtOrDefault(5) ?? fields.ElementAtOrDefault(4)) ?? 0),
            gain.Groups["unit"].Success ? gain.Groups["unit"].Value : VoltageUnit.Millivolt.Name,
            string.Join(' ', fields.Skip(8)));
    }

    private static long Count(string text) => text.All(char.IsAsciiDigit)
        ? (long)Number(text, "number of samples")
        : throw Unreadable(text, "number of samples");

    /// <summary>A comma is refused, because "2,000" could be 2 or 2000.</summary>
    private static double Number(string text, string what) =>
        (text.Contains(',', StringComparison.Ordinal) ? null : Plausible.Number(text)) ?? throw Unreadable(text, what);

    private static InvalidDataException Unreadable(string text, string what) =>
        new($"The {what} \"{LeadNames.Clean(text)}\" in the WFDB header is not a plain number.");

    [GeneratedRegex(
        @"^(?<format>[0-9]{1,3})(x(?<samples>[0-9]{1,3}))?(:(?<skew>[0-9]{1,9}))?(\+(?<offset>[0-9]{1,9}))?$"
    )]
    private static partial Regex FormatField();

    [GeneratedRegex(@"^(?<gain>[^(/]+)(\((?<baseline>[^)]+)\))?(/(?<unit>.+))?$")]
    private static partial Regex GainField();
}
