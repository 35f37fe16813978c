using System.Globalization;
using System.Text;

namespace EcgPacs.Reports;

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
    public List<string> Wrap(string text, double width, int maxLines = int.MaxValue)
    {
        List<string> lines = [];
        foreach (var paragraph in text.Trim() == "" ? [] : text.Trim().ReplaceLineEndings("\n").Split('\n'))
        {
            var rest = Printable(paragraph).Trim();
            do
            {
                var length = LengthThatFits(rest, width);
                var blank = length < rest.Length ? rest.LastIndexOf(' ', length) : -1;
                length = blank > 0 ? blank : length;
                lines.Add(rest[..length].TrimEnd());
                rest = rest[length..].TrimStart(' ');
            }
            while (rest != "");
        }

        return lines.Count <= maxLines
            ? lines
            : [.. lines.Take(maxLines - 1), Fit($"{lines[maxLines - 1]} {Ellipsis}", width)];
    }

    /// <summary>Composed characters, with no controls, direction marks or broken surrogates.</summary>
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
                UnicodeCategory.Format => "",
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
