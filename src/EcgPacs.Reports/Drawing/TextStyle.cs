using System.Globalization;
using System.Text;

namespace EcgPacs.Reports;

/// <summary>One line of a wrapped paragraph.</summary>
/// <param name="Text">As it is written.</param>
/// <param name="Drawn">As it is drawn from left to right, which depends on the rest of its paragraph.</param>
internal sealed record TextLine(string Text, string Drawn, bool IsRightToLeft);

/// <summary>A size, weight and colour of type, and the breaking of lines in it.</summary>
internal sealed record TextStyle(double Size, Colour Colour, bool IsBold = false)
{
    public static readonly TextStyle Title = new(17, Colour.Navy, IsBold: true);
    public static readonly TextStyle Headline = new(13.5, Colour.Ink, IsBold: true);
    public static readonly TextStyle Heading = new(10.5, Colour.Navy, IsBold: true);
    public static readonly TextStyle Body = new(8.5, Colour.Ink);
    public static readonly TextStyle Strong = Body with { IsBold = true };
    public static readonly TextStyle Small = new(7.25, Colour.Muted);
    public static readonly TextStyle Tiny = new(6.5, Colour.Muted);

    private const string Ellipsis = "…";

    public double LineHeight => Size * 1.32;

    /// <summary>From the top of a line to its baseline.</summary>
    public double Baseline => Size * 1.02;

    public double Width(string text) => Size * (IsBold ? Typeface.Bold : Typeface.Regular).Room(text);

    /// <summary>The text on one line, cut with an ellipsis if it is too wide.</summary>
    public string Fit(string text, double width)
    {
        var line = Printable(text.ReplaceLineEndings(" "));
        return Width(line) <= width ? line : line[..LengthThatFits(line, width - Width(Ellipsis))].TrimEnd() + Ellipsis;
    }

    /// <summary>Breaks at blanks and line ends, and inside a word that is wider than a line.</summary>
    public List<TextLine> Wrap(string text, double width, int maxLines = int.MaxValue)
    {
        var paragraphs = text.Trim() == "" ? [] : text.Trim().ReplaceLineEndings("\n").Split('\n');
        var lines = paragraphs.SelectMany(paragraph => WrapParagraph(Printable(paragraph).Trim(), width)).ToList();
        if (lines.Count <= maxLines)
        {
            return lines;
        }

        var last = lines[maxLines - 1];
        var cut = Fit($"{last.Text} {Ellipsis}", width);
        var drawn = BidiParagraph.Drawn(cut, last.IsRightToLeft);
        return [.. lines.Take(maxLines - 1), last with { Text = cut, Drawn = drawn }];
    }

    private IEnumerable<TextLine> WrapParagraph(string paragraph, double width)
    {
        var bidi = BidiParagraph.IsNeededFor(paragraph) ? new BidiParagraph(paragraph) : null;
        var rest = paragraph;
        do
        {
            var length = LengthThatFits(rest, width);
            var blank = length < rest.Length ? rest.LastIndexOf(' ', length) : -1;
            length = blank > 0 ? blank : length;
            var line = rest[..length].TrimEnd();
            var drawn = bidi?.Line(paragraph.Length - rest.Length, line.Length) ?? line;
            yield return new(line, drawn, bidi?.IsRightToLeft == true);
            rest = rest[length..].TrimStart(' ');
        }
        while (rest != "");
    }

    /// <summary>Composed characters, with no controls or broken surrogates. Marks of direction stay.</summary>
    private static string Printable(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var printable = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            printable.Append(Rune.GetUnicodeCategory(rune) switch
            {
                UnicodeCategory.Control => " ",
                UnicodeCategory.OtherNotAssigned => "?",
                _ => rune.ToString(),
            });
        }

        return printable.ToString().Normalize();
    }

    /// <summary>One character at least, so that wrapping always ends.</summary>
    private int LengthThatFits(string text, double width)
    {
        // No line holds more, and the limit keeps a very long text from being measured again and again.
        const int MaxCharacters = 1000;
        var (low, high) = (0, Math.Min(text.Length, MaxCharacters));
        if (Width(text[..high]) <= width + 1e-6)
        {
            low = high;
        }

        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = Width(text[..middle]) <= width + 1e-6 ? (middle, high) : (low, middle - 1);
        }

        var splitsPair = low > 0 && low < text.Length && char.IsLowSurrogate(text[low]);
        return Math.Max(splitsPair ? low - 1 : low, StringInfo.GetNextTextElementLength(text));
    }
}
