namespace EcgPacs.Reports;

/// <summary>The characters that change places with their mirror image in text that runs from right to left.</summary>
internal static class Mirrors
{
    /// <summary>In pairs, the opening one first.</summary>
    private const string Brackets =
        "()[]{}༺༻༼༽᚛᚜⁅⁆⁽⁾₍₎⌈⌉⌊⌋\u2329\u232A❨❩❪❫❬❭❮❯❰❱❲❳❴❵⟅⟆⟦⟧⟨⟩⟪⟫⟬⟭⟮⟯⦃⦄⦅⦆⦇⦈⦉⦊⦋⦌"
        + "⦍⦐⦏⦎⦑⦒⦓⦔⦕⦖⦗⦘⧘⧙⧚⧛⧼⧽⸢⸣⸤⸥⸦⸧⸨⸩〈〉《》「」『』【】〔〕〖〗〘〙〚〛﹙﹚﹛﹜﹝﹞（）［］｛｝｟｠｢｣";

    private const string OtherPairs =
        "<>«»‹›∈∋∉∌∊∍∕⧵∼∽≃⋍≒≓≔≕≤≥≦≧≨≩≪≫≮≯≰≱≲≳≴≵≶≷≸≹≺≻≼≽≾≿⊀⊁⊂⊃⊄⊅⊆⊇⊈⊉⊊⊋"
        + "⊏⊐⊑⊒⊘⦸⊢⊣⊦⫞⊨⫤⊩⫣⊫⫥⊰⊱⊲⊳⊴⊵⊶⊷⋉⋊⋋⋌⋐⋑⋖⋗⋘⋙⋚⋛⋜⋝⋞⋟⋠⋡⋢⋣⋤⋥⋦⋧⋨⋩⋪⋫⋬⋭⋰⋱⋲⋺⋳⋻"
        + "⋴⋼⋶⋽⋷⋾⟃⟄⟈⟉⟋⟍⟕⟖⟝⟞⟢⟣⟤⟥⧀⧁⧄⧅⧏⧐⧑⧒⧔⧕⧸⧹⨫⨬⨭⨮⨴⨵⨼⨽⩤⩥⩹⩺⩽⩾⩿⪀⪁⪂⪃⪄⪋⪌⪑⪒⪓⪔⪕⪖"
        + "⪗⪘⪙⪚⪛⪜⪡⪢⪦⪧⪨⪩⪪⪫⪬⪭⪯⪰⪳⪴⪻⪼⪽⪾⪿⫀⫁⫂⫃⫄⫅⫆⫍⫎⫏⫐⫑⫒⫓⫔⫕⫖⫬⫭⫷⫸⫹⫺⸂⸃⸄⸅⸉⸊⸌⸍⸜⸝⸠⸡"
        + "﹤﹥＜＞";

    private const string Pairs = Brackets + OtherPairs;

    /// <summary>The mirror image, or the character itself if it has none.</summary>
    public static int Of(int codePoint) => PlaceIn(Pairs, codePoint) is >= 0 and var at ? Pairs[at ^ 1] : codePoint;

    /// <summary>Which pair of brackets a character belongs to; null if it is no bracket.</summary>
    public static (int Pair, bool Opens)? Bracket(int codePoint)
    {
        // Unicode has the angle brackets twice.
        var at = PlaceIn(Brackets, codePoint switch { 0x2329 => 0x3008, 0x232A => 0x3009, _ => codePoint });
        return at < 0 ? null : (at / 2, at % 2 == 0);
    }

    private static int PlaceIn(string pairs, int codePoint) =>
        codePoint > char.MaxValue ? -1 : pairs.IndexOf((char)codePoint, StringComparison.Ordinal);
}
