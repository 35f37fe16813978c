using System.Text;
using static System.FormattableString;

namespace EcgPacs.Hl7;

/// <summary>
/// An HL7 v2 message. It is read with any separators and line ends, and written with the standard ones.
/// </summary>
public sealed class Hl7Message
{
    private const int MaxSegments = 20_000;
    private const int MaxFieldsInSegment = 500;

    /// <param name="segments">The segments in order, starting with MSH.</param>
    public Hl7Message(params IEnumerable<Hl7Segment> segments)
    {
        Segments = [.. segments];
        if (Segments is not [{ Name: "MSH" }, ..])
        {
            throw new ArgumentException("A message starts with an MSH segment.", nameof(segments));
        }
    }

    public IReadOnlyList<Hl7Segment> Segments { get; }

    /// <summary>The MSH segment.</summary>
    public Hl7Segment Header => Segments[0];

    /// <summary>MSH-9.1 in upper case, such as "ORM".</summary>
    public string? Type => Header[9][1]?.ToUpperInvariant();

    /// <summary>MSH-9.2 in upper case, such as "O01". Early versions give it in EVN-1 alone.</summary>
    public string? Event => (Header[9][2] ?? Find("EVN")?[1].Value)?.ToUpperInvariant();

    public string? ControlId => Header[10].Value;

    /// <summary>MSH-12; null unless it reads like "2.5.1".</summary>
    public Version? Version => Version.TryParse(Header[12].Value, out var version) ? version : null;

    /// <summary>Reads bytes that are valid UTF-8 as UTF-8, and others by MSH-18.</summary>
    /// <param name="fallback">The encoding where MSH-18 is empty or wrong; Windows-1252 if null.</param>
    /// <exception cref="Hl7Exception">The bytes are not one message.</exception>
    public static Hl7Message Parse(ReadOnlySpan<byte> bytes, Encoding? fallback = null) =>
        Parse(CharacterSets.Decode(bytes, fallback));

    /// <exception cref="Hl7Exception">The text is not one message.</exception>
    public static Hl7Message Parse(string text)
    {
        text = text.TrimStart('\ufeff', ' ', '\t', '\r', '\n');
        if (!text.StartsWith("MSH", StringComparison.Ordinal))
        {
            throw Malformed(text is ['F' or 'B', 'H', 'S', ..]
                ? "This is a batch, and not one message."
                : "The message does not start with an MSH segment.");
        }

        var lines = text.Split(['\r', '\n'], MaxSegments + 1, StringSplitOptions.RemoveEmptyEntries);
        if (lines.Length > MaxSegments)
        {
            throw Malformed(Invariant($"The message has more than {MaxSegments} segments."));
        }

        var delimiters = Delimiters.Read(lines[0]);
        return new Hl7Message(
            JoinBrokenLines(lines, delimiters).Select((line, index) => Read(line, index, delimiters)));
    }

    /// <summary>The header alone of bytes that may be cut short or damaged, to address a refusal; or null.</summary>
    public static Hl7Message? ParseHeader(ReadOnlySpan<byte> bytes)
    {
        var start = bytes[..Math.Min(bytes.Length, 4096)].TrimStart(" \t\r\n"u8);
        try
        {
            var end = start.IndexOfAny("\r\n"u8);
            var line = end < 0 ? start : start[..end];
            return Parse(CharacterSets.DecodeHeader(line));
        }
        catch (Hl7Exception)
        {
            return null;
        }
    }

    /// <summary>The first segment of this name, or null.</summary>
    public Hl7Segment? Find(string name) => All(name).FirstOrDefault();

    public IEnumerable<Hl7Segment> All(string name) => Segments.Where(segment => segment.Name == name);

    /// <summary>The message in the character set that MSH-18 names, which is UTF-8 if it is empty or unknown.</summary>
    public byte[] ToBytes() => (CharacterSets.Find(Header[18].Value) ?? Encoding.UTF8).GetBytes(ToString());

    public override string ToString() => string.Concat(Segments.Select(segment => $"{segment}\r"));

    /// <summary>Senders leave line breaks in free text. A line that is no segment continues the last.</summary>
    private static IEnumerable<string> JoinBrokenLines(string[] lines, Delimiters delimiters)
    {
        var segment = new StringBuilder(lines[0]);
        foreach (var line in lines.Skip(1).Where(line => !line.AsSpan().Trim(" \t\v\u001a").IsEmpty))
        {
            var start = line.TrimStart();
            if (start is [>= 'A' and <= 'Z', _, _, ..]
                && start[..3].All(c => char.IsAsciiLetterUpper(c) || char.IsAsciiDigit(c))
                && (start.Length == 3 || start[3] == delimiters.Field))
            {
                yield return segment.ToString();
                segment.Clear().Append(start);
            }
            else
            {
                segment.Append('\n').Append(line);
            }
        }

        yield return segment.ToString();
    }

    private static Hl7Segment Read(string line, int index, Delimiters delimiters)
    {
        if (line.AsSpan().Count(delimiters.Field) > MaxFieldsInSegment)
        {
            throw Malformed(Invariant($"Segment {index + 1} has more than {MaxFieldsInSegment} fields."));
        }

        if (index > 0 && line.StartsWith("MSH", StringComparison.Ordinal))
        {
            throw Malformed(Invariant($"Segment {index + 1} is a second MSH, outside a batch (BHS)."));
        }

        if (line[..3] is "ADD" or "DSC")
        {
            // The part that came may end in the middle of a patient's ID.
            throw Malformed(Invariant($"Segment {index + 1} is {line[..3]}: send the message without continuation."));
        }

        if (line.Contains('\n'))
        {
            // Only these segments hold free text. Anywhere else the pieces could be of another segment.
            var hasFreeText = line[..3] is "NTE" or "OBX" or "OBR" or "MSA" or "ERR" or ['Z', _, _];
            line = hasFreeText && line[3] == delimiters.Field
                ? line.Replace("\n", $"{delimiters.Escape}.br{delimiters.Escape}", StringComparison.Ordinal)
                : throw Malformed(Invariant($"The line after segment {index + 1} ({line[..3]}) is not a segment."));
        }

        return Hl7Segment.Parse(line, delimiters);
    }

    private static Hl7Exception Malformed(string cause) => new(new(Hl7ErrorCode.SegmentSequence, cause));
}
