using System.Text;
using System.Xml;
using static System.FormattableString;

namespace EcgPacs.Formats;

/// <summary>What becomes of an element.</summary>
internal enum XmlUse
{
    Keep,

    /// <summary>It is passed over with all that it holds.</summary>
    Skip,

    /// <summary>Its text is parsed as it streams by, and never held.</summary>
    Samples,
}

/// <summary>Streams an XML file into a small tree, within limits, and without a DTD or anything external.</summary>
internal sealed class XmlFile
{
    private const int MaxFileMebibytes = 256;
    private const int MaxDepth = 64;
    private const int MaxKeptNodes = 400_000;
    private const int MaxKeptCharacters = 8_000_000;
    private const int MaxNameCharacters = 100_000;

    private readonly XmlText text;
    private readonly XmlReader reader;
    private readonly Func<string, XmlUse> useOf;
    private readonly char[] buffer = new char[1 << 15];
    private int keptNodes;
    private int keptCharacters;

    private XmlFile(XmlText text, XmlReader reader, Func<string, XmlUse> useOf)
    {
        this.text = text;
        this.reader = reader;
        this.useOf = useOf;
    }

    /// <param name="useOf">Gets the name of each element below the root, in upper case.</param>
    /// <returns>The root.</returns>
    public static XmlPart Read(string path, Func<string, XmlUse> useOf)
    {
        if (new FileInfo(path).Length > (long)MaxFileMebibytes << 20)
        {
            throw PastLimit($"is larger than {MaxFileMebibytes} MiB");
        }

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            CheckCharacters = false,
            NameTable = new BoundedNames(),
        };
        try
        {
            using var text = new XmlText(path);
            using var reader = XmlReader.Create(text, settings);
            return new XmlFile(text, reader, useOf).ReadDocument();
        }
        catch (XmlException error)
        {
            // The parser's own message may quote the file, and so a patient's name.
            var hasDtd = TextFile.Decode(TextFile.ReadStart(path)).Contains("<!DOCTYPE", StringComparison.Ordinal);
            throw new InvalidDataException(
                hasDtd
                    ? "The XML has a DTD (<!DOCTYPE>), which is not read for safety. Export it without one."
                    : Invariant($"The XML is cut short or damaged at line {error.LineNumber}. Export it again."),
                error);
        }
    }

    private static InvalidDataException PastLimit(FormattableString fault) => new($"The XML {Invariant(fault)}.");

    private static string? OrNull(string value) => string.IsNullOrWhiteSpace(value) ? null : value.Trim();

    private XmlPart ReadDocument()
    {
        XmlPart? root = null;
        while (Next())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                root = ReadElement(XmlUse.Keep);
            }
        }

        return root!;
    }

    private bool Next()
    {
        text.NoteProgress();
        var hasNode = reader.Read();
        return reader.Depth <= MaxDepth ? hasNode : throw PastLimit($"is nested more than {MaxDepth} deep");
    }

    private XmlPart ReadElement(XmlUse use)
    {
        var isEmpty = reader.IsEmptyElement;
        var part = new XmlPart(reader.LocalName, ReadAttributes())
        {
            Samples = use == XmlUse.Samples ? new SampleText() : null,
        };
        var words = new StringBuilder();
        while (!isEmpty && Next() && reader.NodeType != XmlNodeType.EndElement)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                ReadChild(part);
            }
            else if (reader.NodeType is not (XmlNodeType.Comment or XmlNodeType.ProcessingInstruction))
            {
                ReadText(part.Samples, words);
            }
        }

        part.Samples?.Finish();
        part.Text = OrNull(words.ToString());
        return part;
    }

    private void ReadChild(XmlPart parent)
    {
        parent.Samples?.Finish();
        var use = useOf(reader.LocalName.ToUpperInvariant());
        if (use != XmlUse.Skip)
        {
            parent.Add(ReadElement(use));
            return;
        }

        var depth = reader.Depth;
        var isOpen = !reader.IsEmptyElement;
        while (isOpen && Next() && reader.Depth > depth)
        {
            while (reader.NodeType == XmlNodeType.Text && NextChunk().Length > 0)
            {
            }
        }
    }

    private KeyValuePair<string, string>[] ReadAttributes()
    {
        Keep(nodes: 1 + reader.AttributeCount, characters: 0);
        var attributes = new List<KeyValuePair<string, string>>();
        while (reader.MoveToNextAttribute())
        {
            Keep(nodes: 0, reader.Value.Length);
            if (OrNull(reader.Value) is { } value)
            {
                attributes.Add(new(reader.LocalName, value));
            }
        }

        return [.. attributes];
    }

    private void ReadText(SampleText? samples, StringBuilder words)
    {
        for (var chunk = NextChunk(); chunk.Length > 0; chunk = NextChunk())
        {
            if (samples is not null)
            {
                samples.Append(chunk);
            }
            else if (words.Length > 0 || !chunk.IsWhiteSpace())
            {
                Keep(nodes: 0, chunk.Length);
                words.Append(chunk);
            }
        }
    }

    private ReadOnlySpan<char> NextChunk()
    {
        text.NoteProgress();
        return buffer.AsSpan(0, reader.ReadValueChunk(buffer, 0, buffer.Length));
    }

    private void Keep(int nodes, int characters)
    {
        keptNodes += nodes;
        keptCharacters += characters;
        if (keptNodes > MaxKeptNodes)
        {
            throw PastLimit($"has more than {MaxKeptNodes:N0} elements and attributes");
        }

        if (keptCharacters > MaxKeptCharacters)
        {
            throw PastLimit($"has more than {MaxKeptCharacters:N0} characters of text beside its samples");
        }
    }

    /// <summary>The parser remembers every name and namespace, also of what is skipped.</summary>
    private sealed class BoundedNames : NameTable
    {
        private int characters;

        public override string Add(char[] key, int start, int len) =>
            Get(key, start, len) ?? Add(new string(key, start, len));

        public override string Add(string key)
        {
            characters += Get(key) is null ? key.Length : 0;
            return characters <= MaxNameCharacters
                ? base.Add(key)
                : throw PastLimit($"has more than {MaxNameCharacters:N0} characters of different names");
        }
    }
}
