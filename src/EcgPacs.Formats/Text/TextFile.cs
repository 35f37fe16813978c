using System.Text;
using System.Text.Unicode;

namespace EcgPacs.Formats;

/// <summary>Opens text as UTF-8, UTF-16 or UTF-32, or else as the Latin-1 in which older programs write "µV".</summary>
internal static class TextFile
{
    public const char DosEndOfFile = '\u001A';

    private const int StartBytes = 64 * 1024;

    public static byte[] ReadStart(string path)
    {
        // A pipe or a device has no length, and opening it could wait for ever.
        if (new FileInfo(path).Length == 0)
        {
            return [];
        }

        using var stream = File.OpenRead(path);
        var start = new byte[Math.Min(StartBytes, stream.CanSeek ? stream.Length : 0)];
        stream.ReadExactly(start);
        return start;
    }

    public static StreamReader Open(string path) =>
        new(path, EncodingOf(ReadStart(path)), detectEncodingFromByteOrderMarks: true, StartBytes);

    /// <summary>The number of lines that are not empty.</summary>
    public static long CountLines(string path)
    {
        using var reader = Open(path);
        var (buffer, count, isInLine) = (new char[StartBytes], 0L, false);
        for (int length; (length = reader.Read(buffer)) > 0;)
        {
            var rest = buffer.AsSpan(0, length);
            while ((isInLine ? rest.IndexOfAny('\r', '\n') : rest.IndexOfAnyExcept('\r', '\n')) is >= 0 and var next)
            {
                rest = rest[next..];
                isInLine = !isInLine;
                count += isInLine ? 1 : 0;
            }
        }

        return count;
    }

    public static string Decode(byte[] start)
    {
        using var reader = new StreamReader(new MemoryStream(start), EncodingOf(start));
        return reader.ReadToEnd();
    }

    /// <summary>The whole lines in the start of a file; null if it is not text.</summary>
    public static string[]? FirstLines(byte[] start)
    {
        var text = Decode(start).TrimEnd(DosEndOfFile);
        if (text.Length == 0 || text.AsSpan().ContainsAnyInRange('\0', '\b'))
        {
            return null;
        }

        var lines = text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        return start.Length < StartBytes ? lines : lines[..^1];
    }

    /// <summary>The encoding of text that has no byte-order mark.</summary>
    public static Encoding EncodingOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(start.Length < StartBytes ? start : start[..(start.LastIndexOf((byte)'\n') + 1)]) =>
                Encoding.UTF8,
            _ => Encoding.Latin1,
        };

    /// <summary>A fixed-width field of a binary header, which ends at its first NUL.</summary>
    public static string Field(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;
        return EncodingOf(bytes).GetString(bytes).Trim();
    }
}
