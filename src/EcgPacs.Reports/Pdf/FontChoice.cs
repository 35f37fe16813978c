using System.Globalization;

namespace EcgPacs.Reports;

/// <summary>Finds a font for each word: the built-in one, the configured one, or a common one of the system.</summary>
internal sealed class FontChoice(string? configuredFile, IReadOnlyList<string> systemFiles)
{
    private readonly HashSet<Typeface> found = [];

    public static IReadOnlyList<string> CommonSystemFiles { get; } =
    [
        .. new[] { "segoeui.ttf", "arial.ttf", "malgun.ttf", "simhei.ttf", "arialuni.ttf" }
            .Where(_ => OperatingSystem.IsWindows())
            .Select(name => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.Fonts), name)),
        "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
        "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
        "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
        "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf",
        "/usr/share/fonts/truetype/nanum/NanumGothic.ttf",
        "/System/Library/Fonts/Supplemental/Arial Unicode.ttf",
    ];

    /// <summary>The fonts other than the built-in one that were needed so far.</summary>
    public IEnumerable<Typeface> Fallbacks => found;

    /// <summary>The runs of a line that is in the order of drawing. What no font has becomes a question mark.</summary>
    public List<(string Text, Typeface Face)> Runs(string text, bool isBold)
    {
        var builtIn = isBold ? Typeface.Bold : Typeface.Regular;
        if (builtIn.CanDraw(text))
        {
            return [(text, builtIn)];
        }

        List<(string Text, Typeface Face)> runs = [];
        foreach (var (index, word) in text.Split(' ').Index())
        {
            runs.AddRange(index > 0 ? [(" ", builtIn)] : []);
            runs.AddRange(Find(word, builtIn) is { } face
                ? [(word, face)]
                : Characters(word).Select(Drawable)
                    .Select(one => Find(one, builtIn) is { } own ? (one, own) : ("?", builtIn)));
        }

        return runs;
    }

    /// <summary>What the reader must be told about how these texts are drawn; null if they are drawn well.</summary>
    public string? Caveat(IEnumerable<string> texts)
    {
        var foreign = texts.Where(text => !Typeface.Regular.CanDraw(text)).SelectMany(Characters).Distinct()
            .Select(Drawable).ToList();
        return foreign.Any(character => Find(character, Typeface.Regular) is null)
            ? "Characters that no available font has are shown as “?”."
            : foreign.Any(character => NeedsShaping(character[0]))
                ? "Letters of a joining script are shown unjoined."
                : null;
    }

    private static List<string> Characters(string text)
    {
        var starts = StringInfo.ParseCombiningCharacters(text);
        return [.. starts.Zip(starts.Skip(1).Append(text.Length), (start, end) => text[start..end])];
    }

    /// <summary>A letter of India or South-East Asia, or an Arabic one that has no joined forms in Unicode.</summary>
    private static bool NeedsShaping(char character) =>
        character is (>= '\u0600' and <= '\u109F') or (>= '\u1780' and <= '\u18AF')
        && char.GetUnicodeCategory(character) == UnicodeCategory.OtherLetter;

    private string Drawable(string character) =>
        Find(character, Typeface.Regular) is null ? ArabicJoining.Unjoined(character) : character;

    private Typeface? Find(string text, Typeface builtIn)
    {
        if (builtIn.CanDraw(text))
        {
            return builtIn;
        }

        var face = systemFiles.Prepend(configuredFile).OfType<string>().Select(Typeface.FromFile)
            .FirstOrDefault(candidate => candidate?.CanDraw(text) == true);
        found.UnionWith(face is null ? [] : [face]);
        return face;
    }
}
