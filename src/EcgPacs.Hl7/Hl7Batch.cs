using System.Text;
using static System.FormattableString;

namespace EcgPacs.Hl7;

/// <summary>
/// Messages between a BHS and a BTS segment, and perhaps an FHS and an FTS. They stay bytes, since each message
/// declares its own separators and character set.
/// </summary>
public sealed class Hl7Batch
{
    private const int MaxMessages = 5000;

    private readonly List<byte[]> messages = [];
    private string[]? fileHeader;
    private string[]? batchHeader;

    private Hl7Batch()
    {
    }

    /// <summary>In order. Text that stands outside any message counts as one, so that it is refused.</summary>
    public IReadOnlyList<byte[]> Messages => messages;

    /// <summary>Null if the bytes do not start like a batch.</summary>
    /// <exception cref="Hl7Exception">It has too many messages.</exception>
    public static Hl7Batch? Read(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[Encoding.UTF8.Preamble.Length..] : bytes;
        if (NameOf(bytes.TrimStart(" \t\r\n"u8)) is not ("FHS" or "BHS"))
        {
            return null;
        }

        var batch = new Hl7Batch();
        var message = new List<byte>();
        foreach (var range in bytes.SplitAny("\r\n"u8))
        {
            var line = bytes[range].TrimStart(" \t"u8);
            var name = NameOf(line);
            var isEnvelope = name is "FHS" or "BHS" or "BTS" or "FTS";
            if (isEnvelope || name == "MSH")
            {
                batch.End(message);
            }

            batch.fileHeader ??= name == "FHS" ? FieldsOf(line) : null;
            batch.batchHeader ??= name == "BHS" ? FieldsOf(line) : null;
            if (!isEnvelope && !line.Trim((byte)0x1a).IsEmpty)
            {
                message.AddRange(bytes[range]);
                message.Add((byte)'\r');
            }
        }

        batch.End(message);
        return batch;
    }

    /// <summary>The batch of acknowledgements; null if there are messages, and none of them asks for one.</summary>
    public byte[]? Answer(IEnumerable<Hl7Message?> answers, DateTimeOffset now)
    {
        var wanted = answers.OfType<Hl7Message>().ToList();
        if (wanted.Count == 0 && messages.Count > 0)
        {
            return null;
        }

        var isFile = fileHeader is not null;
        var start = (isFile ? Header("FHS", fileHeader, now) : "") + Header("BHS", batchHeader ?? fileHeader, now);
        var end = Invariant($"BTS|{wanted.Count}\r") + (isFile ? "FTS|1\r" : "");
        return
        [
            .. Encoding.Latin1.GetBytes(start),
            .. wanted.SelectMany(answer => answer.ToBytes()),
            .. Encoding.Latin1.GetBytes(end),
        ];
    }

    /// <summary>Fields 3 to 6 name the two ends, 11 is the control ID, and 12 the one that is answered.</summary>
    private static string Header(string name, string[]? received, DateTimeOffset now)
    {
        var ends = string.Join('|', Given(5), Given(6), Given(3), Given(4));
        var header = $@"{name}|^~\&|{ends}|{Hl7Time.Format(now)}||||{Acknowledgement.NewControlId()}|{Given(11)}";
        return header.TrimEnd('|') + "\r";

        string? Given(int field) => received?.ElementAtOrDefault(field - 1)?.Replace('|', ' ');
    }

    private static string? NameOf(ReadOnlySpan<byte> line) =>
        line.Length == 3 || (line.Length > 3 && MaySeparate((char)line[3]))
            ? Encoding.Latin1.GetString(line[..3])
            : null;

    private static bool MaySeparate(char c) => char.IsAscii(c) && c != ' ' && !char.IsLetterOrDigit(c);

    private static string[] FieldsOf(ReadOnlySpan<byte> header) =>
        header.Length > 3 ? Encoding.Latin1.GetString(header).Split((char)header[3], count: 13) : [];

    private void End(List<byte> message)
    {
        if (message.Count > 0)
        {
            messages.Add([.. message]);
            message.Clear();
        }

        if (messages.Count > MaxMessages)
        {
            var cause = Invariant($"The batch has more than {MaxMessages} messages. None was applied.");
            throw new Hl7Exception(new(Hl7ErrorCode.SegmentSequence, cause));
        }
    }
}
