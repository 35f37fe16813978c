using System.Text;
using System.Text.RegularExpressions;

namespace EcgPacs.Formats;

/// <summary>The characters of an XML file, rationed: the parser holds each tag or comment whole in memory.</summary>
internal sealed partial class XmlText : TextReader
{
    private const int MaxTagCharacters = 1 << 20;
    private const int WesternCodePage = 1252;

    private readonly StreamReader reader;
    private int charactersSinceProgress;

    public XmlText(string path)
    {
        reader = new StreamReader(path, EncodingOf(path), detectEncodingFromByteOrderMarks: true, 1 << 16);
        while (reader.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            reader.Read();
        }
    }

    /// <summary>The name of the root element; null if the text does not start like XML.</summary>
    public static string? RootOf(string start) => Root().Match(start) is { Success: true } match
        ? match.Groups["name"].Value
        : null;

    /// <summary>Says that the parser has handed on what it read.</summary>
    public void NoteProgress() => charactersSinceProgress = 0;

    public override int Read(char[] buffer, int index, int count)
    {
        var length = reader.Read(buffer, index, count);
        buffer.AsSpan(index, length).Replace(TextFile.DosEndOfFile, ' ');
        charactersSinceProgress += length;
        return charactersSinceProgress <= MaxTagCharacters
            ? length
            : throw new InvalidDataException("A tag, comment or CDATA section of the XML is longer than 1 MiB.");
    }

    protected override void Dispose(bool disposing)
    {
        reader.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The bytes count before the declaration, which an editor leaves alone when it converts a file.</summary>
    private static Encoding EncodingOf(string path)
    {
        var start = TextFile.ReadStart(path);
        if (TextFile.EncodingOf(start) is UnicodeEncoding wide)
        {
            return wide;
        }

        if (IsUtf8(path))
        {
            return Encoding.UTF8;
        }

        var declared = Declaration().Match(Encoding.Latin1.GetString(start)).Groups["name"].Value;
        var codePages = CodePagesEncodingProvider.Instance;
        return codePages.GetEncoding(declared.Replace("ISO8859", "ISO-8859", StringComparison.OrdinalIgnoreCase))
            ?? codePages.GetEncoding(WesternCodePage)!;
    }

    private static bool IsUtf8(string path)
    {
        var strict = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);
        var buffer = new char[1 << 15];
        using var text = new StreamReader(path, strict, detectEncodingFromByteOrderMarks: false, buffer.Length);
        try
        {
            while (text.Read(buffer) > 0)
            {
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    [GeneratedRegex(
        @"^(?>\s+|<\?.*?\?>|<!--.*?-->)*<(!DOCTYPE\s+)?([\w.-]+:)?(?<name>[A-Za-z_][\w.-]{0,63})",
        RegexOptions.Singleline)]
    private static partial Regex Root();

    [GeneratedRegex("""^\s*<\?xml[^>]{0,80}encoding\s*=\s*["'](?<name>[\w-]{1,40})""")]
    private static partial Regex Declaration();
}
