using System.Globalization;

namespace EcgPacs.Reports;

/// <summary>
/// Joins Arabic letters by Unicode's presentation forms. PDFsharp draws characters and not glyphs, so it could not draw
/// what a shaping engine gives.
/// </summary>
internal static class ArabicJoining
{
    /// <summary>Stands in the place of the alef that went into a ligature. It is passed over.</summary>
    private const int Nothing = 0xFEFF;

    private const int Lam = 0x0644;
    private const int Tatweel = 0x0640;
    private const int Joiner = 0x200D;
    private const int NonJoiner = 0x200C;

    /// <summary>Lam with each of <see cref="Alefs"/>, isolated and final, follows from here.</summary>
    private const int FirstLigature = 0xFEF5;

    private static readonly int[] Alefs = [0x0622, 0x0623, 0x0625, 0x0627];

    /// <summary>A letter's forms lie in a row: isolated, final, and with four also initial and medial.</summary>
    private static readonly (int Letter, int Isolated, int Count)[] Letters =
    [
        (0x0621, 0xFE80, 1), (0x0622, 0xFE81, 2), (0x0623, 0xFE83, 2), (0x0624, 0xFE85, 2), (0x0625, 0xFE87, 2),
        (0x0626, 0xFE89, 4), (0x0627, 0xFE8D, 2), (0x0628, 0xFE8F, 4), (0x0629, 0xFE93, 2), (0x062A, 0xFE95, 4),
        (0x062B, 0xFE99, 4), (0x062C, 0xFE9D, 4), (0x062D, 0xFEA1, 4), (0x062E, 0xFEA5, 4), (0x062F, 0xFEA9, 2),
        (0x0630, 0xFEAB, 2), (0x0631, 0xFEAD, 2), (0x0632, 0xFEAF, 2), (0x0633, 0xFEB1, 4), (0x0634, 0xFEB5, 4),
        (0x0635, 0xFEB9, 4), (0x0636, 0xFEBD, 4), (0x0637, 0xFEC1, 4), (0x0638, 0xFEC5, 4), (0x0639, 0xFEC9, 4),
        (0x063A, 0xFECD, 4), (0x0641, 0xFED1, 4), (0x0642, 0xFED5, 4), (0x0643, 0xFED9, 4), (0x0644, 0xFEDD, 4),
        (0x0645, 0xFEE1, 4), (0x0646, 0xFEE5, 4), (0x0647, 0xFEE9, 4), (0x0648, 0xFEED, 2), (0x0649, 0xFEEF, 2),
        (0x064A, 0xFEF1, 4), (0x0671, 0xFB50, 2), (0x0679, 0xFB66, 4), (0x067A, 0xFB5E, 4), (0x067B, 0xFB52, 4),
        (0x067E, 0xFB56, 4), (0x067F, 0xFB62, 4), (0x0680, 0xFB5A, 4), (0x0683, 0xFB76, 4), (0x0684, 0xFB72, 4),
        (0x0686, 0xFB7A, 4), (0x0687, 0xFB7E, 4), (0x0688, 0xFB88, 2), (0x068C, 0xFB84, 2), (0x068D, 0xFB82, 2),
        (0x068E, 0xFB86, 2), (0x0691, 0xFB8C, 2), (0x0698, 0xFB8A, 2), (0x06A4, 0xFB6A, 4), (0x06A6, 0xFB6E, 4),
        (0x06A9, 0xFB8E, 4), (0x06AD, 0xFBD3, 4), (0x06AF, 0xFB92, 4), (0x06B1, 0xFB9A, 4), (0x06B3, 0xFB96, 4),
        (0x06BA, 0xFB9E, 2), (0x06BB, 0xFBA0, 4), (0x06BE, 0xFBAA, 4), (0x06C0, 0xFBA4, 2), (0x06C1, 0xFBA6, 4),
        (0x06C5, 0xFBE0, 2), (0x06C6, 0xFBD9, 2), (0x06C7, 0xFBD7, 2), (0x06C8, 0xFBDB, 2), (0x06C9, 0xFBE2, 2),
        (0x06CB, 0xFBDE, 2), (0x06CC, 0xFBFC, 4), (0x06D0, 0xFBE4, 4), (0x06D2, 0xFBAE, 2), (0x06D3, 0xFBB0, 2),
    ];

    private static readonly Dictionary<int, (int Letter, int Isolated, int Count)> Forms =
        Letters.ToDictionary(one => one.Letter);

    /// <summary>The text with each letter in its form, at the same place.</summary>
    public static int[] Joined(int[] text)
    {
        int[] joined = [.. text];
        int[] solid = [.. Enumerable.Range(0, text.Length).Where(index => !IsTransparent(text[index]))];
        for (var place = 0; place < solid.Length; place++)
        {
            var letter = text[solid[place]];
            if (!Forms.TryGetValue(letter, out var forms))
            {
                continue;
            }

            var next = place + 1 < solid.Length ? text[solid[place + 1]] : 0;
            var final = place > 0 && JoinsNext(text[solid[place - 1]]) && JoinsPrevious(letter) ? 1 : 0;
            if (letter == Lam && Array.IndexOf(Alefs, next) is >= 0 and var alef)
            {
                joined[solid[place]] = FirstLigature + (2 * alef) + final;
                joined[solid[++place]] = Nothing;
            }
            else
            {
                joined[solid[place]] = forms.Isolated + final + (JoinsNext(letter) && JoinsPrevious(next) ? 2 : 0);
            }
        }

        return joined;
    }

    /// <summary>The plain letters, from left to right, for a font that lacks their forms.</summary>
    public static string Unjoined(string drawn) => string.Concat(drawn.Select(character =>
    {
        if (character - FirstLigature is >= 0 and < 8 and var ligature)
        {
            return $"{(char)Alefs[ligature / 2]}{(char)Lam}";
        }

        var forms = Array.Find(Letters, one => character >= one.Isolated && character < one.Isolated + one.Count);
        return $"{(forms.Count == 0 ? character : (char)forms.Letter)}";
    }));

    private static bool JoinsNext(int letter) =>
        letter is Tatweel or Joiner || Forms.GetValueOrDefault(letter).Count == 4;

    private static bool JoinsPrevious(int letter) =>
        letter is Tatweel or Joiner || Forms.GetValueOrDefault(letter).Count >= 2;

    private static bool IsTransparent(int codePoint) => codePoint is not (Joiner or NonJoiner)
        && CharUnicodeInfo.GetUnicodeCategory(codePoint)
            is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark or UnicodeCategory.Format;
}
