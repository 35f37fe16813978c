using System.Globalization;
using static EcgPacs.Reports.BidiClass;

namespace EcgPacs.Reports;

/// <summary>
/// The class of each character as of Unicode 14, which .NET does not tell. It follows from the category and the block,
/// but for the listed ranges.
/// </summary>
internal static class BidiClasses
{
    private static readonly (BidiClass Class, string Ranges)[] Listed =
    [
        (S, "0009 000B 001F"),
        (B, "000A 000D 001C-001E 0085 2029"),
        (WS, "000C 2028"),
        (ET, "0023 0025 00B0-00B1 0609-060A 066A 2030-2034 212E 2213 A839 FE5F FE6A FF03 FF05"),
        (ES, "002B 002D 207A-207B 208A-208B 2212 FB29 FE62-FE63 FF0B FF0D"),
        (CS, "002C 002E-002F 003A 00A0 060C 202F 2044 FE50 FE52 FE55 FF0C FF0E-FF0F FF1A"),
        (EN,
            "0030-0039 00B2-00B3 00B9 06F0-06F9 2070 2074-2079 2080-2089 2488-249B FF10-FF19 102E1-102FB 1D7CE-1D7FF "
            + "1F100-1F10A 1FBF0-1FBF9"),
        (ON,
            "02B9-02BA 02C6-02CF 02EC 0374 058A-058E 0606-0607 060E-060F 06DE 06E9 07F6-07F9 0BF3-0BF8 0BFA "
            + "0C78-0C7E 0F3A-0F3D 1390-1399 1400 169B-169C 17F0-180A 1940-1945 19DE-19FF 2E2F 321D-321E 3250-325F "
            + "327C-327E 32B1-32BF 32CC-32CF 3377-337A 33DE-33DF 33FF 4DC0-4DFF A490-A4C6 A60D-A60F A673 A67E-A67F "
            + "A700-A721 A788 A828-A82B A874-A877 AB6A-AB6B FD3E-FD4F FDCF FDFD-FDFF FFF9-FFFB 10101 10140-1018C "
            + "10190-101A0 1091F 10B39-10B3F 11052-11065 11660-1166C 11FD5-11FDC 11FE1-11FF1 16FE2 1D1E9-1D241 "
            + "1D245 1D300-1D356 1D6DB 1D715 1D74F 1D789 1D7C3 1EEF0-1EEF1"),
        (L,
            "0482 0CBF 0CC6 200E 214F 2336-237A 2395 249C-24E9 26AC 2800-28FF 2D70 3190-319F 110BD 110CD 11A07-11A08 "
            + "11C3F 13430-13438 1F110-1F12E 1F130-1F169 1F170-1F1AC 1F1E6-1F251"),
        (AN, "0600-0605 0660-0669 066B-066C 06DD 0890-0891 08E2 10D30-10E7E"),
        (AL, "061C 070F"),
        (R, "200F"),
        (LRE, "202A"),
        (RLE, "202B"),
        (PDF, "202C"),
        (LRO, "202D"),
        (RLO, "202E"),
        (LRI, "2066"),
        (RLI, "2067"),
        (FSI, "2068"),
        (PDI, "2069"),
    ];

    private static readonly Dictionary<int, BidiClass> Exceptions = Listed
        .SelectMany(row => row.Ranges.Split(' ').SelectMany(CodePoints).Select(codePoint => (codePoint, row.Class)))
        .ToDictionary();

    public static BidiClass Of(int codePoint) => Exceptions.TryGetValue(codePoint, out var listed)
        ? listed
        : Usual(codePoint, CharUnicodeInfo.GetUnicodeCategory(codePoint));

    public static bool StartsIsolate(this BidiClass type) => type is LRI or RLI or FSI;

    /// <summary>Rule X9.</summary>
    public static bool IsPassedOver(this BidiClass type) => type is LRE or RLE or LRO or RLO or PDF or BN;

    public static BidiClass DirectionOf(int level) => level % 2 == 0 ? L : R;

    private static BidiClass Usual(int codePoint, UnicodeCategory category) => (codePoint, category) switch
    {
        (_, UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark) => NSM,
        (_, UnicodeCategory.Control or UnicodeCategory.Format) => BN,
        (_, UnicodeCategory.SpaceSeparator) => WS,
        _ when IsInArabicBlock(codePoint) => AL,
        _ when IsInRightToLeftBlock(codePoint) => R,
        (_, UnicodeCategory.CurrencySymbol) => ET,
        _ when IsSign(category) && IsInBlockOfSigns(codePoint) => ON,
        _ => L,
    };

    private static bool IsInArabicBlock(int codePoint) => codePoint
        is (>= 0x0600 and < 0x07C0) or (>= 0x0860 and < 0x0900)
        or (>= 0xFB50 and < 0xFE00) or (>= 0xFE70 and < 0xFF00)
        or (>= 0x10D00 and < 0x10D40) or (>= 0x10F30 and < 0x10F70) or (>= 0x1EC70 and < 0x1F000);

    private static bool IsInRightToLeftBlock(int codePoint) => codePoint
        is (>= 0x0590 and < 0x0900) or (>= 0xFB1D and < 0xFB50)
        or (>= 0x10800 and < 0x11000) or (>= 0x1E800 and < 0x1F000);

    private static bool IsSign(UnicodeCategory category) => category
        is UnicodeCategory.OtherNumber or (>= UnicodeCategory.ConnectorPunctuation and <= UnicodeCategory.OtherSymbol);

    /// <summary>Elsewhere a sign belongs to one script, and runs with it.</summary>
    private static bool IsInBlockOfSigns(int codePoint) => codePoint
        is < 0x0500 or (>= 0x1FBD and < 0x3200) or (>= 0xFE10 and < 0x10000) or (>= 0x1F000 and < 0x20000);

    private static IEnumerable<int> CodePoints(string range)
    {
        var ends = Array.ConvertAll(range.Split('-'), hex => Convert.ToInt32(hex, 16));
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    }
}
