using static EcgPacs.Dicom.DicomVr;

namespace EcgPacs.Dicom;

/// <summary>The value representations of PS3.5 table 6.2-1.</summary>
public enum DicomVr
{
    UN, AE, AS, AT, CS, DA, DS, DT, FD, FL, IS, LO, LT, OB, OD, OF, OL,
    OV, OW, PN, SH, SL, SQ, SS, ST, SV, TM, UC, UI, UL, UR, US, UT, UV,
}

internal static class VrRules
{
    /// <summary>The two letters of each VR, in the order of the enum.</summary>
    private static ReadOnlySpan<byte> AllLetters =>
        "UNAEASATCSDADSDTFDFLISLOLTOBODOFOLOVOWPNSHSLSQSSSTSVTMUCUIULURUSUTUV"u8;

    public static DicomVr? FromLetters(ReadOnlySpan<byte> letters)
    {
        for (var index = 0; index < AllLetters.Length; index += 2)
        {
            if (AllLetters[index] == letters[0] && AllLetters[index + 1] == letters[1])
            {
                return (DicomVr)(index / 2);
            }
        }

        return null;
    }

    public static ReadOnlySpan<byte> Letters(this DicomVr vr) => AllLetters.Slice(2 * (int)vr, 2);

    public static bool IsText(this DicomVr vr) =>
        vr is AE or AS or CS or DA or DS or DT or IS or LO or PN or SH or TM or UC or UI or UR || vr.IsProse();

    /// <summary>Text with one value, in which backslashes, line breaks and leading blanks count.</summary>
    public static bool IsProse(this DicomVr vr) => vr is LT or ST or UT;

    public static bool IsBulk(this DicomVr vr) => vr is OB or OD or OF or OL or OV or OW or UN;

    public static bool HasLongLength(this DicomVr vr) => vr.IsBulk() || vr is SQ or SV or UC or UR or UT or UV;

    /// <summary>The number of bytes that change places between big and little endian.</summary>
    public static int WordSize(this DicomVr vr) => vr switch
    {
        AT or OW or SS or US => 2,
        FL or OF or OL or SL or UL => 4,
        FD or OD or OV or SV or UV => 8,
        _ => 1,
    };

    public static int MaxTextLength(this DicomVr vr) => vr switch
    {
        AE or CS or SH => 16,
        LO or PN => 64,
        ST => 1024,
        LT => 10240,
        _ => int.MaxValue,
    };

    /// <summary>A copy of the value in the other byte order.</summary>
    public static byte[] Swapped(this DicomVr vr, ReadOnlySpan<byte> value)
    {
        var (swapped, size) = (value.ToArray(), vr.WordSize());
        for (var start = 0; size > 1 && start + size <= swapped.Length; start += size)
        {
            swapped.AsSpan(start, size).Reverse();
        }

        return swapped;
    }
}
